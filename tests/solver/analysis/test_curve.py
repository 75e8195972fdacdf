from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver.analysis import curve as module
from solver.analysis.curve import cost_curve, right_side_curve
from solver.model import Model
from solver.result import Status
from solver.solve import solve
from tests.support.analysis import (
    INF,
    budget,
    furniture,
    in_other_units,
    judge,
    random_models,
    with_right_side,
)

MODELS = list(enumerate(random_models(Status.OPTIMAL, 40)))


def of_row(model, row, **options):
    result = solve(model)
    return right_side_curve(model, result.basis, result.x, row, budget(**options))


def of_column(model, column):
    return cost_curve(model, solve(model).basis, column, budget())


def rows_with_a_side(model):
    return np.flatnonzero(np.isfinite(model.row_lower) | np.isfinite(model.row_upper))


def figures(curve):
    return np.array([[p.start, p.end, p.slope, p.intercept] for p in curve.pieces])


def assert_agrees_with_cold_solves(curve, model_at, rng):
    for piece, following in pairwise(curve.pieces):
        assert piece.start < piece.end == following.start
        assert abs(piece.slope - following.slope) > 1e-6
    for piece in curve.pieces:
        start = piece.start if np.isfinite(piece.start) else min(piece.end, 0) - 100
        end = piece.end if np.isfinite(piece.end) else max(start, 0) + 100
        for t in (start, rng.uniform(start, end), end):
            assert judge(model_at(t))[1] == pytest.approx(
                piece.intercept + piece.slope * t, abs=1e-6
            )
    ends = [(curve.pieces[0].start - 0.01, curve.below), (curve.pieces[-1].end + 0.01, curve.above)]
    for t, beyond in ends:
        assert beyond == (judge(model_at(t))[0] if np.isfinite(t) else None)


def test_wood_is_worth_fifteen_then_three_then_nothing():
    curve = of_row(furniture(), 0)
    expected = [[0, 400, 15, 0], [400, 2400, 3, 4800], [2400, INF, 0, 12000]]
    np.testing.assert_allclose(figures(curve), expected, rtol=1e-14)
    assert (curve.current, curve.below, curve.above) == (1600, "infeasible", None)


@pytest.mark.parametrize(("seed", "model"), MODELS)
def test_the_curve_of_a_right_side_agrees_with_cold_solves(seed, model):
    rng = np.random.default_rng(seed)
    for row in rng.permutation(rows_with_a_side(model))[:2]:
        curve = of_row(model, row)
        assert_agrees_with_cold_solves(
            curve, lambda t, row=row, now=curve.current: with_right_side(model, row, now, t), rng
        )


@pytest.mark.parametrize(("seed", "model"), MODELS)
def test_the_curve_of_a_cost_agrees_with_cold_solves(seed, model):
    rng = np.random.default_rng(seed)
    for column in rng.permutation(model.columns)[:2]:
        chosen = np.arange(model.columns) == column
        assert_agrees_with_cold_solves(
            of_column(model, column),
            lambda t, chosen=chosen: replace(model, cost=np.where(chosen, t, model.cost)),
            rng,
        )


@pytest.mark.parametrize(("seed", "model"), MODELS)
def test_curves_do_not_depend_on_units(seed, model):
    restated, rows, columns, money = in_other_units(model, seed)
    pairs = [
        (of_column(model, j), of_column(restated, j), money / columns[j])
        for j in range(model.columns)
    ]
    # Which side of a range is the right side may differ from one optimum to another.
    plain_rows = [
        i for i in rows_with_a_side(model) if model.row_upper[i] - model.row_lower[i] in (0, INF)
    ]
    pairs += [(of_row(model, i), of_row(restated, i), rows[i]) for i in plain_rows]
    for plain, scaled, unit in pairs:
        back = figures(scaled) / [unit, unit, money / unit, money]
        np.testing.assert_allclose(back, figures(plain), atol=1e-9)
        assert (scaled.below, scaled.above) == (plain.below, plain.above)


def test_a_right_side_that_cannot_move_has_a_curve_of_one_point():
    curve = of_row(Model.build([3], [[1], [1]], 2, 2), 0)
    assert figures(curve).tolist() == [[2, 2, 0, 6]]
    assert (curve.below, curve.above) == ("infeasible", "infeasible")


def test_out_of_time_the_ends_are_unknown():
    curve = of_row(furniture(), 0, time_limit=0)
    assert (curve.below, curve.above) == ("unknown", "unknown")


@pytest.mark.parametrize("model", [furniture(), *(model for _, model in MODELS[:15])])
@pytest.mark.parametrize("spoilt", ["gives no basis", "gives a wrong basis"])
def test_a_turn_that_rounding_spoils_does_not_spoil_the_curve(model, spoilt, monkeypatch):
    def curves():
        return [of_column(model, 0), *(of_row(model, row) for row in rows_with_a_side(model)[:1])]

    sound = curves()
    turned = Status.UNPROVEN if spoilt == "gives no basis" else solve(model).basis
    for parameter in (module._RightSide, module._Cost):
        monkeypatch.setattr(parameter, "turn", lambda *_: turned)
    for expected, curve in zip(sound, curves(), strict=True):
        np.testing.assert_allclose(figures(curve), figures(expected), atol=1e-5)
        assert (curve.below, curve.above) == (expected.below, expected.above)
