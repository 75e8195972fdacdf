"""The search's second opinion on a node or a point.

No point becomes the incumbent on the search's word. Its integer values are rounded and moved to
the right sides, the rest is solved again, and the whole is checked on the user's own model. With
the integers out of the matrix, no tolerance is left for a big M to multiply.
"""

from dataclasses import replace

import numpy as np

from solver.certificate import TOLERANCE, feasibility
from solver.editing import take_rows
from solver.integer.domain import allowances
from solver.integer.solves import Solves
from solver.integer.tightening import Core, shift_sides, substitute
from solver.model import Model, Vector
from solver.result import Basis, Certificate, Kind, Result, Standing, Status


class Referee:
    """Speaks to the tree in the core's variables, and keeps the best solution in the user's."""

    def __init__(self, original: Model, core: Core, solves: Solves) -> None:
        self.original, self.core, self.solves = original, core, solves
        self.best: Result | None = None
        self._least_cost = np.inf
        continuous = ~original.integer
        self._magnitudes = abs(original.matrix)
        self._mixed = np.asarray(self._magnitudes @ continuous.astype(np.float64)) > 0
        self._rest = take_rows(
            substitute(original, continuous, np.zeros(original.columns)),
            np.flatnonzero(self._mixed),
        )
        self._basis: Basis | None = None

    def relax(self, model: Model, lower: Vector, upper: Vector) -> Result:
        """Solve the relaxation, less its constant, with the integer variables in these bounds."""
        lower = np.where(model.integer, lower, model.lower)
        upper = np.where(model.integer, upper, model.upper)
        return self.solves.run(replace(model, lower=lower, upper=upper, constant=0.0))

    def complete(self, x: Vector) -> bool:
        """Keep the best point with x's integer values, if it beats `best`. False if unknown."""
        model = self.original
        point = np.where(model.integer, np.rint(self.core.expand(x)), 0.0) + 0.0
        taken = np.asarray(model.matrix @ point)
        size = np.asarray(self._magnitudes @ abs(point))
        excess = np.maximum(model.row_lower - taken, taken - model.row_upper)
        if (excess > allowances(2 * size))[~self._mixed].any():
            return True
        basis = np.full(model.columns + model.rows, Standing.BASIC, dtype=np.int8)
        basis[: model.columns] = Standing.AT_LOWER
        if self._rest.columns:
            rest = self._solve_rest(taken[self._mixed], size[self._mixed])
            if rest.status is not Status.OPTIMAL:
                return rest.status is Status.INFEASIBLE
            assert rest.basis is not None
            point[~model.integer] = rest.x
            basis[np.append(~model.integer, self._mixed)] = self._basis = rest.basis
        return self._consider(point, basis)

    def _solve_rest(self, taken: Vector, size: Vector) -> Result:
        return self.solves.run(shift_sides(self._rest, taken, size), self._basis)

    def _consider(self, point: Vector, basis: Basis) -> bool:
        model = self.original
        residual = feasibility(model, point)
        if residual > TOLERANCE:
            return False
        if (cost := model.sign * float(model.cost @ point)) < self._least_cost:
            self._least_cost = cost
            self.best = Result(
                Status.OPTIMAL,
                objective=model.objective_at(point),
                x=point,
                certificate=Certificate(Kind.BRANCH_AND_BOUND, verified=True, residual=residual),
                basis=basis,
            )
        return True
