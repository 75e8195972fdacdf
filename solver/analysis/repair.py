"""The least total change of right sides that makes a model feasible."""

import numpy as np

from solver.analysis.local import solve_within
from solver.editing import add_columns, feasibility_model, unit_columns
from solver.exact.finish import finish_exactly
from solver.model import Model, Vector
from solver.monitor import Budget
from solver.result import Status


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
    if least.status is Status.OPTIMAL and not least.objective:
        # The model is infeasible by less than the tolerance.
        least = finish_exactly(elastic, least, budget)
    if least.status is not Status.OPTIMAL or least.x is None:
        return None
    amounts: Vector = changes @ np.maximum(least.x[model.columns :], 0.0)
    return amounts if amounts.any() else None
