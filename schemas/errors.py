"""What is wrong with a JSON body, and where."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from marshmallow import ValidationError
from marshmallow.exceptions import SCHEMA
from rapidfuzz import fuzz, process

from formats.errors import FormatError, InvalidModelError, TooLargeError

MOST_FAULTS = 20
LONGEST_QUOTE = 60


class Fault(NamedTuple):
    message: str
    pointer: str
    """A JSON pointer (RFC 6901)."""

    def __str__(self) -> str:
        return f"{self.pointer}: {self.message}" if self.pointer else self.message


class InputError(FormatError):
    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults = faults


class InvalidInputError(InputError, InvalidModelError):
    pass


class OversizeInputError(InputError, TooLargeError):
    pass


class PastLimit(str):
    """A message that refuses input for its size. Marshmallow keeps it as it is."""


def past_limit(message: str) -> ValidationError:
    return ValidationError(PastLimit(message))


def check_count(count: int, what: str, limit: int) -> None:
    if count > limit:
        raise past_limit(f"There are {count:,} {what}, but the limit is {limit:,}.")


def error_at(places: Iterable[tuple[Sequence[str | int], Any]]) -> ValidationError:
    """One error for several paths and their messages, nested as Marshmallow nests its own."""
    root: dict[Any, Any] = {}
    for path, messages in islice(places, MOST_FAULTS):
        level = root
        for step in path:
            level = level.setdefault(step, {})
        level.setdefault(SCHEMA, []).append(messages)
    return ValidationError(root)


def refusal(error: ValidationError) -> InputError:
    faults = list(islice(faults_in(error.messages), MOST_FAULTS))
    oversize = any(isinstance(fault.message, PastLimit) for fault in faults)
    return OversizeInputError(faults) if oversize else InvalidInputError(faults)


def faults_in(messages: Any, path: tuple[str | int, ...] = ()) -> Iterator[Fault]:
    if isinstance(messages, str):
        yield Fault(messages, pointer_to(path))
    elif isinstance(messages, Mapping):
        for step, inner in messages.items():
            yield from faults_in(inner, path if step == SCHEMA else (*path, step))
    else:
        for inner in messages:
            yield from faults_in(inner, path)


def pointer_to(path: Iterable[str | int]) -> str:
    return "".join(
        "/" + clip(str(step), 1000).replace("~", "~0").replace("/", "~1") for step in path
    )


def describe(value: object) -> str:
    """A JSON value, as a message refers to it."""
    match value:
        case None:
            return "null"
        case bool():
            return "true" if value else "false"
        case str():
            return f'"{clip(value)}"'
        case int() | float():
            return clip(str(value))
        case _:
            return "an object" if isinstance(value, Mapping) else "an array"


def clip(text: str, length: int = LONGEST_QUOTE) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence with the choice that was probably meant, or else with all of them."""
    known = list(choices)
    if match := process.extractOne(
        clip(word), known, scorer=fuzz.ratio, processor=str.casefold, score_cutoff=70
    ):
        return f'Did you mean "{match[0]}"?'
    return f"Choose from {', '.join(known)}." if known else "Leave it out."
