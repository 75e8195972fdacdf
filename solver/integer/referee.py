"""The search's second opinion: whole solves, each with its answer checked.

No point becomes the incumbent on the search's word. Its integer values are rounded and moved to
the right sides, the rest is solved again, and the whole is checked on the user's own model. With
the integers out of the matrix, no tolerance is left for a big M to multiply.
"""

from dataclasses import replace

import numpy as np

from solver.certificate import TOLERANCE, feasibility
from solver.editing import relaxation, take_rows
from solver.integer.domain import allowances
from solver.integer.tightening import Core, shift_sides, substitute
from solver.model import Model, Vector
from solver.monitor import Budget, Cell, Phase
from solver.options import Method, PivotRule
from solver.result import Basis, Certificate, Kind, Result, Standing, Stats, Status
from solver.simplex.limits import Limits


class Solves:
    """Runs LPs within the one budget, and counts their pivots together with the tree's."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.limits = Limits(budget)
        self.limits.reports = False
        self.nodes = 0

    @property
    def stats(self) -> Stats:
        pivots = self.limits.phase1_iterations, self.limits.phase2_iterations
        return Stats(Method.DUAL, *pivots, nodes=self.nodes)

    def run(self, model: Model, start: Basis | None = None) -> Result:
        """The user's choice of method holds where there is no basis to start from."""
        from solver.solve import solve  # which imports this package

        options = replace(self.budget.remaining(), exact=False, relax=True)
        if options.iteration_limit is not None:
            left = max(options.iteration_limit - self.stats.iterations, 0)
            options = replace(options, iteration_limit=left)
        if start is not None:
            options = replace(options, method=Method.AUTO, pivot_rule=PivotRule.AUTO)
        monitor = self.budget.monitor
        result = solve(model, options, start=start, monitor=monitor)
        self.limits.phase1_iterations += result.stats.phase1_iterations
        self.limits.phase2_iterations += result.stats.phase2_iterations
        monitor.enter(Phase.BRANCH_AND_BOUND)
        monitor.cells[[Cell.OBJECTIVE, Cell.INFEASIBILITY]] = np.nan
        monitor.cells[Cell.ITERATIONS] = self.stats.iterations
        return result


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

    @property
    def relaxed(self) -> Model:
        return replace(relaxation(self.core.model), constant=0.0)

    def relax(self, lower: Vector, upper: Vector) -> Result:
        """Solve the relaxation with the integer variables within these bounds."""
        model, integer = self.relaxed, self.core.model.integer
        lower, upper = np.where(integer, lower, model.lower), np.where(integer, upper, model.upper)
        return self.solves.run(replace(model, lower=lower, upper=upper))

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
