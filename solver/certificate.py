"""The check of an answer: plain NumPy on the user's own model, sharing no code with the search.

Each function returns the worst violation, relative to the size of the terms that make it up.
An answer holds at or below `TOLERANCE`. A sum whose terms are all tiny is measured against 1,
or against the largest that they could be if that is less, so small units hide nothing.
"""

import numpy as np

from solver.matrices import Layout, magnitudes_of, transposed
from solver.model import Matrix, Model, Vector

TOLERANCE = 1e-7
CANCELLED = 1e-9
"""A sum this small against its terms is zero, where a proof needs it to be."""
MARGIN = 1e-13
"""A contradiction this small against its terms could be rounding, and proves nothing."""


def feasibility(model: Model, x: Vector) -> float:
    """x keeps every row and every bound."""
    return _feasibility(model, magnitudes_of(model.matrix), x, np.asarray(model.matrix @ x))


def optimality(model: Model, x: Vector, y: Vector) -> float:
    """x is feasible, and y gives a bound on the objective that x reaches."""
    activity, columns = np.asarray(model.matrix @ x), transposed(model.matrix)
    cost, y = model.sign * model.cost, model.sign * y
    reduced = cost - columns @ y
    y_size, cost_size = np.abs(y), np.abs(cost)
    largest_y = y_size.max(initial=0.0)
    reduced_size = cost_size + _size_of_sums(magnitudes_of(columns), y_size, largest_y)

    row_sign, row_gap = _complementarity(
        y, y_size + min(largest_y, 1.0), activity, model.row_lower, model.row_upper
    )
    column_sign, column_gap = _complementarity(reduced, reduced_size, x, model.lower, model.upper)
    objective_size = abs(cost @ x) + min(cost_size.sum() * np.abs(x).max(initial=0.0), 1.0)
    gap = _worst(np.array([abs(row_gap + column_gap)]), np.array([objective_size]))
    feasible = _feasibility(model, magnitudes_of(model.matrix), x, activity)
    return max(feasible, row_sign, column_sign, gap)


def infeasibility(model: Model, y: Vector) -> float:
    """The rows weighted by y add up to (Aᵀy)·x ≤ β, which no x within its bounds meets."""
    columns = transposed(model.matrix)
    combined, terms = np.asarray(columns @ y), magnitudes_of(columns) @ np.abs(y)
    sides = _lowest_at(-y, model.row_lower, model.row_upper)
    corner = _lowest_at(combined, model.lower, model.upper)
    endless = np.isinf(corner)
    leftover = _worst(np.abs(combined[endless]), terms[endless])
    corner[endless] = 0.0
    margin = MARGIN * (terms @ np.abs(corner) + np.abs(y) @ np.abs(sides))
    return leftover if leftover <= CANCELLED and combined @ corner - y @ sides > margin else np.inf


def unboundedness(model: Model, x: Vector, ray: Vector) -> float:
    """x is feasible, nothing stops it along the ray, and the objective improves there."""
    magnitudes, drift = magnitudes_of(model.matrix), np.asarray(model.matrix @ ray)
    stopped = np.isfinite(np.where(drift > 0, model.row_upper, model.row_lower))
    leftover = _worst(np.abs(drift[stopped]), (magnitudes @ np.abs(ray))[stopped])
    bounded = np.isfinite(np.where(ray > 0, model.upper, model.lower)[ray != 0]).any()
    improves = -model.sign * (model.cost @ ray) > CANCELLED * (np.abs(model.cost) @ np.abs(ray))
    if bounded or leftover > CANCELLED or not improves:
        return np.inf
    return max(leftover, _feasibility(model, magnitudes, x, np.asarray(model.matrix @ x)))


def _feasibility(model: Model, magnitudes: Matrix, x: Vector, activity: Vector) -> float:
    size = np.abs(x)
    largest = size.max(initial=0.0)
    terms = _size_of_sums(magnitudes, size, largest)
    return max(
        _worst(np.maximum(model.row_lower - activity, activity - model.row_upper), terms),
        _worst(np.maximum(model.lower - x, x - model.upper), size + min(largest, 1.0)),
    )


def _size_of_sums(magnitudes: Layout, size: Vector, largest: float) -> Vector:
    floor = np.minimum(magnitudes @ np.full(len(size), largest), 1.0)
    return np.asarray(magnitudes @ size + floor)


def _complementarity(
    weight: Vector, size: Vector, value: Vector, lower: Vector, upper: Vector
) -> tuple[float, float]:
    """The worst weight that leans on a missing bound, and what the others leave of the gap."""
    bound = _lowest_at(weight, lower, upper)
    missing = np.isinf(bound)
    bound[missing] = value[missing]
    return _worst(np.abs(weight[missing]), size[missing]), float(weight @ (value - bound))


def _lowest_at(weight: Vector, lower: Vector, upper: Vector) -> Vector:
    """The bound at which each weight × value is lowest; 0 for a weight of 0."""
    bound = np.where(weight > 0, lower, upper)
    bound[weight == 0] = 0.0
    return bound


def _worst(violation: Vector, size: Vector) -> float:
    """Infinite if anything is NaN, has overflowed, or is violated though it has no size."""
    if size.sum() == np.inf:
        return np.inf
    counted = ~(violation <= 0)
    if not counted.any():
        return 0.0
    with np.errstate(all="ignore"):
        worst = float((violation[counted] / size[counted]).max())
    return worst if worst >= 0 else np.inf
