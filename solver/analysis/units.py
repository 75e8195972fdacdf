"""Sizes in which unlike variables and rows can be added up."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lsqr

from solver.analysis.vertex import all_bounds
from solver.editing import unit_columns
from solver.model import Model, Vector

BOUND_WEIGHT = 0.1
"""Bounds are often arbitrary, so they settle only what the matrix leaves open."""

MOST_ITERATIONS = 200


def natural_units(model: Model) -> Vector:
    """A power of two for each variable, then each row, in which the model's numbers are near 1.

    It is a least-squares fit of their logarithms (Curtis and Reid, 1972), so a variable that is
    restated in other units gets the same unit, restated.
    """
    count = model.columns + model.rows
    entries = model.matrix.tocoo()
    bounds = np.concatenate(all_bounds(model))
    bounded = np.flatnonzero(np.isfinite(bounds) & (bounds != 0))
    ratios = unit_columns(model.columns + entries.row, 1.0, count) - unit_columns(
        entries.col, 1.0, count
    )
    equations = sparse.hstack(
        [ratios, unit_columns(bounded % max(count, 1), BOUND_WEIGHT, count)]
    ).T
    sizes = np.concatenate(
        [np.log2(abs(entries.data)), BOUND_WEIGHT * np.log2(abs(bounds[bounded]))]
    )
    exponents = lsqr(equations, sizes, iter_lim=MOST_ITERATIONS)[0]
    units: Vector = np.exp2(np.round(exponents))
    return units
