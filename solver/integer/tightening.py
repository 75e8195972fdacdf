"""A smaller program with the same integer points and a relaxation that lies closer to them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from solver.editing import take_rows
from solver.integer.domain import Domain, allowances
from solver.integer.lattice import common_divisors
from solver.integer.layout import Layout
from solver.model import Flags, Model, Vector, canonical_matrix
from solver.program import Program

ROUNDS = 3


@dataclass(frozen=True, slots=True, eq=False)
class Core:
    """What is left to search: a minimisation over the variables that are not fixed."""

    model: Model
    kept: Flags
    fixed: Vector
    """A point of the original model that holds the fixed variables' values."""

    def expand(self, x: Vector) -> Vector:
        point = self.fixed.copy()
        point[self.kept] = x
        return point


def tighten(original: Model) -> Core | None:
    """None if the model turns out to have no integer point."""
    lower, upper = _round_inwards(original.lower, original.upper, original.integer.astype(float))
    model = replace(original, lower=lower, upper=upper)
    for _ in range(ROUNDS):
        model = _round_sides(model)
        if (model.lower > model.upper).any() or (model.row_lower > model.row_upper).any():
            return None
        domain = Domain(Layout(Program.of(model), model.integer))
        if not domain.propagate_all():
            return None
        implied_lower, implied_upper = domain.bounds()
        # Implied bounds on continuous variables would only make the LP more degenerate.
        adopted = model.integer | (implied_lower == implied_upper)
        before, model = (
            model,
            replace(
                model,
                lower=np.where(adopted, implied_lower, model.lower),
                upper=np.where(adopted, implied_upper, model.upper),
            ),
        )
        model = _shrink_coefficients(model)
        if model.matrix is before.matrix:
            break
    return _core(model)


def _round_sides(model: Model) -> Model:
    """A row of integer variables takes only multiples of its coefficients' common divisor."""
    rows = model.matrix.tocsr()
    step = common_divisors(rows.data, rows.indptr)
    step[abs(rows) @ (~model.integer).astype(np.float64) > 0] = 0
    row_lower, row_upper = _round_inwards(model.row_lower, model.row_upper, step)
    return replace(model, row_lower=row_lower, row_upper=row_upper)


def _round_inwards(lower: Vector, upper: Vector, step: Vector) -> tuple[Vector, Vector]:
    """To multiples of each step that is not 0. A side that just misses one counts as on it."""
    unit = np.where(step > 0, step, 1.0)

    def down(side: Vector) -> Vector:
        forgiven = allowances(np.where(np.isinf(side), 0.0, abs(side)) + 1e-3 * np.minimum(unit, 1))
        return np.where(
            step > 0, unit * np.floor((side + np.minimum(forgiven, unit / 2)) / unit), side
        )

    return 0.0 - down(-lower), down(upper)


def _shrink_coefficients(model: Model) -> Model:
    """Cut each big M down to the most by which its row can be broken.

    If a·x ≤ b can be exceeded by at most e, then an integer variable with |a| > e satisfies the
    row by taking one step from its worst bound, and a coefficient of e does so as well.
    """
    entries = model.matrix.tocoo()
    row, column = entries.coords
    one_sided = np.isinf(model.row_lower) != np.isinf(model.row_upper)
    sign = np.where(np.isinf(model.row_lower), 1.0, -1.0)
    limit = np.where(one_sided, np.minimum(model.row_upper, -model.row_lower), 0.0)
    weight = sign[row] * entries.data
    worst = np.where(weight > 0, model.upper[column], model.lower[column])
    size = np.bincount(row, abs(weight * worst), model.rows) + abs(limit)
    excess = np.bincount(row, weight * worst, model.rows) - limit
    # Where the excess is lost in the rounding of the sum, the row is left as it is.
    usable = one_sided & (excess > 1e-7 * size)
    shrinks = usable[row] & model.integer[column] & (abs(weight) > 1.001 * excess[row])
    if not shrinks.any():
        return model
    shrunk = np.where(shrinks, np.copysign(excess[row], weight), weight)
    limit -= np.bincount(row[shrinks], (weight - shrunk)[shrinks] * worst[shrinks], model.rows)
    return replace(
        model,
        matrix=canonical_matrix(
            sparse.coo_array((sign[row] * shrunk, (row, column)), entries.shape)
        ),
        row_lower=np.where(one_sided & (sign < 0), -limit, model.row_lower),
        row_upper=np.where(one_sided & (sign > 0), limit, model.row_upper),
    )


def _core(model: Model) -> Core:
    kept = model.lower < model.upper
    fixed = np.where(kept, 0.0, model.lower)
    rest = substitute(model, kept, fixed)
    return Core(take_rows(rest, np.flatnonzero(~_always_met(rest))), kept, fixed)


def _always_met(model: Model) -> Flags:
    """Propagation has vouched for the rows with no variable left."""
    entries = model.matrix.tocoo()
    row, column = entries.coords
    ends = entries.data * model.lower[column], entries.data * model.upper[column]
    least = np.bincount(row, np.minimum(*ends), model.rows)
    most = np.bincount(row, np.maximum(*ends), model.rows)
    empty = np.bincount(row, minlength=model.rows) == 0
    met: Flags = empty | ((least >= model.row_lower) & (most <= model.row_upper))
    return met


def substitute(model: Model, kept: Flags, x: Vector) -> Model:
    """The minimisation over the kept variables, with the others at their values in x."""
    fixed = np.where(kept, 0.0, x)
    rest = Model.build(
        model.sign * model.cost[kept],
        model.matrix[:, np.flatnonzero(kept)],
        model.row_lower,
        model.row_upper,
        model.lower[kept],
        model.upper[kept],
        integer=model.integer[kept],
        constant=model.sign * model.objective_at(fixed),
    )
    taken, size = np.asarray(model.matrix @ fixed), np.asarray(abs(model.matrix) @ abs(fixed))
    return shift_sides(rest, taken, size)


def shift_sides(model: Model, taken: Vector, size: Vector) -> Model:
    """Take from each row's sides a sum of terms of that size, leaving no rounding in place of 0."""
    row_lower, row_upper = (
        np.where(abs(side - taken) <= 1e-15 * size, 0.0, side - taken)
        for side in (model.row_lower, model.row_upper)
    )
    return replace(model, row_lower=row_lower, row_upper=row_upper)
