"""Fractions as text. Python's own conversion refuses numbers of more than 4,300 digits."""

from fractions import Fraction

from flint import fmpq

from solver.exact.rational import to_fraction


def fraction_text(number: Fraction) -> str:
    """Such as "-2/11", or "3" for a whole number."""
    return str(fmpq(number.numerator, number.denominator))


def parse_fraction(text: str) -> Fraction:
    """The inverse of `fraction_text`."""
    return to_fraction(fmpq(text))
