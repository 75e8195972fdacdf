"""A model's numbers as rationals, each at its decimal value: 0.1 is 1/10."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import TypeAlias

from flint import fmpq, fmpz

from solver.model import Model, Part, Place

Sparse: TypeAlias = dict[int, fmpq]
Poll: TypeAlias = Callable[[], None]
"""Called often during long work, which it ends by raising."""

ZERO = fmpq(0)
ONE = fmpq(1)


def decimal_value(number: float) -> fmpq:
    """The shortest decimal that gives this float."""
    return fmpq(*Decimal(repr(float(number))).as_integer_ratio())


def to_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def dot(terms: Sparse, vector: Sequence[fmpq]) -> fmpq:
    return sum((value * vector[index] for index, value in terms.items() if vector[index]), ZERO)


def over_one_denominator(vector: Iterable[fmpq], poll: Poll) -> tuple[list[fmpq], fmpz]:
    """Whole numerators and their denominator: sums of those need no long gcd at every term."""
    numbers = list(vector)
    denominator = fmpz(1)
    for number in numbers:
        poll()
        if denominator % number.q:
            denominator = denominator.lcm(number.q)
    numerators = []
    for number in numbers:
        poll()
        numerators.append(fmpq(number.p * (denominator // number.q)))
    return numerators, denominator


class Numbers:
    """Gives the exact value of the floats of one model."""

    def __init__(self, model: Model) -> None:
        self._fractions = model.fractions
        self._decimal_value = cache(decimal_value)

    def at(self, number: float, part: Part, row: int = 0, column: int = 0) -> fmpq:
        if self._fractions and (stated := self._fractions.get(Place(part, row, column))):
            return fmpq(stated.numerator, stated.denominator)
        return self._decimal_value(number)

    def bound(self, number: float, part: Part, row: int = 0, column: int = 0) -> fmpq | None:
        return self.at(number, part, row, column) if math.isfinite(number) else None


@dataclass(frozen=True, slots=True, eq=False)
class RationalProgram:
    """Minimise cost·v + constant with [A, -I] v = 0 and lower ≤ v ≤ upper.

    v is the model's variables and then its rows' activities. None is a missing bound.
    """

    rows: int
    columns: list[Sparse]
    cost: list[fmpq]
    lower: list[fmpq | None]
    upper: list[fmpq | None]
    constant: fmpq

    @classmethod
    def of(cls, model: Model, poll: Poll) -> RationalProgram:
        numbers, sign = Numbers(model), int(model.sign)
        constant = sign * numbers.at(model.constant, "constant")
        program = cls(model.rows, [], [], [], [], constant)
        for j, (start, end) in enumerate(pairwise(model.matrix.indptr.tolist())):
            poll()
            rows, values = model.matrix.indices[start:end], model.matrix.data[start:end]
            entries = zip(rows.tolist(), values.tolist(), strict=True)
            program.columns.append({i: numbers.at(value, "matrix", i, j) for i, value in entries})
            program.cost.append(sign * numbers.at(model.cost[j], "cost", column=j))
            program.lower.append(numbers.bound(model.lower[j], "lower", column=j))
            program.upper.append(numbers.bound(model.upper[j], "upper", column=j))
        for i in range(model.rows):
            poll()
            program.columns.append({i: -ONE})
            program.cost.append(ZERO)
            program.lower.append(numbers.bound(model.row_lower[i], "row_lower", row=i))
            program.upper.append(numbers.bound(model.row_upper[i], "row_upper", row=i))
        return program

    @property
    def variables(self) -> int:
        """How many of the columns are the model's own."""
        return len(self.columns) - self.rows

    def objective_at(self, point: Sequence[fmpq]) -> fmpq:
        return dot({j: cost for j, cost in enumerate(self.cost) if cost}, point) + self.constant

    def crossed(self) -> int | None:
        """The first column whose lower bound exceeds its upper bound."""
        for j, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True)):
            if lower is not None and upper is not None and lower > upper:
                return j
        return None
