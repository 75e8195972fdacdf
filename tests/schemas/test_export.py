import pytest
from hypothesis import given, settings

from schemas.encoding import encode
from schemas.export import dump_model
from tests.support.json_models import model_of, same_model
from tests.support.models import TEXTBOOK, TRICKY, models


def read_back(model):
    return model_of(encode(dump_model(model)))


@pytest.mark.parametrize("case", [*TEXTBOOK.values(), *TRICKY.values()], ids=repr)
def test_a_stored_case_reads_as_the_tests_own_reader_reads_it_and_survives_export(case):
    model = model_of(case.document)
    assert same_model(model, case.model)
    assert same_model(read_back(model), model)
    assert read_back(model).fractions == model.fractions


@settings(derandomize=True, deadline=None, max_examples=50, database=None)
@given(models())
def test_a_model_with_every_kind_of_row_and_bound_survives_export(model):
    assert same_model(read_back(model), model)


def test_export_keeps_the_name_integrality_and_fractions():
    thirds = {"lower": "1/3", "upper": "2/3"}
    document = {
        "name": "thirds",
        "sense": "max",
        "objective": {"x": "1/3"},
        "objective_constant": "1/3",
        "variables": {"x": thirds | {"integer": True}},
        "constraints": [{"name": "r", "terms": {"x": "1/3"}, **thirds}],
    }
    assert dump_model(model_of(document)) == document
