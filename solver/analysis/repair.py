"""The least total change of right sides that makes a model feasible."""

from decimal import ROUND_UP, Context

import numpy as np

from solver.analysis.local import solve_within
from solver.analysis.vertex import Vertex, all_bounds
from solver.editing import add_columns, feasibility_model, unit_columns
from solver.exact.finish import finish_exactly
from solver.model import Model, Vector
from solver.monitor import Budget
from solver.result import Result, Status

SURE_DIGITS = 13
UPWARD = Context(prec=10, rounding=ROUND_UP)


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
    vertex, (lower, upper) = Vertex(elastic, least.basis), all_bounds(elastic)
    values = vertex.values(vertex.resting(lower, upper))
    sizes = np.maximum(values.cleaned()[model.columns : elastic.columns], 0.0)
    leans_on_tolerance = np.maximum(lower - values.value, values.value - upper) > values.noise
    if leans_on_tolerance.any() or not sizes.any():
        # As it stands, the mended model could still be proven infeasible.
        exact = finish_exactly(elastic, Result(Status.UNPROVEN, basis=least.basis), budget)
        sizes = sizes if exact.x is None else exact.x[model.columns :]
    loosening = np.flatnonzero((sizes > 0) & (model.row_lower != model.row_upper)[rows])
    sizes[loosening] = [_rounded_up(size) for size in sizes[loosening].tolist()]
    amounts: Vector = changes @ sizes
    return amounts if amounts.any() else None


def _rounded_up(size: float) -> float:
    """The least repair leaves no room at all, so its last digit must not fall short."""
    return float(UPWARD.create_decimal(f"{size:.{SURE_DIGITS}g}"))
