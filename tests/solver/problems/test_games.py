from fractions import Fraction

import numpy as np
import pytest

from solver.monitor import Budget, Monitor, StoppedError
from solver.options import Options
from solver.problems.dominance import iterated_dominance
from solver.problems.games import Dominated, Game, SaddlePoint
from tests.support.problems import answer_to


def play(payoff, **options):
    return answer_to(Game(np.array(payoff, dtype=float)), **options)


@pytest.mark.parametrize(
    ("payoff", "value", "row", "column"),
    [
        ([[-2, 2], [4, -3]], "2/11", ["7/11", "4/11"], ["5/11", "6/11"]),
        (
            [[-1, 0, 1], [1, -1, 0], [-1, 3, -1]],
            "1/15",
            ["4/15", "8/15", "1/5"],
            ["1/3", "4/15", "2/5"],
        ),
        ([[-7]], "-7", ["1"], ["1"]),
    ],
)
def test_a_game_has_its_textbook_value_and_strategies(payoff, value, row, column):
    answer = play(payoff, exact=True)
    assert answer.exact.value == Fraction(value)
    assert answer.exact.row_strategy == [Fraction(p) for p in row]
    assert answer.exact.column_strategy == [Fraction(q) for q in column]
    assert answer.value == pytest.approx(Fraction(value))
    assert answer.row_strategy == pytest.approx(answer.exact.row_strategy)
    assert answer.column_strategy == pytest.approx(answer.exact.column_strategy)


@pytest.mark.parametrize("common", [1e4, -1e9, 1e11, 1e15])
def test_an_amount_added_to_every_payoff_changes_only_the_value(common):
    answer = play(np.array([[-1, 0, 1], [1, -1, 0], [-1, 3, -1]]) + common)
    assert answer.value == pytest.approx(common + 1 / 15, rel=1e-15)
    assert answer.row_strategy == pytest.approx([4 / 15, 8 / 15, 1 / 5])
    assert answer.column_strategy == pytest.approx([1 / 3, 4 / 15, 2 / 5])


def test_a_payoff_of_a_third_is_exactly_a_third():
    game = Game(np.array([[0, 1 / 3, 5], [1, 0, 5]]), exact_payoff={1: Fraction(1, 3)})
    assert answer_to(game, exact=True).exact.value == Fraction(1, 4)


def test_a_saddle_point_is_found_and_played():
    answer = play([[-5, 3, 1, 20], [5, 5, 4, 6], [-4, 6, 0, -5]])
    assert answer.saddle_points == [SaddlePoint("r2", "c3")]
    assert answer.value == pytest.approx(4)
    assert answer.row_strategy == pytest.approx([0, 1, 0])


def test_named_actions_key_the_strategies():
    game = Game(np.array([[1.0, -1], [-1, 1]]), ["heads", "value"], ["total", "tails"])
    answer = answer_to(game)
    assert answer.row_strategy == pytest.approx({"heads": 0.5, "value": 0.5})
    assert answer.column_strategy == pytest.approx({"total": 0.5, "tails": 0.5})
    assert answer.saddle_points == answer.dominated == []


@pytest.mark.parametrize("seed", range(30))
def test_each_strategy_guarantees_the_value_in_any_units(seed):
    random = np.random.default_rng(seed)
    unit = 10.0 ** random.integers(-9, 10)
    payoff = unit * (random.integers(-9, 10, random.integers(1, 12, 2)) + random.integers(-20, 20))
    answer = play(payoff)
    assert sum(answer.row_strategy) == pytest.approx(1)
    assert sum(answer.column_strategy) == pytest.approx(1)
    assert (answer.row_strategy @ payoff).min() == pytest.approx(answer.value, abs=1e-9 * unit)
    assert (payoff @ answer.column_strategy).max() == pytest.approx(answer.value, abs=1e-9 * unit)


def test_one_removal_opens_the_next_and_strict_ones_come_first():
    assert play([[3, 2, 9], [1, 2, 10], [0, 0, 0]]).dominated == [
        Dominated("row", "r3", "r1", strictly=True),
        Dominated("column", "c3", "c1", strictly=True),
        Dominated("row", "r2", "r1", strictly=False),
        Dominated("column", "c1", "c2", strictly=True),
    ]


@pytest.mark.parametrize("seed", range(40))
def test_every_removal_is_justified_and_none_is_missed(seed):
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, 14, 2)
    payoff = random.integers(3, size=(rows, columns)) + random.integers(3, size=(rows, 1))
    gains, left = (payoff, -payoff.T), [list(range(rows)), list(range(columns))]

    def lead(player, action, by):
        return (gains[player][by] - gains[player][action])[left[1 - player]]

    for player, action, by, strictly in iterated_dominance(payoff, Budget(Options())):
        margin = lead(player, action, by)
        assert by in left[player]
        assert margin.min() >= 0 < margin.max()
        assert strictly == (margin.min() > 0)
        left[player].remove(action)
    margins = [lead(player, a, b) for player in (0, 1) for a in left[player] for b in left[player]]
    assert not any(margin.min() >= 0 < margin.max() for margin in margins)


def test_the_search_for_dominated_actions_obeys_the_limits():
    with pytest.raises(TimeoutError):
        list(iterated_dominance(np.eye(2), Budget(Options(time_limit=0))))
    monitor = Monitor()
    monitor.stop()
    with pytest.raises(StoppedError):
        list(iterated_dominance(np.eye(2), Budget(Options(), monitor)))


def test_a_solve_that_a_limit_ends_has_no_answer():
    assert play(np.random.default_rng(0).normal(size=(20, 20)), iteration_limit=1) is None
