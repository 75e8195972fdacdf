"""The routes of the questions, on the real stack."""

import csv
import io
import random

import pytest
from jsonschema import validate

from tests.support.stack import eventually

FURNITURE = {
    "sense": "max",
    "objective": {"tables": 10, "chairs": 15},
    "constraints": [
        {"name": "wood", "terms": {"tables": 2, "chairs": 1}, "op": "<=", "rhs": 1600},
        {"name": "labour", "terms": {"tables": 1, "chairs": 3}, "op": "<=", "rhs": 1200},
    ],
}
ORDER = {"add_constraints": [{"name": "order", "terms": {"chairs": 1}, "op": ">=", "rhs": 500}]}
WOOD = {
    "name": "wood",
    "activity": 1600,
    "rhs": 1600,
    "slack": 0,
    "binding": True,
    "basic": False,
    "shadow_price": 3,
    "rhs_range": [400, 2400],
}


def rounded(value):
    if isinstance(value, dict):
        return {key: rounded(each) for key, each in value.items()}
    if isinstance(value, list):
        return [rounded(each) for each in value]
    return round(value, 8) if isinstance(value, float) else value


def table(http, job):
    reply = http.get(f"/v1/jobs/{job['id']}/sensitivity?format=csv&thorough=true")
    assert reply.headers["content-type"] == "text/csv; charset=utf-8"
    return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"))))


@pytest.fixture
def solved(http):
    def post(body, route="/v1/jobs"):
        reply = http.post(route, params={"wait": 60}, json=body)
        assert reply.status_code == 200, reply.text
        return rounded(reply.json())

    return post


@pytest.fixture
def job(solved):
    return solved(FURNITURE)


@pytest.fixture
def what_if(solved):
    return lambda parent, body: solved(body, f"/v1/jobs/{parent['id']}/what-if")


@pytest.fixture
def ask(http):
    """Every answer is also held against the spec."""
    spec = http.get("/openapi.json").json()

    def get(job, question, status=200, **parameters):
        reply = http.get(f"/v1/jobs/{job['id']}/{question}", params=parameters)
        assert reply.status_code == status, reply.text
        responses = spec["paths"][f"/v1/jobs/{{job_id}}/{question}"]["get"]["responses"]
        schema = responses[str(status)]["content"][reply.headers["content-type"]]["schema"]
        validate(reply.json(), schema | {"components": spec["components"]})
        return rounded(reply.json())

    return get


def test_the_report_has_prices_and_ranges(ask, job):
    report = ask(job, "sensitivity")
    assert (report["objective"], report["degenerate"]) == (9600, False)
    assert report["constraints"][0] == WOOD
    assert [entry["cost_range"] for entry in report["variables"]] == [[5, 30], [5, 30]]


def test_names_narrow_the_report(ask, job):
    report = ask(job, "sensitivity", constraint="wood")
    assert (report["constraints"], report["variables"]) == ([WOOD], [])
    both = ask(job, "sensitivity", variable=["chairs", "tables"])
    assert [entry["name"] for entry in both["variables"]] == ["tables", "chairs"]


@pytest.mark.parametrize(
    ("question", "parameters"),
    [("sensitivity", {}), ("sensitivity", {"thorough": 1}), ("curve", {})],
)
def test_an_unknown_name_is_refused_with_the_likely_one(ask, job, question, parameters):
    problem = ask(job, question, 422, constraint="wod", **parameters)
    assert 'Did you mean "wood"' in problem["detail"]


def test_the_report_comes_as_csv(http, job):
    rows = table(http, job)
    assert [row["name"] for row in rows] == ["", "wood", "labour", "tables", "chairs"]
    figures = [float(rows[1][key]) for key in ("shadow_price", "range_low", "price_down")]
    assert figures == pytest.approx([3, 400, 3])


def test_a_thorough_report_tells_the_two_sides_of_a_price_apart(ask, what_if, job):
    report = ask(what_if(job, {"rhs": {"wood": 2400}}), "sensitivity", thorough=True)
    wood = report["constraints"][0]
    assert (wood["price_up"], wood["price_down"], report["degenerate"]) == (0, 3, True)
    assert (report["unique_optimum"], report["other_optimum"]) == (True, None)


def test_a_second_optimum_comes_as_the_model_came(ask, http, solved):
    job = solved({"c": [-1, -1], "A_ub": [[1, 1]], "b_ub": [4]})
    report = ask(job, "sensitivity", thorough=True)
    assert report["unique_optimum"] is False
    assert sorted([job["result"]["x"], report["other_optimum"]]) == [[0, 4], [4, 0]]
    named = ask(job, "sensitivity", thorough=True, vectors="named")
    assert list(named["other_optimum"]) == ["x1", "x2"]
    column = [float(row["other_optimum"]) for row in table(http, job) if row["kind"] == "variable"]
    assert column == report["other_optimum"]


def test_answers_about_an_integer_model_say_that_the_integers_are_fixed(ask, what_if, job):
    whole = what_if(job, {"variables": {"chairs": {"integer": True}}, "rhs": {"wood": 1601}})
    report = ask(whole, "sensitivity", thorough=True)
    curve = ask(whole, "curve", constraint="wood")
    assert report["unique_optimum"] is None
    for each in (report, curve):
        assert each["integers_fixed"]
        assert "fixed" in each["warnings"][0]


def test_a_curve_runs_over_the_whole_line(ask, job):
    curve = ask(job, "curve", variable="tables")
    pieces = [(piece["from"], piece["to"], piece["slope"]) for piece in curve["pieces"]]
    assert pieces == [(None, 5, 0), (5, 30, 720), (30, None, 800)]
    assert (curve["variable"], curve["current"], curve["below"]) == ("tables", 10, None)


