"""Small, highly degenerate models, and what HiGHS makes of them."""

from dataclasses import replace
from functools import cache
from itertools import count, islice

import numpy as np

from solver.model import Model
from solver.monitor import Budget
from solver.options import Options
from solver.result import Status
from tests.support.peers import highs

INF = np.inf


def budget(**options):
    return Budget(Options(**options))


def furniture():
    return Model.build(
        [10, 15],
        [[2, 1], [1, 3]],
        row_upper=[1600, 1200],
        maximise=True,
        variable_names=["tables", "chairs"],
        constraint_names=["wood", "labour"],
    )


def three_rows_in_a_vertex():
    return Model.build([1, 1], [[2, 1], [1, 3], [1, 0]], row_upper=[11, 18, 3], maximise=True)


def random_model(seed):
    """Every kind of row and bound, most of them passing through one whole point."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 8), rng.integers(1, 7)
    matrix = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < 0.7)
    point = rng.integers(-1, 3, columns)
    activity = matrix @ point + (rng.integers(-3, 4, rows) if seed % 3 == 0 else 0)

    def around(centre):
        gaps = rng.choice([0, 0, 0, 1, 3, INF, INF, INF], (2, len(centre)))
        return centre - gaps[0], centre + gaps[1]

    return Model.build(
        rng.integers(-2, 3, columns),
        matrix,
        *around(activity),
        *around(point),
        constant=rng.integers(-2, 3),
        maximise=bool(seed % 2),
    )


@cache
def random_models(status, how_many):
    models = map(random_model, count())
    return list(islice((model for model in models if judge(model)[0] is status), how_many))


def judge(model):
    """The status and the optimum, by HiGHS."""

    if not model.columns:
        feasible = (model.row_lower <= 0).all() and (model.row_upper >= 0).all()
        return (Status.OPTIMAL, model.constant) if feasible else (Status.INFEASIBLE, None)
    return highs(model)[:2]


def in_other_units(model, seed):
    """The same model, and the factors on its rows, its variables' values and its objective."""
    rng = np.random.default_rng(seed)
    rows, columns, money = (10.0 ** rng.integers(-6, 7, n) for n in (model.rows, model.columns, 1))

    def scaled(numbers, factors):
        """Rounded to the decimal that was meant."""
        return np.vectorize(lambda v: float(f"{v:.12g}"), otypes=[float])(numbers * factors)

    restated = Model.build(
        scaled(model.cost, money / columns),
        scaled(model.matrix.toarray(), rows[:, None] / columns),
        scaled(model.row_lower, rows),
        scaled(model.row_upper, rows),
        scaled(model.lower, columns),
        scaled(model.upper, columns),
        constant=model.constant * money[0],
        maximise=model.maximise,
    )
    return restated, rows, columns, money[0]


def with_right_side(model, row, old, new):
    """The model with each side of the row that was `old` at `new`."""
    lower, upper = model.row_lower.copy(), model.row_upper.copy()
    for side in (lower, upper):
        if side[row] == old:
            side[row] = new
    return replace(model, row_lower=lower, row_upper=upper)
