"""Whether an optimum is the only one."""

from typing import NamedTuple

import numpy as np

from solver.analysis.local import face, pressure, solve_within
from solver.analysis.vertex import Vertex, all_bounds, natural_units
from solver.model import Flags, Model, Vector
from solver.monitor import Budget
from solver.result import Basis, Standing, Status


class Uniqueness(NamedTuple):
    unique: bool | None
    """None if that could not be settled."""
    other: Vector | None = None


def find_other_optimum(model: Model, basis: Basis, budget: Budget) -> Uniqueness:
    """Another optimum must move a nonbasic variable that has no reduced cost: push them all."""
    vertex = Vertex(model, basis)
    lower, upper = all_bounds(model)
    held = pressure(basis) * vertex.reduced_costs(model.sign * model.cost).cleaned() > 0
    loose = (basis != Standing.BASIC) & ~held & (lower < upper)
    if not loose.any():
        return Uniqueness(True)
    free = loose & (basis == Standing.AT_ZERO)
    # Random weights keep the moves of two free variables from cancelling.
    weights = np.random.default_rng(0).uniform(1, 2, len(basis)) / natural_units(model)
    for way in (1, -1) if free.any() else (1,):
        push = weights * np.where(free, way, loose * pressure(basis))
        found = _push(vertex, held, push, budget)
        if not found.unique:
            return found
    return Uniqueness(True)


def _push(vertex: Vertex, held: Flags, push: Vector, budget: Budget) -> Uniqueness:
    """Maximise push·v over the optimal face."""
    model, columns = vertex.model, vertex.model.columns
    optima = face(model, vertex.basis, held, -(push[:columns] + model.matrix.T @ push[columns:]))
    far = solve_within(optima, budget, vertex.basis)
    if far.x is None or far.certificate is None or not far.certificate.verified:
        return Uniqueness(None)
    if far.status is Status.UNBOUNDED and far.certificate.ray is not None:
        return Uniqueness(False, _along(far.x, far.certificate.ray, natural_units(model)))
    assert far.basis is not None
    there = Vertex(optima, far.basis)
    values, noise = there.values(there.resting(*all_bounds(optima)))
    moved = np.sign(push) * (values - vertex.resting(*all_bounds(model))) > noise
    return Uniqueness(False, far.x) if moved.any() else Uniqueness(True)


def _along(x: Vector, ray: Vector, units: Vector) -> Vector:
    """A point on the ray, far enough from x for the difference to show."""
    leading = int(np.argmax(abs(ray) / units[: len(x)]))
    point: Vector = x + ray / abs(ray[leading]) * max(units[leading], abs(x[leading]))
    return point
