"""The least total change of right sides that makes a model feasible."""

import numpy as np

from solver.analysis.local import solve_within
from solver.analysis.vertex import Vertex, all_bounds
from solver.editing import add_columns, feasibility_model, unit_columns
from solver.exact.finish import finish_exactly
from solver.model import Model, Vector
from solver.monitor import Budget
from solver.result import Result, Status


def least_repair(model: Model, budget: Budget) -> Vector | None:
    """A change for each row: a rise is of its upper side, a fall of its lower side.

    Variables keep their bounds, but not their integrality. None if no change is found.
    """
    raised = np.flatnonzero(np.isfinite(model.row_upper))
    lowered = np.flatnonzero(np.isfinite(model.row_lower))
    rows = np.concatenate([raised, lowered])
    signs = np.concatenate([np.ones(len(raised)), -np.ones(len(lowered))])
    changes = unit_columns(rows, signs, model.rows)
    elastic = add_columns(feasibility_model(model), -changes, ["change"] * len(rows), cost=1.0)
    least = solve_within(elastic, budget)
    if least.status is not Status.OPTIMAL or least.basis is None:
        return None
    vertex = Vertex(elastic, least.basis)
    sizes = vertex.values(vertex.resting(*all_bounds(elastic))).cleaned()[: elastic.columns]
    if not (sizes[model.columns :] > 0).any():
        # The model is infeasible by less than floats resolve.
        exact = finish_exactly(elastic, Result(Status.UNPROVEN, basis=least.basis), budget)
        if exact.x is None:
            return None
        sizes = exact.x
    amounts: Vector = changes @ np.maximum(sizes[model.columns :], 0.0)
    return amounts if amounts.any() else None
