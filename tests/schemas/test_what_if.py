import json
from fractions import Fraction

import numpy as np
import pytest

from schemas.base import load
from schemas.errors import InvalidInputError
from schemas.what_if import WhatIfSchema, read_changes
from solver.analysis.what_if import apply_changes
from solver.model import Model, Place
from solver.result import Result, Status
from tests.support.analysis import INF

MODEL = Model.build(
    [1 / 3, 1],
    [[1, 0], [1, 1], [0, 1], [1, 2], [1, 1]],
    [-INF, 1, 2, 0, -INF],
    [4, INF, 2, 6, INF],
    upper=9,
    variable_names=["x", "y"],
    constraint_names=["most", "least", "equal", "range", "free"],
    fractions={Place("cost"): Fraction(1, 3)},
)
SOLVED = Result(Status.OPTIMAL, x=np.array([0.0, 2.0]))


def changed(body, result=SOLVED):
    loaded = load(WhatIfSchema(), json.dumps(body).encode())
    return apply_changes(MODEL, None, read_changes(loaded, MODEL, result))[0]


def test_a_number_moves_the_right_side_of_each_kind_of_row():
    model = changed({"rhs": {"most": 5, "least": 0, "equal": 3, "range": 7}})
    assert model.row_lower.tolist() == [-INF, 0, 3, 0, -INF]
    assert model.row_upper.tolist() == [5, INF, 3, 7, INF]


def test_an_object_sets_just_the_sides_that_it_names():
    model = changed({"rhs": {"range": {"lower": 1}, "equal": {"upper": None}}})
    assert model.row_lower.tolist() == [-INF, 1, 2, 1, -INF]
    assert model.row_upper.tolist() == [4, INF, INF, 6, INF]


def test_what_is_not_named_stays():
    model = changed({"objective": {"y": 5}, "variables": {"x": {"lower": None, "integer": True}}})
    assert (model.cost.tolist(), model.integer.tolist()) == ([1 / 3, 5], [True, False])
    assert (model.lower.tolist(), model.upper.tolist()) == ([-INF, 0], [9, 9])
    assert model.fractions == MODEL.fractions


def test_fractions_follow_their_numbers():
    model = changed(
        {
            "objective": {"x": 0.25},
            "rhs": {"least": "1/7"},
            "remove_constraints": ["most"],
            "add_constraints": [{"terms": {"y": "2/3"}, "op": "<=", "rhs": "1/9"}],
        }
    )
    assert model.fractions == {
        Place("row_lower", 0): Fraction(1, 7),
        Place("matrix", 4, 1): Fraction(2, 3),
        Place("row_upper", 4): Fraction(1, 9),
    }


def test_a_new_row_may_take_a_removed_name_and_an_unnamed_one_is_numbered():
    rows = [{"name": "most", "terms": {"y": 1}, "upper": 1}, {"terms": {}, "lower": 0}]
    model = changed({"remove_constraints": ["most"], "add_constraints": rows})
    assert list(model.constraint_names) == ["least", "equal", "range", "free", "most", "c7"]
    assert model.matrix.toarray()[-2:].tolist() == [[0, 1], [0, 0]]


@pytest.mark.parametrize(
    ("body", "pointer", "words"),
    [
        ({"rhs": {"mots": 1}}, "/rhs/mots", 'Did you mean "most"'),
        ({"rhs": {"most": "a lot"}}, "/rhs/most", "not a number"),
        ({"rhs": {"most": None}}, "/rhs/most", "null"),
        ({"rhs": {"equal": "inf"}}, "/rhs/equal", "infinity"),
        ({"rhs": {"free": 1}}, "/rhs/free", "no side"),
        ({"rhs": {"range": {"low": 1}}}, "/rhs/range/low", "lower"),
        ({"rhs": [1]}, "/rhs", "an array"),
        ({"rhs": {"most": 1}, "remove_constraints": ["most"]}, "/rhs/most", "also removed"),
        ({"objective": {"z": 1}}, "/objective/z", "It has x and y"),
        ({"variables": {"x": {"upper": True}}}, "/variables/x/upper", "number"),
        ({"remove_constraints": ["most", "gone"]}, "/remove_constraints/1", "no constraint"),
        ({"add_constraints": [{"terms": {"z": 1}, "upper": 1}]}, "/add_constraints/0/terms/z", "z"),
        (
            {"add_constraints": [{"name": "most", "terms": {}, "upper": 1}]},
            "/add_constraints/0/name",
            "has this name",
        ),
    ],
)
def test_a_fault_is_pointed_at(body, pointer, words):
    with pytest.raises(InvalidInputError) as raised:
        changed(body)
    [fault] = raised.value.faults
    assert fault.pointer == pointer
    assert words in fault.message


def test_without_a_point_a_range_has_no_right_side():
    with pytest.raises(InvalidInputError, match="two sides"):
        changed({"rhs": {"range": 1}}, Result(Status.INFEASIBLE))
