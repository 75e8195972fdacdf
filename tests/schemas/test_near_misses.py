import pytest

from tests.support.json_models import submission


def warnings_for(usual, once):
    terms = dict.fromkeys([*usual, *once], 1)
    body = {"objective": dict.fromkeys(usual, 1), "constraints": [{"terms": terms, "upper": 1}]}
    return submission(body).warnings


@pytest.mark.parametrize(
    ("meant", "slip"),
    [
        ("tables", "tabels"),
        ("tables", "table"),
        ("chairs", "chaira"),
        ("tables", "Tables"),
        ("tables", "tables "),
        ("x", "X"),
        ("x_1", "x1"),
        ("ship_12_7", "shpi_12_7"),
        ("café", "cafe"),
    ],
)
def test_a_name_mentioned_once_that_is_nearly_another_draws_a_warning(meant, slip):
    [warning] = warnings_for([meant, "other"], [slip])
    assert f'"{slip}" is mentioned only once. Did you mean "{meant}"?' in warning


@pytest.mark.parametrize(
    ("usual", "once"),
    [
        ("x", "y"),
        ("x1", "x2"),
        ("x1", "s1"),
        ("flow_10", "flow_1"),
        ("flow_a", "flow_b"),
        ("shipA", "shipB"),
        ("x_1_12", "x_11_2"),
        ("tables", "chairs"),
    ],
)
def test_names_that_differ_on_purpose_draw_none(usual, once):
    assert warnings_for([usual], [once]) == ()


def test_a_name_that_is_mentioned_twice_is_meant():
    assert warnings_for(["tables", "table"], []) == ()


def test_a_slip_that_leaves_both_names_mentioned_once_draws_one_warning():
    [warning] = warnings_for([], ["tables", "tabels"])
    assert 'Did you mean "tables"' in warning


def test_one_slip_is_found_among_many_slacks():
    flows, slacks = ([f"{stem}_{i}" for i in range(30_000)] for stem in ("flow", "slack"))
    [warning] = warnings_for(flows, ["flwo_777", *slacks])
    assert 'Did you mean "flow_777"' in warning
