"""A model rewritten as the textbooks do: its dual, and its standard form."""

from collections import defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import fmpq

from solver.analysis.errors import QuestionError
from solver.editing import (
    Selection,
    add_columns,
    add_rows,
    assign,
    fresh_names,
    overwrite,
    take_columns,
    take_rows,
    unit_columns,
)
from solver.exact.rational import ZERO, Numbers, to_fraction
from solver.model import INFINITE_BOUND, Flags, Model, Part, Place, Vector

OPPOSITE_BOUND: dict[Part, Part] = {"lower": "upper", "upper": "lower"}
SIDE_FOR_BOUND: dict[Part, Part] = {"lower": "row_lower", "upper": "row_upper"}


@dataclass(frozen=True, slots=True, eq=False)
class Standardised:
    """A standard form, and the way back.

    Variable j of the original is `shift[j]` plus `sign[k]` times each variable k of the form
    that has `source[k] == j`. Slack variables come after those, and have no source.
    """

    model: Model
    source: Selection
    sign: Vector
    shift: dict[int, fmpq]


class _Signed(NamedTuple):
    model: Model
    source: Selection
    sign: Vector


def dual_form(model: Model) -> Model:
    """The dual of the model's relaxation. Its variable `y_wood` is the shadow price of `wood`.

    Each of its rows is named after a variable. A bound other than a sign counts as a row.
    """
    _check_sides(model.cost, "dual")
    nonnegative = model.lower == 0
    nonpositive = (model.upper == 0) & ~nonnegative
    primal = _one_sided(_bounds_as_rows(model, ~nonnegative, ~nonpositive))
    at_most, at_least = np.isinf(primal.row_lower), np.isinf(primal.row_upper)
    if model.maximise:
        nonnegative, nonpositive, at_most, at_least = nonpositive, nonnegative, at_least, at_most
    fractions: dict[Place, Fraction] = {}
    for (part, row, column), value in primal.fractions.items():
        if part in ("matrix", "constant"):
            fractions[Place(part, column, row)] = value
        elif part in ("row_lower", "row_upper"):
            fractions[Place("cost", column=row)] = value
        elif part == "cost":
            sides = zip(SIDE_FOR_BOUND.values(), (nonnegative, nonpositive), strict=True)
            for side, is_open in sides:
                if not is_open[column]:
                    fractions[Place(side, row=column)] = value
    return Model.build(
        _right_sides(primal),
        primal.matrix.T,
        np.where(nonnegative, -np.inf, model.cost),
        np.where(nonpositive, np.inf, model.cost),
        np.where(at_least, 0.0, -np.inf),
        np.where(at_most, 0.0, np.inf),
        variable_names=[f"y_{name}" for name in primal.constraint_names],
        constraint_names=model.variable_names,
        constant=model.constant,
        maximise=not model.maximise,
        name=f"{model.name}_dual" if model.name else "dual",
        fractions=fractions,
    )


def standard_form(model: Model) -> Model:
    """The same optimum from equations over nonnegative variables."""
    form = standardise(model).model
    _check_sides(form.row_lower, "standard form")
    return form


def standardise(model: Model) -> Standardised:
    signed, source, sign = _with_lower_bounds(_with_whole_lower_bounds(model))
    shifted, shifts = _shifted_to_zero(signed)
    nothing = np.zeros(shifted.columns, dtype=np.bool_)
    rows = _one_sided(_bounds_as_rows(shifted, nothing, ~nothing))
    names = _names_of_parts(model, source, sign, shifts)
    form = _with_slacks(replace(rows, variable_names=names))
    return Standardised(
        replace(form, name=f"{model.name}_standard" if model.name else "standard"),
        source,
        sign,
        {int(source[k]): int(sign[k]) * shift for k, shift in shifts.items()},
    )


def _check_sides(sides: Vector, form: str) -> None:
    if (abs(sides) >= INFINITE_BOUND).any():
        raise _too_large(form)


def _too_large(form: str) -> QuestionError:
    return QuestionError(
        f"The {form} of this model needs numbers of {INFINITE_BOUND:g} or more, which would be "
        "read as infinite. Use other units."
    )


def _right_sides(one_sided: Model) -> Vector:
    return np.where(np.isinf(one_sided.row_lower), one_sided.row_upper, one_sided.row_lower)


def _one_sided(model: Model) -> Model:
    """Only equations and plain inequalities: a range becomes two rows, a free row none."""
    has_lower, has_upper = np.isfinite(model.row_lower), np.isfinite(model.row_upper)
    is_range = has_lower & has_upper & (model.row_lower != model.row_upper)
    source = np.repeat(np.arange(model.rows), (has_lower | has_upper).astype(int) + is_range)
    is_upper = np.diff(source, prepend=-1) == 0
    is_lower = is_range[source] & ~is_upper
    split = overwrite(take_rows(model, source), "row_upper", is_lower, np.inf)
    split = overwrite(split, "row_lower", is_upper, -np.inf)
    suffixes = np.select([is_lower, is_upper], ["_lower", "_upper"], "").tolist()
    return replace(split, constraint_names=_suffixed(list(split.constraint_names), suffixes))


