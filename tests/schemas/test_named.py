from dataclasses import replace
from fractions import Fraction
from math import inf, nan

import pytest
from marshmallow import ValidationError

from formats.errors import TooLargeError
from formats.limits import DEFAULT_LIMITS
from schemas.errors import MOST_FAULTS, faults_in
from schemas.named import ConstraintSchema
from solver.model import Place
from tests.support.json_models import FURNITURE, faults_of, model_of, one_row, submission

SIDES = [
    ({"op": "<=", "rhs": 4}, (-inf, 4)),
    ({"op": "≥", "rhs": "4"}, (4, inf)),
    ({"op": "=", "rhs": 4}, (4, 4)),
    ({"op": "==", "rhs": 4}, (4, 4)),
    ({"op": "<=", "rhs": "inf"}, (-inf, inf)),
    ({"lower": 1}, (1, inf)),
    ({"lower": None, "upper": None}, (-inf, inf)),
    ({"lower": 3, "upper": 2}, (3, 2)),
]
FAULTY_ROWS = [
    ({}, "", "no side"),
    ({"op": "<="}, "/rhs", "required"),
    ({"rhs": 1}, "/op", "required"),
    ({"op": "<=", "rhs": 1, "lower": 0}, "", "not both"),
    ({"op": "<", "rhs": 1}, "/op", "<="),
    ({"op": "<=", "rhs": None}, "/rhs", "not null"),
    ({"op": "<=", "rhs": nan}, "/rhs", "NaN"),
    ({"op": "=", "rhs": "inf"}, "/rhs", "at least +infinity"),
    ({"op": "<=", "rhs": -1e30}, "/rhs", "at most −infinity"),
    ({"lower": True}, "/lower", "not true"),
    ({"uper": 1}, "/uper", 'Did you mean "upper"'),
    ({"upper": 1, "name": 7}, "/name", "string"),
    ({"upper": 1, "name": ""}, "/name", "empty"),
    ({"upper": 1, "terms": [1]}, "/terms", "by name"),
    ({"upper": 1, "terms": {"x": "a lot"}}, "/terms/x", "not a number"),
]


def test_the_furniture_model_is_read_whole():
    read = submission(FURNITURE)
    model = read.model
    assert (model.name, model.maximise, read.named, read.warnings) == ("furniture", True, True, ())
    assert list(model.variable_names) == ["tables", "chairs"]
    assert list(model.constraint_names) == ["wood", "labour"]
    assert model.cost.tolist() == [10, 15]
    assert model.matrix.toarray().tolist() == [[2, 1], [1, 3]]
    assert (model.row_lower.tolist(), model.row_upper.tolist()) == ([-inf] * 2, [1600, 1200])
    assert (model.lower.tolist(), model.upper.tolist()) == ([0, 0], [inf, inf])


def test_an_empty_objective_is_a_whole_model():
    model = model_of({"objective": {}})
    assert (model.rows, model.columns, model.maximise) == (0, 0, False)


def test_variables_are_ordered_by_section_and_then_by_first_mention():
    model = model_of(
        {
            "constraints": [{"terms": {"d": 4, "b": 0, "a": 1}, "upper": 1}],
            "objective": {"c": 3, "a": 1},
            "variables": {"b": {"lower": None, "integer": True}, "a": {"upper": 5}},
        }
    )
    assert list(model.variable_names) == ["b", "a", "c", "d"]
    assert model.cost.tolist() == [0, 1, 3, 0]
    assert (model.matrix.toarray().tolist(), model.matrix.nnz) == ([[0, 1, 0, 4]], 2)
    assert (model.lower.tolist(), model.upper.tolist()) == ([-inf, 0, 0, 0], [inf, 5, inf, inf])
    assert model.integer.tolist() == [True, False, False, False]


@pytest.mark.parametrize("sense", ["max", "MAX", "Maximise", "maximize", "min", "Minimize"])
def test_the_sense_is_read_in_any_spelling(sense):
    assert model_of({"objective": {}, "sense": sense}).maximise == sense.lower().startswith("max")


def test_rows_of_every_kind_get_their_sides_in_bulk_as_they_do_alone():
    rows = [{"terms": {"x": 1}, **row} for row, _ in SIDES]
    model, expected = (
        model_of({"objective": {}, "constraints": rows}),
        [sides for _, sides in SIDES],
    )
    assert list(zip(model.row_lower, model.row_upper, strict=True)) == expected
    alone = ConstraintSchema(many=True).load(rows)
    assert [(row["lower"], row["upper"]) for row in alone] == expected


