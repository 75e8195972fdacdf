"""A JSON body, with its values left in arrays until someone asks for them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from formats.errors import TooLargeError, UnreadableError
from formats.limits import Limits
from schemas.errors import Fault, InvalidInputError, describe, past_limit, pointer_to
from schemas.numbers import current_limits, too_large_an_exponent, too_many_digits
from schemas.parsing.scanner import Flaw, ScanError, count_values, scan
from schemas.parsing.tape import Kind, Tape

Nodes: TypeAlias = NDArray[np.intp]
"""Indices into a tape's arrays; -1 stands for a value that was left out."""

KINDS = {int(kind): kind for kind in Kind}
LONGEST_TEXT = 2**31 - 2
TINY = 1e-290
"""Near the end of its range a float has fewer digits, so a smaller number is always looked at."""
FEW_NUMBERS = 2_000
"""So many numbers can be worked out in fractions without anyone noticing the time."""

EXPECTED = {
    Flaw.VALUE: "a value",
    Flaw.KEY: "a key in double quotes",
    Flaw.COLON: "a colon after the key",
    Flaw.SEPARATOR: "a comma or the closing bracket",
    Flaw.NUMBER: "a number such as 7, 0.5 or -1e3",
    Flaw.CONTROL_CHARACTER: "the string's closing quote",
    Flaw.ESCAPE: r"an escape such as \\, \n or \u00e9",
    Flaw.TRAILING_TEXT: "the end of the text",
}
HINTS = {
    ("'", "“", "”", "‘", "’", "„"): 'JSON takes only straight double quotes (").',
    ("//", "/*", "#"): "JSON has no comments.",
    ("True", "False", "None"): "JSON spells these true, false and null.",
    ("inf", "-inf"): 'Write infinity as "inf" or "-inf", in quotes.',
    ("/",): 'Write a fraction in quotes: "1/3".',
    ("−", "–"): "Write a minus sign as a hyphen (-).",
    ("\xa0",): "That is a no-break space; use a plain one.",
}


@dataclass(slots=True)
class Document:
    tape: Tape
    exact: bool = False
    """Whether numbers must keep their decimal value even where they are many, and that is slow."""

    @property
    def root(self) -> Node:
        return Node(self, 0)

    def is_worth_fractions(self, count: int) -> bool:
        return self.exact or count <= FEW_NUMBERS

    def has_room_for_fractions(self, count: int) -> bool:
        """A fraction such as 1/3 takes some fifty times the memory of its float."""
        most = current_limits().long_numbers
        if count > most and self.exact:
            raise past_limit(
                f"{count:,} numbers here would have to be kept as fractions, but the limit is "
                f"{most:,}. Write them as short decimals, or leave out the option exact."
            )
        return count <= most

    def plain(self, node: int) -> Any:
        return self.tape.plain(node, self._read_long)

    def shallow(self, node: int) -> Any:
        """As `plain`, but an array or an object comes back empty."""
        kind = self.tape.kinds.item(node)
        return [] if kind == Kind.ARRAY else {} if kind == Kind.OBJECT else self.plain(node)

    def _read_long(self, text: str) -> float | str:
        """A number whose digits a float would lose is passed on as a string."""
        if text.lstrip("-").isdigit():
            return int(text)
        number = float(text)
        if abs(number) > TINY and not self.is_worth_fractions(self.tape.long_numbers):
            return number
        return number if Decimal(repr(number)) == Decimal(text) else text


@dataclass(frozen=True, slots=True)
class Node:
    """One value of a document."""

    document: Document
    index: int

    @property
    def kind(self) -> Kind:
        return KINDS[self.document.tape.kinds.item(self.index)]

    @property
    def alone(self) -> Nodes:
        return np.array([self.index], dtype=np.intp)

    def children(self) -> Nodes:
        return self.document.tape.children(self.alone)[0]

    def members(self) -> Iterable[tuple[str, Node]]:
        """Of an object."""
        tape = self.document.tape
        for child in map(int, self.children()):
            yield tape.strings.text(tape.keys.item(child)), Node(self.document, child)

    def find(self, key: str) -> Node | None:
        """A member of this value, if it is an object that has one by that key."""
        tape = self.document.tape
        if (wanted := tape.strings.find(key)) < 0 or self.kind is not Kind.OBJECT:
            return None
        found = tape.member(self.index, wanted)
        return Node(self.document, found) if found >= 0 else None

    def heed_exact_option(self) -> None:
        """It decides how numbers are read, so it is looked at before the schema gets to it."""
        options = self.find("options")
        if options and (exact := options.find("exact")) and exact.shallow():
            self.document.exact = True

    def plain(self) -> Any:
        return self.document.plain(self.index)

    def shallow(self) -> Any:
        return self.document.shallow(self.index)


def parse(text: bytes, limits: Limits, *, exact: bool = False) -> Document:
    """`text` is valid UTF-8, as `formats.text.decode` gives it."""
    if len(text) > LONGEST_TEXT:
        raise TooLargeError("JSON of 2 GiB or more cannot be read. Send the model as MPS.")
    count = count_values(text)
    most = min(3 * limits.nonzeros + 6 * (limits.rows + limits.columns) + 1000, LONGEST_TEXT)
    if count > most:
        raise TooLargeError(
            f"The JSON holds more than {most:,} values, which is past the limits on rows, "
            "columns and nonzeros. If a matrix is mostly zeros, send it in sparse form."
        )
    try:
        tape = scan(text, count, limits.nesting, limits.number_digits, limits.number_exponent)
    except ScanError as error:
        raise _explain(error, text, limits) from None
    document = Document(tape, exact)
    document.root.heed_exact_option()
    return document


def _explain(error: ScanError, text: bytes, limits: Limits) -> Exception:
    line = text.count(b"\n", 0, error.offset) + 1
    match error.flaw:
        case Flaw.REPEATED_KEY:
            message = f"The key {describe(error.path[-1])} appears twice in this object. Keep one."
            return InvalidInputError([Fault(message, pointer_to(error.path))])
        case Flaw.DEPTH:
            return TooLargeError(f"The JSON is nested more than {limits.nesting} deep.", line)
        case Flaw.DIGITS:
            return TooLargeError(too_many_digits(limits), line)
        case Flaw.EXPONENT:
            return TooLargeError(too_large_an_exponent(limits), line)
    expected = EXPECTED[error.flaw]
    if error.offset == len(text):
        return UnreadableError(f"The JSON ends where {expected} should be. Is it cut short?", line)
    rest = text[error.offset : error.offset + 24].decode(errors="ignore")
    hint = next((hint for starts, hint in HINTS.items() if rest.startswith(starts)), "")
    if rest[0] in "]}" and text[max(error.offset - 999, 0) : error.offset].rstrip().endswith(b","):
        hint = "Remove the comma before it."
    column = error.offset - text.rfind(b"\n", 0, error.offset)
    message = f"This is not valid JSON: expected {expected} at column {column}, found {rest!r}."
    return UnreadableError(f"{message} {hint}".rstrip(), line)
