from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from solver.analysis import steps as module
from solver.analysis.steps import textbook_steps
from solver.model import Model
from solver.options import PivotRule
from tests.support.analysis import budget, furniture, judge, random_model

BEALE = Model.build(
    [0, 0, 0, -0.75, 20, -0.5, 6],
    [[1, 0, 0, 0.25, -8, -1, 9], [0, 1, 0, 0.5, -12, -0.5, 3], [0, 0, 1, 0, 0, 1, 0]],
    [0, 0, 1],
    [0, 0, 1],
)
KLEE_MINTY = Model.build(
    [4, 2, 1], [[1, 0, 0], [4, 1, 0], [8, 4, 1]], row_upper=[5, 25, 125], maximise=True
)


def run(model, rule=PivotRule.DANTZIG):
    return textbook_steps(model, rule, budget())


def numbers(step):
    return np.array([[Fraction(entry) for entry in row] for row in step.tableau], dtype=object)


@pytest.mark.parametrize("rule", [PivotRule.DANTZIG, PivotRule.BLAND])
@pytest.mark.parametrize("seed", range(100))
def test_the_run_ends_where_highs_does(seed, rule):
    model = random_model(seed)
    record, (status, objective) = run(model, rule), judge(model)
    assert record.status == status
    if record.objective is not None:
        x = np.array([float(Fraction(value)) for value in record.x.values()])
        assert float(Fraction(record.objective)) == pytest.approx(objective)
        assert model.objective_at(x) == pytest.approx(objective)


@pytest.mark.parametrize("seed", range(40))
def test_each_tableau_follows_from_the_last_by_the_pivot_shown(seed):
    record = run(random_model(seed))
    for ending in record.endings:
        phase = [step for step in record.steps if step.phase == ending.phase]
        for before, after in pairwise([*phase, ending]):
            old = numbers(before)
            row, column = before.basis.index(before.leaving), before.columns.index(before.entering)
            expected = old - np.outer(old[:, column], old[row]) / old[row, column]
            expected[row] = old[row] / old[row, column]
            assert (numbers(after) == expected).all()
            assert (expected[:, -1] >= 0).all()


def test_the_first_tableau_is_the_one_a_student_writes():
    first = run(furniture()).steps[0]
    assert first.columns == ["tables", "chairs", "slack_wood", "slack_labour"]
    assert first.tableau == [["2", "1", "1", "0", "1600"], ["1", "3", "0", "1", "1200"]]
    assert (first.phase, first.reduced_costs) == (2, ["10", "15", "0", "0"])
    assert (first.entering, first.leaving) == ("chairs", "slack_labour")
    assert first.ratios == ["1600", "400"]


def test_beales_cycle_is_named_and_left_by_blands_rule():
    record = run(BEALE)
    assert record.cycle == {"first": 0, "length": 6}
    assert record.steps[6].tableau == record.steps[0].tableau
    assert "cycle" in record.steps[6].note
    assert (record.status, record.objective) == ("optimal", "-5/4")
    assert run(BEALE, PivotRule.BLAND).cycle is None


def test_the_klee_minty_cube_is_walked_through_all_eight_corners():
    record = run(KLEE_MINTY)
    assert (len(record.steps), record.objective) == (7, "125")


def test_a_redundant_row_is_removed_after_phase_one():
    record = run(Model.build([2, 1, 1], [[1, 1, 1], [1, -1, 2], [2, 0, 3]], [2, 1, 3], [2, 1, 3]))
    assert len(record.redundant) == 1
    assert [len(ending.tableau) for ending in record.endings] == [3, 2]
    assert record.objective == "2"


def test_substitutions_are_spelled_out():
    model = Model.build([1, 1, -1], lower=[2, -np.inf, -np.inf], upper=[np.inf, np.inf, -1])
    expected = "x1 = 2 + x1_shifted; x2 = x2_plus - x2_minus; x3 = -1 - x3_shifted."
    assert run(model).setup[0].endswith(expected)


def test_a_run_too_long_to_show_still_ends(monkeypatch):
    monkeypatch.setattr(module, "MOST_CHARACTERS", 1)
    record = run(KLEE_MINTY)
    assert (len(record.steps), record.pivots, record.objective) == (1, 7, "125")
    assert "last 6 pivots" in record.warnings[0]


def test_a_run_out_of_time_says_that_it_is_unfinished():
    record = textbook_steps(KLEE_MINTY, PivotRule.DANTZIG, budget(time_limit=0))
    assert (record.status, record.objective) == ("unfinished", None)