@pytest.mark.parametrize("names", [{}, {"constraint": "wood", "variable": "tables"}])
def test_a_curve_needs_just_one_name(ask, job, names):
    assert "either" in ask(job, "curve", 422, **names)["detail"]


def test_a_conflict_comes_with_a_repair_that_works(ask, what_if, job):
    infeasible = what_if(job, ORDER)
    conflict = ask(infeasible, "conflict")
    assert conflict["constraints"] == ["labour", "order"]
    assert conflict["bounds"] == [{"variable": "tables", "side": "lower"}]
    assert conflict["repair"] == {"total": 100, "changes": {"order": -100}}
    assert list(conflict["certificate"]["y"]) == ["wood", "labour", "order"]
    assert what_if(infeasible, {"rhs": {"order": 400}})["result"]["objective"] == 6000


def test_crossed_bounds_have_no_repair(ask, what_if, job):
    conflict = ask(what_if(job, {"variables": {"tables": {"upper": -1}}}), "conflict")
    assert (conflict["certificate"]["variable"], conflict["repair"]) == ("tables", None)


def test_a_question_that_does_not_fit_names_one_that_does(ask, solved, what_if, job):
    assert "`sensitivity`" in ask(job, "conflict", 409)["detail"]
    assert "`conflict`" in ask(what_if(job, ORDER), "sensitivity", 409)["detail"]
    unbounded = what_if(job, {"remove_constraints": ["wood", "labour"]})
    assert "`explanation`" in ask(unbounded, "curve", 409, variable="tables")["detail"]
    odd = solved({"c": [1, 1], "A_eq": [[2, 2]], "b_eq": [3], "integrality": [1, 1]})
    assert "integrality" in ask(odd, "conflict", 409)["detail"]


def test_steps_follow_the_rule_asked_for(ask, job):
    assert ask(job, "steps")["steps"][0]["entering"] == "chairs"
    steps = ask(job, "steps", pivot_rule="bland")
    assert (steps["steps"][0]["entering"], steps["objective"]) == ("tables", "9600")
    assert steps["warnings"] == []


def test_steps_are_for_small_models(ask, solved):
    assert "60 variables" in ask(solved({"c": [1] * 61}), "steps", 422)["detail"]


def test_a_question_not_yet_answered_is_to_be_asked_again(ask, job):
    assert ask(job, "steps", 202, wait=0)["state"] == "queued"
    assert ask(job, "steps")["status"] == "optimal"


def test_a_what_if_names_its_parent_and_starts_from_its_basis_and_options(what_if, solved):
    parent = solved(FURNITURE | {"options": {"exact": True}})
    child = what_if(parent, {"rhs": {"wood": "4801/3"}})
    stats = child["result"]["stats"]
    assert (child["parent"], child["result"]["exact"]["objective"]) == (parent["id"], "9601")
    assert stats["phase1_iterations"] + stats["phase2_iterations"] == 0


def test_a_faulty_what_if_is_pointed_at_and_makes_no_job(http, job):
    reply = http.post(f"/v1/jobs/{job['id']}/what-if", json={"rhs": {"oak": 1}})
    assert (reply.status_code, reply.json()["errors"][0]["pointer"]) == (422, "/rhs/oak")
    assert http.get("/v1/jobs?limit=1").json()["jobs"][0]["id"] == job["id"]


def test_a_what_if_of_a_what_if_keeps_the_earlier_changes(ask, what_if, job):
    cap = {"name": "cap", "terms": {"tables": 1}, "op": "<=", "rhs": "10/3"}
    child = what_if(job, {"remove_constraints": ["wood"], "add_constraints": [cap]})
    grandchild = what_if(child, {"rhs": {"labour": 10}, "options": {"exact": True}})
    assert grandchild["parent"] == child["id"]
    assert grandchild["result"]["exact"]["x"] == {"tables": "10/3", "chairs": "20/9"}
    prices = [
        (row["name"], row["shadow_price"]) for row in ask(grandchild, "sensitivity")["constraints"]
    ]
    assert prices == [("labour", 5), ("cap", 5)]


def test_an_empty_model_has_answers_too(ask, solved, what_if):
    empty = solved({"objective": {}, "objective_constant": 2})
    report = ask(empty, "sensitivity", thorough=True)
    assert (report["objective"], report["constraints"], report["unique_optimum"]) == (2, [], True)
    assert ask(empty, "steps")["objective"] == "2"
    absurd = what_if(empty, {"add_constraints": [{"terms": {}, "op": ">=", "rhs": 1}]})
    conflict = ask(absurd, "conflict")
    assert (conflict["constraints"], conflict["repair"]["changes"]) == (["c1"], {"c1": -1})


def test_a_form_that_cannot_be_written_is_refused(ask, solved):
    job = solved({"c": [1], "A_ub": [[-1e300]], "b_ub": [1], "bounds": [[1e19, None]]})
    assert "other units" in ask(job, "model", 422, form="standard")["detail"]


def test_cancelling_the_job_stops_its_question_and_keeps_its_result(ask, http, solved, stack):
    # Each entry has a long denominator of its own, so the tableaus take minutes.
    rng = random.Random(0)
    matrix = [
        [f"{rng.getrandbits(400)}/{2**400 + rng.getrandbits(399)}" for _ in range(60)]
        for _ in range(30)
    ]
    job = solved({"c": [-1] * 60, "A_ub": matrix, "b_ub": [1] * 30})
    eventually(lambda: ask(job, "steps", 202, wait=0)["state"] == "running")
    assert http.post(f"/v1/jobs/{job['id']}/cancel").json()["result"]["status"] == "optimal"
    eventually(lambda: stack.has_logged(message="stopped", job=job["id"]))
