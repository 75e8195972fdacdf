from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.prices import true_prices
from solver.result import Status
from solver.solve import solve
from tests.support.analysis import (
    budget,
    in_other_units,
    judge,
    random_models,
    three_rows_in_a_vertex,
    with_right_side,
)

MODELS = list(enumerate(random_models(Status.OPTIMAL, 80)))
STEP = 1e-3


def prices_of(model, result):
    return [prices[1:] for prices in true_prices(model, result.basis, range(model.rows), budget())]


def slopes_by_solving_again(model, result, row):
    """Of the side nearest to the row's activity."""
    activity = (model.matrix @ result.x)[row]
    side = min(model.row_lower[row], model.row_upper[row], key=lambda side: abs(side - activity))
    steps = (STEP, -STEP)
    moved = [judge(with_right_side(model, row, side, side + step))[1] for step in steps]
    return tuple(
        None if value is None else (value - result.objective) / step
        for value, step in zip(moved, steps, strict=True)
    )


def test_at_a_degenerate_vertex_more_gains_nothing_though_less_loses():
    model = three_rows_in_a_vertex()
    assert prices_of(model, solve(model))[0] == pytest.approx((0, 0.4))


@pytest.mark.parametrize(("seed", "model"), MODELS)
def test_prices_are_the_slopes_found_by_solving_again_in_any_units(seed, model):
    restated, rows, columns, money = in_other_units(model, seed)
    for version, row_units in ((model, np.ones(model.rows)), (restated, rows / money)):
        result = solve(version)
        if version is restated:
            result = replace(result, x=result.x / columns, objective=result.objective / money)
        for row, prices in enumerate(prices_of(version, result)):
            back = tuple(price and price * row_units[row] for price in prices)
            assert back == pytest.approx(slopes_by_solving_again(model, result, row), abs=1e-6)
