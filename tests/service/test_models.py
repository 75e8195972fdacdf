import pytest

from tests.support.json_models import FURNITURE, model_of
from tests.support.replies import accepted, problem


def fetch(api, model, **query):
    return api.get(accepted(api.post("/v1/jobs", json=model))["links"]["model"], params=query)


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
def test_a_model_comes_back_in_every_format(api, format):
    reply = fetch(api, FURNITURE, format=format)
    model = model_of(reply.content)
    assert (model.maximise, list(model.variable_names)) == (True, ["tables", "chairs"])
    assert model.matrix.toarray().tolist() == [[2, 1], [1, 3]]
    assert reply.headers["Farkas-Renamed"] == "0"


@pytest.mark.parametrize("format", ["mps", "lp"])
def test_names_that_a_format_cannot_hold_are_counted_and_listed(api, format):
    reply = fetch(api, {"objective": {"oak tables": 1, "chairs": 2}}, format=format)
    assert reply.headers["Farkas-Renamed"] == "1"
    assert "oak tables" in reply.text
    assert "oak tables" not in model_of(reply.content).variable_names


def test_the_dual_of_the_furniture_model_prices_its_resources(api):
    dual = fetch(api, FURNITURE, form="dual").json()
    assert (dual["sense"], list(dual["objective"].values())) == ("min", [1600, 1200])
    assert [(row["op"], row["rhs"]) for row in dual["constraints"]] == [(">=", 10), (">=", 15)]


def test_the_standard_form_has_only_equations(api):
    standard = fetch(api, FURNITURE, form="standard").json()
    assert ({row["op"] for row in standard["constraints"]}, len(standard["variables"])) == (
        {"="},
        4,
    )


def test_an_unknown_form_is_told_the_known_ones(api):
    assert "original, standard, dual" in problem(fetch(api, FURNITURE, form="x"), 422)["detail"]
