import csv
import io

import pytest

from solver.analysis.table import sensitivity_csv


def report(name):
    entry = {"name": name, "value": -1.5, "cost": 2.0, "cost_range": [None, 3.0]}
    summary = {"objective": -3.0, "integers_fixed": False, "warnings": []}
    return summary | {"constraints": [], "variables": [entry]}


def cells(name, delimiter=","):
    text = sensitivity_csv(report(name)).removeprefix("\ufeff")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


@pytest.mark.parametrize("name", ["a", "a,b", 'say "hi"', "two\nlines", "größe", "x-1", "a=b"])
def test_an_ordinary_name_comes_back_as_it_was(name):
    assert cells(name)[2][1] == name


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    "name",
    ["=1+1", "+1", "-1+1", "@SUM(1)", " =1", "\t=1", "\r=1", "a;=1", "a\t=1", 'a;"=1', "a\n=1"],
)
def test_no_name_begins_a_formula_whatever_the_list_separator(name, delimiter):
    texts = {cell.lstrip() for row in cells(name, delimiter) for cell in row} - {"-1.5", "-3.0"}
    assert not [text for text in texts if text.startswith(("=", "+", "-", "@"))]


def test_numbers_stay_numbers_and_an_open_end_is_empty():
    headings, _, row = cells("x")
    entry = dict(zip(headings, row, strict=True))
    assert (entry["value"], entry["range_low"], entry["range_high"]) == ("-1.5", "", "3.0")


def test_a_warning_is_not_lost():
    text = sensitivity_csv(report("x") | {"warnings": ["It was cut short."]})
    assert text.splitlines()[-1].startswith("warning,It was cut short.,")
