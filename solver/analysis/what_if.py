"""A changed model, and the basis from which to solve it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from solver.editing import add_rows, assign, take_rows
from solver.model import Model, Place
from solver.result import Basis, Standing


@dataclass(frozen=True, slots=True, eq=False)
class Changes:
    """Rows and variables are numbered as in the model before the changes."""

    numbers: Mapping[Place, Fraction | float] = field(default_factory=dict)
    """New costs, bounds and sides."""
    integer: Mapping[int, bool] = field(default_factory=dict)
    removed_rows: Sequence[int] = ()
    added_rows: Model | None = None
    """A model over the same variables, of which only the rows count."""


def apply_changes(
    model: Model, basis: Basis | None, changes: Changes
) -> tuple[Model, Basis | None]:
    """A new row starts basic, which keeps an optimal basis dual feasible.

    The removal of a binding row leaves one basic variable too many; `solve` sheds it.
    """
    integer = model.integer.copy()
    integer[list(changes.integer)] = list(changes.integer.values())
    changed = replace(assign(model, changes.numbers), integer=integer)
    removed = np.array(changes.removed_rows, dtype=np.int64)
    if len(removed):
        changed = take_rows(changed, np.delete(np.arange(model.rows), removed))
    if changes.added_rows is not None:
        changed = add_rows(changed, changes.added_rows)
    if basis is None:
        return changed, None
    start = np.full(changed.columns + changed.rows, Standing.BASIC, dtype=np.int8)
    kept = np.delete(basis, model.columns + removed)
    start[: len(kept)] = kept
    return changed, start
