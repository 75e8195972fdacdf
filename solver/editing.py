"""Changed copies of a model. Each keeps `Model.fractions` in step with the floats."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from solver.model import Flags, Model, Part, Place, Vector, canonical_matrix

Selection: TypeAlias = NDArray[np.integer[Any]]

ROW_PARTS = ("matrix", "row_lower", "row_upper")
COLUMN_PARTS = ("matrix", "cost", "lower", "upper")


def take_rows(model: Model, rows: Selection) -> Model:
    """The model with these rows in this order; a row may come twice."""
    copies = _copies(rows, model)
    fractions = {
        place._replace(row=row): value
        for place, value in model.fractions.items()
        for row in (copies[place.row] if place.part in ROW_PARTS else [0])
    }
    return replace(
        model,
        matrix=canonical_matrix(model.matrix[rows, :]),
        row_lower=model.row_lower[rows],
        row_upper=model.row_upper[rows],
        constraint_names=pick(model.constraint_names, rows),
        fractions=fractions,
    )


def take_columns(model: Model, columns: Selection) -> Model:
    """The model with these variables in this order; a variable may come twice."""
    copies = _copies(columns, model)
    fractions = {
        place._replace(column=column): value
        for place, value in model.fractions.items()
        for column in (copies[place.column] if place.part in COLUMN_PARTS else [0])
    }
    return replace(
        model,
        cost=model.cost[columns],
        matrix=canonical_matrix(model.matrix[:, columns]),
        lower=model.lower[columns],
        upper=model.upper[columns],
        integer=model.integer[columns],
        variable_names=pick(model.variable_names, columns),
        fractions=fractions,
    )


def add_rows(model: Model, extra: Model) -> Model:
    """The model with the rows of another that has the same variables."""
    fractions = {
        place._replace(row=model.rows + place.row): value
        for place, value in extra.fractions.items()
        if place.part in ROW_PARTS
    }
    return replace(
        model,
        matrix=canonical_matrix(sparse.vstack([model.matrix, extra.matrix])),
        row_lower=np.concatenate([model.row_lower, extra.row_lower]),
        row_upper=np.concatenate([model.row_upper, extra.row_upper]),
        constraint_names=[*model.constraint_names, *extra.constraint_names],
        fractions={**model.fractions, **fractions},
    )


def add_columns(model: Model, matrix: Any, names: Sequence[str], cost: ArrayLike = 0.0) -> Model:
    """The model with more variables, continuous and nonnegative."""
    count = len(names)
    return replace(
        model,
        cost=np.concatenate([model.cost, np.full(count, cost, dtype=np.float64)]),
        matrix=canonical_matrix(sparse.hstack([model.matrix, canonical_matrix(matrix)])),
        lower=np.concatenate([model.lower, np.zeros(count)]),
        upper=np.concatenate([model.upper, np.full(count, np.inf)]),
        integer=np.concatenate([model.integer, np.zeros(count, dtype=np.bool_)]),
        variable_names=[*model.variable_names, *names],
    )


def overwrite(model: Model, part: Part, where: Flags, values: ArrayLike) -> Model:
    """The model with `values` in one of its vectors, wherever `where` is true."""
    changed: dict[str, Any] = {part: np.where(where, values, getattr(model, part))}
    fractions = {
        place: value
        for place, value in model.fractions.items()
        if place.part != part or not where[place.row + place.column]
    }
    return replace(model, fractions=fractions, **changed)


def assign(model: Model, numbers: Mapping[Place, Fraction | float]) -> Model:
    """The model with other costs, bounds, sides or constant. A fraction is kept exactly."""
    changed: dict[str, Any] = {}
    fractions = {place: value for place, value in model.fractions.items() if place not in numbers}
    for place, number in numbers.items():
        rounded = float(number)
        if place.part == "constant":
            changed["constant"] = rounded
        else:
            if place.part not in changed:
                changed[place.part] = getattr(model, place.part).copy()
            changed[place.part][place.row + place.column] = rounded
        if isinstance(number, Fraction) and number != Fraction(repr(rounded)):
            fractions[place] = number
    return replace(model, fractions=fractions, **changed)


def relaxation(model: Model) -> Model:
    return replace(model, integer=np.zeros(model.columns, dtype=np.bool_))


def feasibility_model(model: Model) -> Model:
    """The relaxation's rows and bounds, with nothing to minimise."""
    fractions = {
        place: value
        for place, value in model.fractions.items()
        if place.part not in ("cost", "constant")
    }
    cost = np.zeros(model.columns)
    return replace(relaxation(model), cost=cost, constant=0.0, maximise=False, fractions=fractions)


def with_integers_fixed(model: Model, x: Vector) -> Model:
    """The LP that is left once the integer variables have their values in x."""
    whole = np.round(x)
    fixed = overwrite(model, "lower", model.integer, whole)
    return relaxation(overwrite(fixed, "upper", model.integer, whole))


def unit_columns(rows: Selection, values: ArrayLike, height: int) -> Any:
    """A sparse matrix whose k-th column has one entry, in `rows[k]`."""
    count = len(rows)
    entries = np.full(count, values, dtype=np.float64)
    return sparse.csc_array((entries, rows, np.arange(count + 1)), shape=(height, count))


def pick(names: Sequence[str], indices: Selection) -> list[str]:
    return [names[index] for index in indices.tolist()]


def fresh_names(wanted: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The wanted names, with a number after each that would otherwise be there twice."""
    used, names = set(taken), []
    for name in wanted:
        candidate, number = name, 1
        while candidate in used:
            number += 1
            candidate = f"{name}_{number}"
        used.add(candidate)
        names.append(candidate)
    return names


def _copies(selection: Selection, model: Model) -> defaultdict[int, list[int]]:
    """Where each index stands in the selection. Only fractions need to know."""
    copies = defaultdict(list)
    if model.fractions:
        for new, old in enumerate(selection.tolist()):
            copies[old].append(new)
    return copies
