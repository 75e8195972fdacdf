"""Numbers as people write them. Each is taken at its decimal value: 0.1 is 1/10."""

import math
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import TypeAlias

from marshmallow import ValidationError

from formats.limits import DEFAULT_LIMITS, Limits
from schemas.errors import describe, past_limit

Real: TypeAlias = float | Fraction
"""A Fraction only where the shortest decimal of the nearest float is another number."""

DIGITS_OF_A_FLOAT = sys.float_info.dig
PLAIN_DECIMAL = re.compile(r"[+-]?(?P<digits>[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)")
DECIMAL = re.compile(PLAIN_DECIMAL.pattern + r"(?:[eE](?P<exponent>[+-]?[0-9]++))?")
INFINITY = re.compile(r"[+-]?(?:inf|infinity|∞)", re.IGNORECASE | re.ASCII)

_limits: ContextVar[Limits] = ContextVar("limits", default=DEFAULT_LIMITS)


def current_limits() -> Limits:
    """The limits on the body that is being loaded."""
    return _limits.get()


@contextmanager
def limited_by(limits: Limits) -> Iterator[None]:
    token = _limits.set(limits)
    try:
        yield
    finally:
        _limits.reset(token)


def exact(number: Real) -> Fraction:
    return number if isinstance(number, Fraction) else Fraction(repr(float(number)))


def narrow(number: Fraction) -> Real:
    """The float that stands for the number, if there is one; ±inf past the largest float."""
    if abs(number) > sys.float_info.max:
        return math.inf if number > 0 else -math.inf
    nearest = float(number)
    if nearest == 0 and number != 0:
        raise ValidationError("This number is too close to zero to compute with. Use other units.")
    return nearest if exact(nearest) == number else number


def read_number(value: object) -> Real:
    """A JSON number, or a string such as "2.5", "1/3" or "-inf". It may be infinite."""
    if isinstance(value, str):
        return _read_text(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValidationError(f"Expected a number, not {describe(value)}.")
    if isinstance(value, int):
        return float(value) if abs(value) <= 2**53 else narrow(Fraction(value))
    if math.isnan(value):
        raise ValidationError("NaN is not a number. Look for a missing value in your data.")
    return value


def _read_text(written: str) -> Real:
    text = written.replace("−", "-").strip()
    if INFINITY.fullmatch(text):
        return -math.inf if text[0] == "-" else math.inf
    if len(text) <= DIGITS_OF_A_FLOAT and PLAIN_DECIMAL.fullmatch(text):
        return float(text)
    numerator, slash, denominator = text.partition("/")
    number = _read_decimal(numerator, written)
    divisor = _read_decimal(denominator, written) if slash else 1
    if divisor == 0:
        raise ValidationError(f"{describe(written)} divides by zero.")
    return narrow(number / divisor)


def _read_decimal(text: str, written: str) -> Fraction:
    if not (match := DECIMAL.fullmatch(text.strip())):
        hint = " Use a point for decimals, and no separator for thousands." if "," in text else ""
        raise ValidationError(
            f'{describe(written)} is not a number such as 2.5, "2.5" or "1/3".{hint}'
        )
    limits = current_limits()
    digits, exponent = match["digits"], match["exponent"] or "0"
    if max(len(digits.replace(".", "")), len(exponent)) > limits.number_digits:
        raise past_limit(too_many_digits(limits))
    if abs(int(exponent)) > limits.number_exponent:
        raise past_limit(too_large_an_exponent(limits))
    return Fraction(match[0])


def too_many_digits(limits: Limits) -> str:
    return f"This number has more than {limits.number_digits} digits. Round it."


def too_large_an_exponent(limits: Limits) -> str:
    return f"This number's exponent is beyond ±{limits.number_exponent}. Use other units."
