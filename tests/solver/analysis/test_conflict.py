from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from solver.analysis.conflict import find_conflict
from solver.analysis.repair import least_repair
from solver.model import Model
from solver.options import Options
from solver.result import Certificate, Kind, Status
from solver.solve import solve
from tests.support.analysis import INF, budget, in_other_units, judge, random_models

MODELS = list(enumerate(random_models(Status.INFEASIBLE, 60)))
TWO_CONFLICTS = Model.build([0, 0], [[1, 0], [0, 1]], row_lower=[2, 3], upper=1)
BOTH_AT_ONCE = Certificate(Kind.FARKAS, verified=True, y=np.array([-1.0, -1.0]))


def members(conflict):
    kinds = {"row": conflict.rows, "lower": conflict.lower_bounds, "upper": conflict.upper_bounds}
    return {(kind, index) for kind, indices in kinds.items() for index in indices.tolist()}


def is_feasible(model, kept):
    def only(kind, bounds, missing):
        return np.array([b if (kind, k) in kept else missing for k, b in enumerate(bounds)])

    part = replace(
        model,
        row_lower=only("row", model.row_lower, -INF),
        row_upper=only("row", model.row_upper, INF),
        lower=only("lower", model.lower, -INF),
        upper=only("upper", model.upper, INF),
    )
    return judge(part)[0] is not Status.INFEASIBLE


@pytest.mark.parametrize(("seed", "model"), MODELS)
def test_the_set_is_infeasible_and_needs_every_member_in_any_units(seed, model):
    for version in (model, in_other_units(model, seed)[0]):
        conflict = find_conflict(version, solve(version).certificate, budget())
        found = members(conflict)
        assert conflict.minimal
        assert conflict.certificate.verified
        assert not is_feasible(model, found)
        assert all(is_feasible(model, found - {member}) for member in found)


def test_a_farkas_vector_that_mixes_two_conflicts_yields_one():
    found = members(find_conflict(TWO_CONFLICTS, BOTH_AT_ONCE, budget()))
    assert found in ({("row", 0), ("upper", 0)}, {("row", 1), ("upper", 1)})


def test_out_of_time_the_set_reached_is_not_called_minimal():
    conflict = find_conflict(TWO_CONFLICTS, BOTH_AT_ONCE, budget(time_limit=0))
    assert not conflict.minimal
    assert len(members(conflict)) == 4


def test_crossed_bounds_are_the_conflict():
    model = Model.build([1, 1], lower=[0, 2], upper=1)
    conflict = find_conflict(model, solve(model).certificate, budget())
    assert members(conflict) == {("lower", 1), ("upper", 1)}


def test_a_conflict_that_only_fractions_show_is_found_and_mended():
    model = Model.build([1, 1], [[3, 0], [0, 1]], row_lower=1, upper=[1 / 3, 5])
    conflict = find_conflict(model, solve(model, Options(exact=True)).certificate, budget())
    assert members(conflict) == {("row", 0), ("upper", 0)}
    assert least_repair(model, budget()).tolist() == pytest.approx([-1e-16, 0], rel=1e-9, abs=0)


@pytest.mark.parametrize("model", [model for _, model in MODELS])
def test_the_repair_mends_the_model_and_no_smaller_one_does(model):
    change = least_repair(model, budget())
    equation = model.row_lower == model.row_upper
    mended = replace(
        model,
        row_lower=model.row_lower + change * (equation | (change < 0)),
        row_upper=model.row_upper + change * (equation | (change > 0)),
    )
    assert judge(mended)[0] is not Status.INFEASIBLE
    # With one variable a row for its distance from its sides.
    matrix, distance = model.matrix.toarray(), -np.eye(model.rows)
    sides = np.concatenate([model.row_upper, -model.row_lower])
    least = linprog(
        [0] * model.columns + [1] * model.rows,
        np.block([[matrix, distance], [-matrix, distance]])[np.isfinite(sides)],
        sides[np.isfinite(sides)],
        bounds=[*zip(model.lower, model.upper, strict=True), *[(0, None)] * model.rows],
    )
    assert abs(change).sum() == pytest.approx(least.fun)
