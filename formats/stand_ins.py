"""What other readers would refuse or misread is written by means of extra variables.

A variable fixed at 1 carries the objective's constant. A row L ≤ a·x ≤ U becomes a·x - s = 0 with
L ≤ s ≤ U. Reading takes them out again, but only where that leaves the same mathematics.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from solver.editing import add_columns, add_rows, assign, take_columns, take_rows, unit_columns
from solver.model import Flags, Model, Place

PREFIX = "farkas~"
CONSTANT = PREFIX + "constant"
PLACEHOLDER = PREFIX + "placeholder"


def with_stand_ins(model: Model, awkward_rows: Flags) -> Model:
    if model.rows == 0:
        row = Model.build(model.cost, np.zeros((1, model.columns)), 0, 0)
        model = add_rows(model, replace(row, constraint_names=[PLACEHOLDER]))
    if awkward_rows.any():
        rows, first = np.flatnonzero(awkward_rows), model.columns
        names = [f"{PREFIX}row{row + 1}" for row in rows]
        model = add_columns(model, unit_columns(rows, -1.0, model.rows), names)
        swaps = [pair for k, row in enumerate(rows.tolist()) for pair in _sides(row, first + k)]
        model = assign(_swapped(model, swaps), {side: 0.0 for side, _ in swaps})
    if model.constant or model.columns == 0:
        column = model.columns
        model = add_columns(model, (model.rows, 1), [CONSTANT])
        model = assign(model, {Place("lower", 0, column): 1.0, Place("upper", 0, column): 1.0})
        model = _swapped(model, [(Place("constant"), Place("cost", 0, column))])
    return model


def without_stand_ins(model: Model) -> Model:
    kept, swaps = model.columns, []
    if kept and model.variable_names[-1] == CONSTANT and _is_constant(model, kept - 1):
        kept -= 1
        swaps.append((Place("constant"), Place("cost", 0, kept)))
    rows: set[int] = set()
    while kept and model.variable_names[kept - 1].startswith(PREFIX):
        row = _row_served(model, kept - 1)
        if row is None or row in rows:
            break
        kept -= 1
        rows.add(row)
        swaps += _sides(row, kept)
    if swaps:
        model = take_columns(_swapped(model, swaps), np.arange(kept))
    if model.rows == 1 and model.constraint_names[0] == PLACEHOLDER and _says_nothing(model):
        model = take_rows(model, np.arange(0))
    return model


def _sides(row: int, column: int) -> list[tuple[Place, Place]]:
    return [
        (Place("row_lower", row), Place("lower", 0, column)),
        (Place("row_upper", row), Place("upper", 0, column)),
    ]


def _swapped(model: Model, pairs: list[tuple[Place, Place]]) -> Model:
    numbers = {}
    for one, other in pairs:
        numbers[one], numbers[other] = _number_at(model, other), _number_at(model, one)
    return assign(model, numbers)


def _number_at(model: Model, place: Place) -> Fraction | float:
    if place in model.fractions:
        return model.fractions[place]
    if place.part == "constant":
        return model.constant
    return float(getattr(model, place.part)[place.row + place.column])


def _is_constant(model: Model, column: int) -> bool:
    start, end = model.matrix.indptr[column : column + 2]
    fixed = model.lower[column] == model.upper[column] == 1
    return bool(fixed and start == end and model.constant == 0)


def _row_served(model: Model, column: int) -> int | None:
    """The row whose activity this variable merely equals."""
    start, end = model.matrix.indptr[column : column + 2]
    if end != start + 1 or model.cost[column] or model.integer[column]:
        return None
    row = int(model.matrix.indices[start])
    equals = model.matrix.data[start] == -1 and model.row_lower[row] == model.row_upper[row] == 0
    return row if equals else None


def _says_nothing(model: Model) -> bool:
    return bool(model.matrix.nnz == 0 and model.row_lower[0] == model.row_upper[0] == 0)
