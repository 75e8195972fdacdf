"""Rounds of cuts at the root: find some, add the best, solve again, and drop those gone slack."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from solver.analysis.basis import FactoredBasis
from solver.editing import add_rows, take_rows
from solver.integer.layout import Layout
from solver.integer.separation import Separator
from solver.integer.solves import Root, Solves
from solver.model import Flags, Indices, Model, Vector
from solver.monitor import Budget
from solver.program import Program
from solver.result import Standing, Status

MOST_ROUNDS = 25
MOST_CUTS = 200
"""In one round; also how many rows of the tableau are tried."""
MOST_PATHS = 2000
TABLEAU_WORK = 3 * 10**6
"""Entries that a round may read for rows of the tableau, each of which can take the matrix."""
LEAST_FRACTION = 0.02
LEAST_EFFICACY = 1e-4
"""The distance from the relaxation's optimum to a cut."""
MOST_PARALLEL = 0.9
"""The cosine between two cuts of a round."""
STALLED = 0.02
"""The rounds end when the last three have made this share of the whole gain."""


def cut(root: Root, solves: Solves) -> Root:
    """A root with the same integer points and, with luck, a higher bound."""
    own_rows, most_entries, bounds = root.model.rows, 3 * root.model.matrix.nnz + 1000, [root.bound]
    for _ in range(MOST_ROUNDS):
        room = most_entries - root.model.matrix.nnz
        cuts = _select(separate(root, solves.budget), root.x, room)
        if not cuts.rows:
            break
        model = add_rows(root.model, cuts)
        basis = np.append(root.basis, np.full(cuts.rows, Standing.BASIC, dtype=np.int8))
        solved = solves.run(model, basis)
        if solved.status is not Status.OPTIMAL:
            break
        root = _without_slack_cuts(Root.of(model, solved), own_rows)
        bounds.append(root.bound)
        if len(bounds) > 3 and bounds[-1] - bounds[-4] <= STALLED * (bounds[-1] - bounds[0]):
            break
    return root


def separate(root: Root, budget: Budget) -> Model:
    """Rows that every integer point meets, made so that the relaxation's optimum does not."""
    model = root.model
    activity = np.asarray(model.matrix @ root.x)
    point = np.append(root.x, activity)
    lower, upper = np.append(model.lower, model.row_lower), np.append(model.upper, model.row_upper)
    integer = np.append(model.integer, _has_whole_activity(model))
    separator = Separator(Layout(Program.of(model), model.integer), lower, upper, point, integer)

    slack = np.minimum(activity - model.row_lower, model.row_upper - activity)
    for row in np.argsort(slack / (1 + abs(activity)), kind="stable")[:MOST_PATHS].tolist():
        if budget.expired():
            break
        separator.round_path(row)
    for weights in _tableau_rows(root, abs(point - np.rint(point)) * integer):
        if budget.expired():
            break
        separator.round_sum(weights)
    return _as_rows(separator.cuts, model)


def _tableau_rows(root: Root, fraction: Vector) -> Iterator[Vector]:
    """The rows of B⁻¹ whose basic variables are farthest from whole."""
    model, basis = root.model, FactoredBasis(root.model, root.basis)
    most = min(MOST_CUTS, TABLEAU_WORK // (model.matrix.nnz + 10 * model.columns + 1))
    fraction = fraction[basis.basic]
    ranked = np.argsort(-fraction, kind="stable")[:most]
    for position in ranked[fraction[ranked] >= LEAST_FRACTION]:
        weights = basis.solve_transposed(1.0 * (np.arange(model.rows) == position))
        size = abs(weights / basis.scaling.row)
        yield np.where(size > 1e-15 * size.max(), weights, 0.0)


def _has_whole_activity(model: Model) -> Flags:
    entries = model.matrix.tocoo()
    row, column = entries.coords
    spoilers = ~model.integer[column] | (entries.data != np.rint(entries.data))
    whole_sides = np.all([side == np.rint(side) for side in (model.row_lower, model.row_upper)], 0)
    whole: Flags = whole_sides & (np.bincount(row[spoilers], minlength=model.rows) == 0)
    return whole


def _as_rows(cuts: list[tuple[Indices, Vector, float]], model: Model) -> Model:
    if not cuts:
        return Model.build(model.cost)
    members, weights, limits = zip(*cuts, strict=True)
    matrix = sparse.csr_array(
        (np.concatenate(weights), np.concatenate(members), np.cumsum([0, *map(len, members)])),
        shape=(len(cuts), model.columns),
    )
    return Model.build(model.cost, matrix, row_upper=limits)


def _select(cuts: Model, x: Vector, room: int) -> Model:
    """The deepest for their length, leaving out any that is nearly parallel to a better one."""
    rows = cuts.matrix.tocsr()
    norms = np.sqrt(np.asarray(rows.power(2).sum(axis=1)))
    lengths = np.diff(rows.indptr)
    efficacy = (np.asarray(rows @ x) - cuts.row_upper) / norms
    ranked = np.argsort(-efficacy / np.sqrt(lengths + 10), kind="stable")
    ranked = ranked[efficacy[ranked] > LEAST_EFFICACY][: 3 * MOST_CUTS]
    directions = sparse.diags_array(1 / norms[ranked]) @ rows[ranked]
    chosen: list[int] = []
    shadowed = np.zeros(len(ranked), dtype=np.bool_)
    for rank, row in enumerate(ranked.tolist()):
        if not shadowed[rank] and lengths[row] <= room and len(chosen) < MOST_CUTS:
            chosen.append(row)
            room -= lengths[row]
            entries = slice(*rows.indptr[row : row + 2])
            direction = np.bincount(rows.indices[entries], rows.data[entries], len(x))
            shadowed |= directions @ direction > MOST_PARALLEL * norms[row]
    return take_rows(cuts, np.array(chosen, dtype=np.intp))


def _without_slack_cuts(root: Root, own_rows: int) -> Root:
    columns = root.model.columns
    kept = root.basis != Standing.BASIC
    kept[: columns + own_rows] = True
    model = take_rows(root.model, np.flatnonzero(kept[columns:]))
    return replace(root, model=model, basis=root.basis[kept])
