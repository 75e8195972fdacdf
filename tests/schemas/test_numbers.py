import json
import math
from fractions import Fraction

import pytest

from formats.errors import TooLargeError
from formats.limits import Limits
from schemas.document import FEW_NUMBERS
from solver.model import Place
from tests.support.json_models import faults_of, model_of, refusal_of, same_model


def with_cost(literal):
    return f'{{"objective": {{"x": {literal}}}}}'


@pytest.mark.parametrize(
    ("literal", "value"),
    [
        ('"2.5"', Fraction(5, 2)),
        ('" +1E3 "', 1000),
        ('".5"', Fraction(1, 2)),
        ('"−2"', -2),
        ('"1/4"', Fraction(1, 4)),
        ('"-1.5 / 6"', Fraction(-1, 4)),
        ("0.1", Fraction(1, 10)),
        ("0.30000000000000004", Fraction("0.30000000000000004")),
        ("1000000000000000000000000", 10**24),
        ("0e-350", 0),
    ],
)
def test_a_number_that_a_float_gives_back_needs_no_fraction(literal, value):
    model = model_of(with_cost(literal))
    assert (model.cost[0], model.fractions) == (float(value), {})


@pytest.mark.parametrize(
    "literal",
    ['"1/3"', "0.10000000000000001", "9007199254740993", '"0.12345678901234567890"', "3e-324"],
)
def test_a_number_that_a_float_loses_is_kept_as_a_fraction(literal):
    model, value = model_of(with_cost(literal)), Fraction(literal.strip('"'))
    assert (model.cost[0], model.fractions) == (float(value), {Place("cost"): value})


def test_many_long_numbers_keep_their_digits_when_an_exact_answer_is_asked_for():
    costs = ",".join(["0.10000000000000001"] * (FEW_NUMBERS + 1))
    assert not model_of(f'{{"c": [{costs}]}}').fractions
    for model in (
        model_of(f'{{"c": [{costs}]}}', overrides={"exact": True}),
        model_of(f'{{"c": [{costs}], "options": {{"exact": true}}}}'),
    ):
        assert len(model.fractions) == FEW_NUMBERS + 1


@pytest.mark.parametrize(
    ("literal", "cause"),
    [
        ("NaN", "NaN"),
        ('"nan"', "not a number"),
        ("true", "not true"),
        ("null", "not null"),
        ("[1]", "not an array"),
        ("Infinity", "finite"),
        ('"-inf"', "finite"),
        ("1e309", "finite"),
        ("1" + "0" * 350, "finite"),
        ("1e-350", "too close to zero"),
        ('"1/0"', "divides by zero"),
        ('"1,5"', "Use a point"),
        ('"1_000"', "not a number"),
        ('"٣"', "not a number"),
        ('"1/2/3"', "not a number"),
        ('""', "not a number"),
    ],
)
def test_what_is_no_coefficient_is_refused_at_its_entry(literal, cause):
    assert cause in faults_of(with_cost(literal))["/objective/x"]
    assert cause in faults_of(f'{{"c": [1, "2", {literal}]}}')["/c/2"]


@pytest.mark.parametrize(
    ("lower", "upper"),
    [(None, None), ("-inf", "inf"), ("-Infinity", "+INF"), (-math.inf, math.inf), (-1e20, "1e30")],
)
def test_every_spelling_of_infinity_frees_a_variable(lower, upper):
    named = {"objective": {}, "variables": {"x": {"lower": lower, "upper": upper}}}
    for body in (named, {"c": [0], "bounds": [lower, upper]}):
        model = model_of(json.dumps(body))
        assert (model.lower[0], model.upper[0], model.fractions) == (-math.inf, math.inf, {})


@pytest.mark.parametrize(
    "body",
    [{"c": ["1/3"] * 3}, {"c": [1] * 3, "bounds": [0, "1/3"]}],
    ids=["written out", "one for all"],
)
def test_past_their_limit_fractions_are_rounded_unless_an_exact_answer_needs_them(body):
    roomy, tight = Limits(long_numbers=3), Limits(long_numbers=2)
    kept, rounded = model_of(body, limits=roomy), model_of(body, limits=tight)
    assert list(kept.fractions.values()) == [Fraction(1, 3)] * 3
    assert (same_model(kept, rounded), rounded.fractions) == (True, {})
    refusal = refusal_of(body, TooLargeError, limits=tight, overrides={"exact": True})
    assert "the limit is 2" in str(refusal)
