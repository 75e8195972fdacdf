"""The values and reduced costs of a basis, each with the size of its own rounding error.

Whether a vertex is degenerate turns on whether a computed number is zero. No fixed tolerance
can tell that in all units, so each number is compared with the terms that it was summed from,
which a solve with randomly weighted terms estimates (Kenney and Laub's statistical condition
estimate). Vectors run over the variables and then the rows' activities.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.analysis.basis import FactoredBasis
from solver.model import Model, Vector
from solver.program import Program
from solver.result import Basis, Standing
from solver.scaling import Scaling

ROUNDING = 1e-12
"""A number this small against its terms is taken for zero."""

PROBES = 2


class Estimate(NamedTuple):
    value: Vector
    noise: Vector

    def cleaned(self) -> Vector:
        """The value, with zero wherever it is no larger than its noise."""
        return np.where(abs(self.value) > self.noise, self.value, 0.0)


class Vertex:
    def __init__(self, model: Model, basis: Basis) -> None:
        self.model, self.basis = model, basis
        self._factor = FactoredBasis(model, basis)
        self._basic = np.asarray(self._factor.basic)
        self._sizes = abs(model.matrix)
        self._weights = np.random.default_rng(0).normal(size=(PROBES, model.rows))

    def resting(self, lower: Vector, upper: Vector) -> Vector:
        """Each nonbasic variable's entry of `lower` or `upper`, as it stands; else zero."""
        standing = [self.basis == Standing.AT_LOWER, self.basis == Standing.AT_UPPER]
        return np.select(standing, [lower, upper], 0.0)

    def values(self, resting: Vector) -> Estimate:
        """The solution of the rows in which the nonbasic variables have these values."""
        values, columns = resting.copy(), self.model.columns
        values[self._basic] += self._correction(values)
        terms = self._sizes @ abs(values[:columns]) + abs(values[columns:])
        noise = ROUNDING * abs(values)
        noise[self._basic] += self._noise(self._factor.solve, terms, self._correction(values))
        return Estimate(values, noise)

    def reduced_costs(self, cost: Vector) -> Estimate:
        """For the given costs of the variables. That of a row's activity is its dual."""
        y = self._dual_correction(cost, np.zeros(self.model.rows))
        correction = self._dual_correction(cost, y)
        terms = np.concatenate([abs(cost) + self._sizes.T @ abs(y), abs(y)])
        y_noise = self._noise(self._factor.solve_transposed, terms[self._basic], correction)
        noise = ROUNDING * terms + np.concatenate([self._sizes.T @ y_noise, y_noise])
        reduced_costs = self._priced(cost, y)
        reduced_costs[self._basic] = 0.0
        return Estimate(reduced_costs, noise)

    def _correction(self, values: Vector) -> Vector:
        columns = self.model.columns
        return self._factor.solve(values[columns:] - self.model.matrix @ values[:columns])

    def _dual_correction(self, cost: Vector, y: Vector) -> Vector:
        return self._factor.solve_transposed(self._priced(cost, y)[self._basic])

    def _priced(self, cost: Vector, y: Vector) -> Vector:
        return np.concatenate([cost - self.model.matrix.T @ y, y])

    def _noise(
        self, solve: Callable[[Vector], Vector], terms: Vector, correction: Vector
    ) -> Vector:
        """A second correction only measures: the solves are more precise than its residual."""
        spread = np.max([abs(solve(weights * terms)) for weights in self._weights], axis=0)
        noise: Vector = ROUNDING * spread + 2 * abs(correction)
        return noise


def natural_units(model: Model) -> Vector:
    """A size for each variable, then each row, in which unlike ones can be added up."""
    return Scaling.of(Program.of(model)).units


def all_bounds(model: Model) -> tuple[Vector, Vector]:
    """The lower and the upper bounds of the variables and then of the rows."""
    return (
        np.concatenate([model.lower, model.row_lower]),
        np.concatenate([model.upper, model.row_upper]),
    )
