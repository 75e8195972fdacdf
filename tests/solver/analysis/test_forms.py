from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from solver.analysis.errors import QuestionError
from solver.analysis.forms import dual_form, standard_form
from solver.editing import assign
from solver.exact.finish import finish_exactly
from solver.model import Model, Place
from solver.result import Result, Status
from tests.support.analysis import INF, budget, furniture, judge, random_model, random_models

SEEDS = range(120)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_dual_has_the_same_optimum_or_the_opposite_failing(seed):
    model = random_model(seed)
    (status, objective), (dual_status, dual_objective) = judge(model), judge(dual_form(model))
    assert dual_objective == pytest.approx(objective)
    assert status is not Status.UNBOUNDED or dual_status is Status.INFEASIBLE


@pytest.mark.parametrize("seed", SEEDS)
def test_the_standard_form_has_equations_nonnegative_variables_and_the_same_answer(seed):
    model = random_model(seed)
    form = standard_form(model)
    assert (form.row_lower == form.row_upper).all()
    assert (form.lower == 0).all()
    assert np.isposinf(form.upper).all()
    assert judge(form) == pytest.approx(judge(model))


@pytest.mark.parametrize("model", random_models(Status.OPTIMAL, 40))
@pytest.mark.parametrize("form", [dual_form, standard_form])
def test_fractions_survive_exactly(model, form):
    """With every number a seventh of what it was, but the matrix, the optimum is a 49th."""
    sevenths = {Place("constant"): Fraction(int(model.constant), 49)}
    for part in ("cost", "lower", "upper", "row_lower", "row_upper"):
        for index, value in enumerate(getattr(model, part)):
            place = Place(part, row=index) if "row" in part else Place(part, column=index)
            if np.isfinite(value):
                sevenths[place] = Fraction(int(value), 7)
    whole, scaled = (
        finish_exactly(each, Result(Status.UNPROVEN), budget()).exact.objective
        for each in (model, form(assign(model, sevenths)))
    )
    assert scaled == whole / 49


def test_the_dual_is_the_textbooks():
    dual = dual_form(furniture())
    assert list(dual.variable_names) == ["y_wood", "y_labour"]
    assert list(dual.constraint_names) == ["tables", "chairs"]
    assert (dual.maximise, dual.cost.tolist()) == (False, [1600, 1200])
    assert (dual.row_lower.tolist(), dual.lower.tolist()) == ([10, 15], [0, 0])


def test_names_say_what_became_of_each_variable_and_row():
    model = Model.build(
        [1, 1, 1, 1], [[1, 1, 1, 1]], 1, 2, lower=[0, -INF, 2, -INF], upper=[5, INF, INF, 0]
    )
    form = standard_form(replace(model, variable_names=["a", "b", "c", "d"]))
    assert list(form.constraint_names) == ["c1_lower", "c1_upper", "a_upper"]
    assert list(form.variable_names) == [
        *("a", "b_plus", "b_minus", "c_shifted", "d_negated"),
        *("surplus_c1_lower", "slack_c1_upper", "slack_a_upper"),
    ]


@pytest.mark.parametrize("form", [dual_form, standard_form])
def test_made_up_names_keep_clear_of_the_users(form):
    model = Model.build(
        [1, 1, 1],
        np.ones((3, 3)),
        [1, -INF, -INF],
        2,
        lower=[-INF, 0, 0],
        upper=[INF, 4, INF],
        variable_names=["x", "x_plus", "slack_r_upper"],
        constraint_names=["r", "r_upper", "x_plus_upper"],
    )
    made = form(model)
    assert len(set(made.variable_names)) == made.columns
    assert len(set(made.constraint_names)) == made.rows


def test_an_integer_model_keeps_its_optimum_in_standard_form():
    model = Model.build([1, -1], [[2, 2]], row_upper=7, lower=[0.5, -INF], integer=True)
    assert judge(standard_form(model)) == (Status.OPTIMAL, -1)


def test_crossed_bounds_stay_infeasible():
    model = Model.build([1], lower=2, upper=1)
    assert judge(standard_form(model))[0] is Status.INFEASIBLE
    assert judge(dual_form(model))[0] is Status.UNBOUNDED


@pytest.mark.parametrize(
    ("form", "model"),
    [
        (dual_form, Model.build([1e20])),
        (standard_form, Model.build([1], [[100]], row_lower=1, lower=1e19)),
        (standard_form, Model.build([1e300], lower=1e19)),
    ],
)
def test_a_form_whose_numbers_would_pass_for_infinite_is_refused(form, model):
    with pytest.raises(QuestionError, match="other units"):
        form(model)
