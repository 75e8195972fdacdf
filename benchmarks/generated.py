"""Sparse models of any size, each kind with an optimum and with nonzeros in step with its rows."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from solver.model import Model


def covering(rows: int) -> Model:
    """Five nonzeros a column in random rows: little to reduce, and no locality."""
    random = np.random.default_rng(0)
    columns = 2 * rows
    in_row = np.r_[np.arange(rows), random.integers(rows, size=5 * columns - rows)]
    in_column = np.tile(np.arange(columns), 5)
    matrix = sparse.coo_array((random.integers(1, 10, 5 * columns), (in_row, in_column)))
    return Model.build(random.integers(1, 100, columns), matrix, random.integers(1, 50, rows))


def inventory(rows: int) -> Model:
    """Periods linked by stock, each with production and overtime; one dense budget row."""
    random = np.random.default_rng(0)
    each = sparse.eye_array(rows)
    balance = sparse.hstack([each, each, sparse.eye_array(rows, k=-1) - each])
    demand = random.integers(1, 20, rows)
    cost = np.r_[random.integers(5, 10, rows), np.full(rows, 15), np.ones(rows)]
    return Model.build(
        cost,
        sparse.vstack([balance, sparse.coo_array([np.repeat([1, 2, 0], rows)])]),
        np.r_[demand, -np.inf],
        np.r_[demand, 2 * demand.sum()],
        upper=np.repeat([12, np.inf, 40], rows),
    )


def chain(rows: int) -> Model:
    """Equations that tie each column to the next, under one dense row: presolve's worst case."""
    random = np.random.default_rng(0)
    ties = sparse.eye_array(rows, rows + 1) - sparse.eye_array(rows, rows + 1, k=1)
    matrix = sparse.vstack([ties, sparse.coo_array(np.ones((1, rows + 1)))])
    row_lower, row_upper = np.r_[np.zeros(rows), rows], np.r_[np.zeros(rows), np.inf]
    return Model.build(random.integers(1, 10, rows + 1), matrix, row_lower, row_upper)


KINDS: dict[str, Callable[[int], Model]] = {
    "covering": covering,
    "inventory": inventory,
    "chain": chain,
}