@pytest.mark.parametrize(("row", "pointer", "cause"), FAULTY_ROWS)
def test_a_faulty_row_is_refused_in_bulk_as_it_is_alone(row, pointer, cause):
    in_bulk = faults_of(one_row(**row))[f"/constraints/0{pointer}"]
    assert cause in in_bulk
    with pytest.raises(ValidationError) as alone:
        ConstraintSchema().load(one_row(**row)["constraints"][0])
    assert list(faults_in(alone.value.messages)) == [(in_bulk, pointer)]


@pytest.mark.parametrize(
    ("body", "pointer", "cause"),
    [
        ({}, "/objective", "required"),
        ({"objectve": {}}, "/objectve", 'Did you mean "objective"'),
        ({"objective": {}, "A_ub": [[1]]}, "/A_ub", "no field"),
        ({"objective": [1, 2]}, "/objective", "by name"),
        ({"objective": {"": 1}}, "/objective/", "empty"),
        ({"objective": {}, "sense": "maxx"}, "/sense", 'Did you mean "max"'),
        ({"objective": {}, "variables": ["x"]}, "/variables", "by name"),
        ({"objective": {}, "variables": {"x": [0, 1]}}, "/variables/x", "bounds"),
        ({"objective": {}, "variables": {"x": {"lb": 0}}}, "/variables/x/lb", "lower, upper"),
        ({"objective": {}, "variables": {"x": {"lower": "inf"}}}, "/variables/x/lower", "sign"),
        ({"objective": {}, "variables": {"x": {"integer": 2}}}, "/variables/x/integer", "true or"),
        ({"objective": {}, "constraints": {"a": {}}}, "/constraints", "an array"),
        ({"objective": {}, "constraints": ["x <= 1"]}, "/constraints/0", "an object"),
        ({"objective": {}, "constraints": [{"upper": 1}]}, "/constraints/0/terms", "required"),
    ],
)
def test_a_fault_is_named_at_its_place(body, pointer, cause):
    assert cause in faults_of(body)[pointer]


def test_faults_in_several_places_are_reported_together_but_not_without_end():
    body = one_row(upper="x") | {"objective": {"x": None}, "sense": 1}
    assert set(faults_of(body)) == {"/sense", "/objective/x", "/constraints/0/upper"}
    assert len(faults_of({"objective": {f"x{i}": f"?{i}" for i in range(999)}})) == MOST_FAULTS


def rows_named(*names):
    return {"objective": {}, "constraints": [{"name": n, "terms": {}, "upper": 1} for n in names]}


def test_a_row_without_a_name_is_named_by_its_position():
    assert list(model_of(rows_named(None, "wood", None)).constraint_names) == ["c1", "wood", "c3"]


def test_two_rows_of_one_name_are_refused():
    assert "index 0" in faults_of(rows_named("a", "b", "a"))["/constraints/2/name"]
    assert "no name of its own" in faults_of(rows_named("c2", None))["/constraints/0/name"]


def test_each_fraction_is_kept_at_its_place():
    model = model_of(
        {
            "objective": {"y": "1/3"},
            "objective_constant": "1/7",
            "variables": {"x": {"lower": "1/9", "upper": "1/6"}},
            "constraints": [
                {"terms": {}, "upper": 1},
                {"terms": {"y": "2/3", "x": 1}, "op": "=", "rhs": "5/3"},
            ],
        }
    )
    assert model.fractions == {
        Place("cost", column=1): Fraction(1, 3),
        Place("constant"): Fraction(1, 7),
        Place("lower"): Fraction(1, 9),
        Place("upper"): Fraction(1, 6),
        Place("matrix", 1, 1): Fraction(2, 3),
        Place("row_lower", 1): Fraction(5, 3),
        Place("row_upper", 1): Fraction(5, 3),
    }


@pytest.mark.parametrize(
    ("limit", "size"), [("rows", 2), ("columns", 2), ("nonzeros", 4), ("name_length", 9)]
)
def test_a_model_may_reach_a_limit_but_not_pass_it(limit, size):
    assert model_of(FURNITURE, limits=replace(DEFAULT_LIMITS, **{limit: size})).rows == 2
    faults = faults_of(
        FURNITURE, TooLargeError, limits=replace(DEFAULT_LIMITS, **{limit: size - 1})
    )
    assert all(f"limit is {size - 1}" in message for message in faults.values())
