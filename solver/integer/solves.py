"""The whole LP solves that a search calls for, each with its answer checked."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from solver.editing import relaxation
from solver.linear import solve_linear
from solver.model import Model, Vector
from solver.monitor import Budget, Cell, Phase
from solver.options import Method, PivotRule
from solver.result import Basis, Result, Stats, Status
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
        """Solve the relaxation. The user's choice of method holds where there is no `start`."""
        options = self.budget.remaining()
        if options.iteration_limit is not None:
            left = max(options.iteration_limit - self.stats.iterations, 0)
            options = replace(options, iteration_limit=left)
        if start is not None:
            options = replace(options, method=Method.AUTO, pivot_rule=PivotRule.AUTO)
        monitor = self.budget.monitor
        result = solve_linear(relaxation(model), Budget(options, monitor), start)
        self.limits.phase1_iterations += result.stats.phase1_iterations
        self.limits.phase2_iterations += result.stats.phase2_iterations
        monitor.enter(Phase.BRANCH_AND_BOUND)
        monitor.cells[[Cell.OBJECTIVE, Cell.INFEASIBILITY]] = np.nan
        monitor.cells[Cell.ITERATIONS] = self.stats.iterations
        return result


@dataclass(frozen=True, slots=True, eq=False)
class Root:
    """A minimisation to search, and the optimum of its relaxation."""

    model: Model
    x: Vector
    basis: Basis

    @classmethod
    def of(cls, model: Model, relaxed: Result) -> Root:
        assert relaxed.status is Status.OPTIMAL
        assert relaxed.x is not None
        assert relaxed.basis is not None
        return cls(model, relaxed.x, relaxed.basis)

    @property
    def bound(self) -> float:
        """Without the model's constant."""
        return float(self.model.cost @ self.x)