def _bounds_as_rows(model: Model, lower: Flags, upper: Flags) -> Model:
    """Each chosen bound that is finite becomes a row."""
    for part, chosen in zip(SIDE_FOR_BOUND, (lower, upper), strict=True):
        bounds: Vector = getattr(model, part)
        columns = np.flatnonzero(chosen & np.isfinite(bounds))
        wanted = (f"{model.variable_names[j]}_{part}" for j in columns.tolist())
        extra = Model.build(
            model.cost,
            unit_columns(columns, 1.0, model.columns).T,
            bounds[columns] if part == "lower" else -np.inf,
            bounds[columns] if part == "upper" else np.inf,
            constraint_names=fresh_names(wanted, model.constraint_names),
            fractions={
                Place(SIDE_FOR_BOUND[part], int(np.searchsorted(columns, place.column))): value
                for place, value in model.fractions.items()
                if place.part == part and chosen[place.column]
            },
        )
        model = add_rows(model, extra)
        model = overwrite(model, part, chosen, -np.inf if part == "lower" else np.inf)
    return model


def _with_whole_lower_bounds(model: Model) -> Model:
    """Measured from a whole bound, an integer variable stays one."""
    model = overwrite(model, "lower", model.integer, np.ceil(model.lower))
    return overwrite(model, "upper", model.integer, np.floor(model.upper))


def _with_lower_bounds(model: Model) -> _Signed:
    """A free variable becomes a difference of two; one bounded only above is negated."""
    free = np.isinf(model.lower) & np.isinf(model.upper)
    source = np.repeat(np.arange(model.columns), 1 + free)
    second_part = np.diff(source, prepend=-1) == 0
    negated = second_part | (np.isinf(model.lower) & ~free)[source]
    sign = np.where(negated, -1.0, 1.0)
    parts = take_columns(model, source)
    matrix = parts.matrix.copy()
    matrix.data *= np.repeat(sign, np.diff(matrix.indptr))
    fractions = {}
    for place, value in parts.fractions.items():
        if place.part in ("matrix", "cost", "upper") and negated[place.column]:
            fractions[place._replace(part=OPPOSITE_BOUND.get(place.part, place.part))] = -value
        else:
            fractions[place] = value
    signed = replace(
        parts,
        cost=sign * parts.cost + 0.0,
        matrix=matrix,
        lower=np.select([free[source], negated], [0.0, -parts.upper], parts.lower) + 0.0,
        upper=np.where(negated, np.inf, parts.upper),
        fractions=fractions,
    )
    return _Signed(signed, source, sign)


def _shifted_to_zero(model: Model) -> tuple[Model, dict[int, fmpq]]:
    """Measure each variable from its lower bound, in fractions, so that nothing is rounded."""
    numbers, matrix = Numbers(model), model.matrix
    shifts = {
        j: numbers.at(model.lower[j], "lower", column=j)
        for j in np.flatnonzero(model.lower).tolist()
    }
    constant = numbers.at(model.constant, "constant")
    moved: defaultdict[int, fmpq] = defaultdict(lambda: ZERO)
    changes: dict[Place, fmpq] = {}
    for j, shift in shifts.items():
        constant += shift * numbers.at(model.cost[j], "cost", column=j)
        changes[Place("lower", column=j)] = ZERO
        if (upper := numbers.bound(model.upper[j], "upper", column=j)) is not None:
            changes[Place("upper", column=j)] = upper - shift
        span = slice(matrix.indptr[j], matrix.indptr[j + 1])
        for i, value in zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True):
            moved[i] += shift * numbers.at(value, "matrix", i, j)
    for i, amount in moved.items():
        for part in SIDE_FOR_BOUND.values():
            if (side := numbers.bound(getattr(model, part)[i], part, row=i)) is not None:
                changes[Place(part, row=i)] = side - amount
    changes[Place("constant")] = constant
    try:
        return assign(model, {at: to_fraction(value) for at, value in changes.items()}), shifts
    except OverflowError:
        raise _too_large("standard form") from None


def _names_of_parts(
    model: Model, source: Selection, sign: Vector, shifts: dict[int, fmpq]
) -> list[str]:
    """A variable keeps its name only where it keeps its meaning."""
    is_split = np.bincount(source, minlength=model.columns)[source] == 2
    is_shifted = np.isin(np.arange(len(source)), list(shifts))
    suffixes = np.select(
        [is_split & (sign > 0), is_split, is_shifted, sign < 0],
        ["_plus", "_minus", "_shifted", "_negated"],
        "",
    )
    return _suffixed([model.variable_names[j] for j in source.tolist()], suffixes.tolist())


def _suffixed(names: list[str], suffixes: list[str]) -> list[str]:
    """Names with no suffix stay as they are, and the others keep clear of them."""
    pairs = list(zip(names, suffixes, strict=True))
    kept = (name for name, suffix in pairs if not suffix)
    made = iter(fresh_names((name + suffix for name, suffix in pairs if suffix), kept))
    return [next(made) if suffix else name for name, suffix in pairs]


def _with_slacks(one_sided: Model) -> Model:
    at_most = np.isinf(one_sided.row_lower)
    rows = np.flatnonzero(one_sided.row_lower != one_sided.row_upper)
    wanted = (
        f"{'slack' if at_most[i] else 'surplus'}_{one_sided.constraint_names[i]}"
        for i in rows.tolist()
    )
    slacks = unit_columns(rows, np.where(at_most[rows], 1.0, -1.0), one_sided.rows)
    model = add_columns(one_sided, slacks, fresh_names(wanted, one_sided.variable_names))
    both_sides = {
        place._replace(part=side): value
        for place, value in model.fractions.items()
        if place.part in SIDE_FOR_BOUND.values()
        for side in SIDE_FOR_BOUND.values()
    }
    sides = _right_sides(model)
    return replace(
        model, row_lower=sides, row_upper=sides, fractions={**model.fractions, **both_sides}
    )
