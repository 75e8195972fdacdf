"""`Model.fractions` for a file, worked out only if somebody looks."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from solver.model import Part, Place


class LongNumbers(Mapping[Place, Fraction]):
    """Of the numbers spelled with many digits, those that their double does not give back."""

    def __init__(self, spellings: list[tuple[Part, int, int, str]]) -> None:
        self._spellings = spellings

    @cached_property
    def _fractions(self) -> dict[Place, Fraction]:
        return {
            Place(part, row, column): Fraction(exact)
            for part, row, column, spelling in self._spellings
            if (exact := Decimal(spelling)) != Decimal(repr(float(spelling)))
        }

    def __getitem__(self, place: Place) -> Fraction:
        return self._fractions[place]

    def __iter__(self) -> Iterator[Place]:
        return iter(self._fractions)

    def __len__(self) -> int:
        return len(self._fractions)
