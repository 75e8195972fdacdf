"""A change of units, so that the simplex's absolute tolerances mean the same on every model.

All factors are powers of two, so scaling and unscaling lose nothing.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.balancing import balance, independent_parts
from solver.model import Indices, Vector
from solver.program import Program

# As base-two logarithms: typical bounds and costs between 1 and these are left as they are.
LARGE_BOUND = 10
LARGE_COST = 8
LARGEST_EXPONENT = 500  # so that the product of two factors is finite


@dataclass(frozen=True, slots=True, eq=False)
class Scaling:
    """The scaled matrix is diag(row) A diag(column); the scaled objective is `cost` times it."""

    row: Vector
    column: Vector
    cost: float

    @classmethod
    def none(cls, program: Program) -> Scaling:
        return cls(np.ones(program.rows), np.ones(program.columns), 1.0)

    @classmethod
    def of(cls, program: Program) -> Scaling:
        """Balancing the matrix leaves each independent part one free unit; its bounds settle it."""
        row, column = balance(program)
        labels, parts = independent_parts(program)
        column_part, row_part = labels[: program.columns], labels[program.columns :]
        with np.errstate(divide="ignore"):
            sides = np.log2(np.abs([program.row_lower, program.row_upper])) + row
            bounds = np.log2(np.abs([program.lower, program.upper])) - column
            costs = np.log2(np.abs(program.cost)) + column

        # Loose bounds are often made up, so the smaller of the two kinds speaks for the part.
        typical = np.fmin(_means(sides, row_part, parts), _means(bounds, column_part, parts))
        lift = _into_range(typical, LARGE_BOUND)
        costs -= lift[column_part]
        anchored = costs[np.isfinite(costs)]
        cost = float(_into_range(anchored.mean(), LARGE_COST)) if len(anchored) else 0.0
        # A part with no bounds but 0 looks the same in any unit, so its costs settle it.
        if np.isnan(lift).any():
            costs = np.log2(np.abs(program.cost), out=costs, where=program.cost != 0) + column
            costs[program.cost == 0] = np.nan
            by_cost = -_into_range(_means(costs, column_part, parts) + cost, LARGE_COST)
            lift = np.where(np.isnan(lift), np.nan_to_num(by_cost), lift)
        return cls(
            _power(row + lift[row_part]), _power(column - lift[column_part]), float(_power(cost))
        )

    def apply(self, program: Program) -> Program:
        value = self.row[program.index]
        value *= np.repeat(self.column, program.start[1:] - program.start[:-1])
        value *= program.value
        return Program(
            cost=program.cost * self.column * self.cost,
            start=program.start,
            index=program.index,
            value=value,
            row_lower=program.row_lower * self.row,
            row_upper=program.row_upper * self.row,
            lower=program.lower / self.column,
            upper=program.upper / self.column,
            constant=program.constant * self.cost,
        )

    @property
    def units(self) -> Vector:
        """One scaled unit of each variable, then of each row's activity, in the user's units."""
        return np.concatenate([self.column, 1 / self.row])

    def unscale_point(self, x: Vector) -> Vector:
        return x * self.column

    def unscale_duals(self, y: Vector) -> Vector:
        return y * self.row / self.cost


def _means(sizes: Vector, labels: Indices, parts: int) -> Vector:
    """The mean of each part's finite sizes; NaN where it has none."""
    known = np.isfinite(sizes)
    owners = labels[known.nonzero()[-1]]
    with np.errstate(invalid="ignore"):
        means: Vector = np.bincount(owners, sizes[known], parts) / np.bincount(owners, None, parts)
    return means


def _into_range(size: Vector, large: int) -> Vector:
    """The whole number to add so that the size is between 0 and `large`."""
    return np.rint(np.minimum(np.maximum(size, 0), large) - size)


def _power(exponent: Vector | float) -> Vector:
    return np.exp2(np.minimum(np.maximum(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT))
