"""Sound models with parts replaced at random: each is refused clearly, or read to a sound model."""

import copy
import json
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats.errors import FormatError
from schemas.encoding import encode
from schemas.errors import InputError
from schemas.export import dump_model
from tests.support.json_models import model_of, same_model

COMMON = {"name": "m", "sense": "max", "objective_constant": "1/3", "options": {"exact": True}}
NAMED = COMMON | {
    "objective": {"tables": 1, "y": "2/3"},
    "variables": {"y": {"lower": None, "upper": 4, "integer": True}},
    "constraints": [
        {"name": "a", "terms": {"tables": 2, "y": 1}, "op": "<=", "rhs": 5},
        {"terms": {"tabels": 0.1}, "lower": 0, "upper": "inf"},
    ],
}
MATRIX = COMMON | {
    "c": [1, 2],
    "A_ub": [[1, "1/3"]],
    "b_ub": [4],
    "A_eq": {"shape": [1, 2], "row": [0, 0, 0], "col": [1, 1, 0], "data": [0.1, "1/7", 3]},
    "b_eq": [1],
    "A": [[1, 0], [0, 1]],
    "row_lower": [None, 0],
    "row_upper": 9,
    "bounds": [[0, None], [-1, 1]],
    "integrality": [0, 1],
}
AWKWARD = [
    *(None, True, 0, 1, -1, 2, 0.5, 10**20, 10**309, 2**31, 1e308, 5e-324, math.inf, math.nan),
    *("", "x", "1", "-inf", "1/3", "1e-330", "=", "_schema", "c2", [], {}, [[]], [None, None]),
]
KEYS = st.sampled_from([*NAMED, *MATRIX, "op", "rhs", "lower", "terms", "_schema", ""])
VALUES = st.recursive(
    st.sampled_from(AWKWARD),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=4,
)


def places(value):
    """Every container with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


@st.composite
def mutants(draw, original):
    document = copy.deepcopy(original)
    for _ in range(draw(st.integers(1, 3))):
        spots = list(places(document))
        container, key = spots[draw(st.integers(0, len(spots) - 1))]
        if draw(st.integers(0, 4)):
            container[key] = copy.deepcopy(draw(VALUES))
        else:
            del container[key]
    return document


def assert_sound(model):
    assert np.isfinite([*model.cost, *model.matrix.data, model.constant]).all()
    assert (np.r_[model.lower, model.row_lower] < np.inf).all()
    assert (np.r_[model.upper, model.row_upper] > -np.inf).all()
    assert model.matrix.shape == (len(model.constraint_names), len(model.variable_names))
    again = model_of(encode(dump_model(model)))
    assert same_model(again, model)
    assert again.fractions == model.fractions


def leads_into(document, pointer):
    """All but its last step, which may be a field that is missing."""
    with suppress(LookupError, TypeError, ValueError):
        for step in pointer.split("/")[1:-1]:
            document = document[int(step) if isinstance(document, list) else step]
        return True
    return False


@pytest.mark.parametrize("original", [NAMED, MATRIX], ids=["named", "matrix"])
@settings(derandomize=True, deadline=None, max_examples=200, database=None)
@given(data=st.data())
def test_a_mutated_model_is_read_soundly_or_refused_at_a_real_place(original, data):
    document = data.draw(mutants(original))
    try:
        model = model_of(json.dumps(document))
    except FormatError as error:
        faults = error.faults if isinstance(error, InputError) else []
    else:
        faults = []
        assert_sound(model)
    assert all(leads_into(document, fault.pointer) for fault in faults)
