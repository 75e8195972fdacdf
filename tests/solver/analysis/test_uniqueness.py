from dataclasses import replace

import numpy as np
import pytest

from solver.analysis.uniqueness import find_other_optimum
from solver.model import Model
from solver.result import Status
from solver.solve import solve
from tests.support.analysis import budget, in_other_units, judge, random_models


def has_one_optimum(model):
    """Whether a slight push on any variable, either way, gains just what it would at one point."""
    x = solve(model).x
    objective = judge(model)[1]
    pushes = 1e-3 * np.vstack([np.eye(model.columns), -np.eye(model.columns)])
    return all(
        judge(replace(model, cost=model.cost + push))[1] == pytest.approx(objective + push @ x)
        for push in pushes
    )


@pytest.mark.parametrize(("seed", "model"), list(enumerate(random_models(Status.OPTIMAL, 100))))
def test_a_second_optimum_is_found_just_when_there_is_one_in_any_units(seed, model):
    expected = has_one_optimum(model)
    restated, _, columns, _ = in_other_units(model, seed)
    for version, units in ((model, 1), (restated, columns)):
        result = solve(version)
        unique, other = find_other_optimum(version, result.basis, budget())
        assert unique is expected
        if not unique:
            point = other / units
            # A variable that no number mentions has no unit of its own, so either will do.
            assert (abs(other - result.x) > 1e-3 * np.minimum(units, 1)).any()
            assert (model.lower - 1e-9 <= point).all()
            assert (point <= model.upper + 1e-9).all()
            assert judge(replace(model, lower=point, upper=point)) == pytest.approx(judge(model))


def test_a_zero_reduced_cost_that_allows_no_move_leaves_the_optimum_unique():
    model = Model.build([0, 0], [[1, 1]], row_upper=0)
    assert find_other_optimum(model, solve(model).basis, budget()).unique is True
