"""The graphical method. Marks are read back into the model's coordinates by the axes' ticks."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.documents import FURNITURE, OVERBOOKED, RUNAWAY, row


def drawing(visitor, model):
    visitor.open_job(model)
    panel = visitor.tab("Graph")
    panel.locator("svg").wait_for()
    return panel


def axis(panel, anchor, coordinate, offset):
    """The function from a pixel to the value that the tick labels give it."""
    ticks = panel.locator(f"text[text-anchor={anchor}]:not(.title)").all()
    pixels = [float(tick.get_attribute(coordinate)) - offset for tick in ticks]
    values = [float(tick.text_content().replace(",", "").replace("−", "-")) for tick in ticks]
    return np.poly1d(np.polyfit(pixels, values, 1))


def points(panel, selector):
    across, up = axis(panel, "middle", "x", 0), axis(panel, "end", "y", 4)
    pixels = []
    for mark in panel.locator(f"svg {selector}").all():
        text = mark.get_attribute("points") or ",".join(map(mark.get_attribute, ["cx", "cy"]))
        pixels += [map(float, pair.split(",")) for pair in text.split()]
    return [(round(across(x), 4), round(up(y), 4)) for x, y in pixels]


def test_the_region_the_optimum_its_level_line_and_the_path_are_in_place(visitor):
    panel = drawing(visitor, FURNITURE)
    assert set(points(panel, ".region")) == {(0, 0), (800, 0), (720, 160), (0, 400)}
    assert points(panel, ".point") == [(720, 160)]
    assert [round(10 * x + 15 * y) for x, y in points(panel, ".level")] == [9600, 9600]
    assert points(panel, ".corner") == [(0, 0), (0, 400), (720, 160)]


def test_a_label_stands_by_its_own_line(visitor):
    panel = drawing(visitor, FURNITURE)
    across, up = axis(panel, "middle", "x", 0), axis(panel, "end", "y", 4)
    for constraint in FURNITURE["constraints"]:
        transform = panel.locator(".label", has_text=constraint["name"]).get_attribute("transform")
        x, y, degrees = map(float, re.findall(r"-?[\d.]+", transform))
        a, b = constraint["terms"].values()
        normal = a * across[1], b * up[1]
        pixels_away = abs(a * across(x) + b * up(y) - constraint["rhs"]) / np.hypot(*normal)
        assert pixels_away < 12
        assert np.tan(np.radians(degrees)) == pytest.approx(-normal[0] / normal[1])


def test_among_many_lines_only_those_of_the_proof_are_named(visitor):
    slack = [row(f"shop{i}", "<=", 801 + i, tables=1) for i in range(12)]
    panel = drawing(visitor, FURNITURE | {"constraints": FURNITURE["constraints"] + slack})
    assert panel.locator(".label.good").all_text_contents() == ["wood", "labour"]
    expect(panel.locator(".faded")).to_have_count(12)


def test_an_empty_region_shows_the_constraints_that_conflict(visitor):
    panel = drawing(visitor, OVERBOOKED)
    expect(panel).to_contain_text("The feasible region is empty")
    assert points(panel, ".region") == []
    assert panel.locator(".label.bad").all_text_contents() == ["labour", "orders"]


def test_an_open_region_holds_its_ray(visitor):
    panel = drawing(visitor, RUNAWAY)
    start, end = points(panel, ".ray")
    assert sum(end) > sum(start)
    assert all(x - y <= 1.001 and min(x, y) >= 0 for x, y in [end, *points(panel, ".region")])


def test_an_equation_leaves_a_segment(visitor):
    model = {"objective": {"x": 1, "y": 2}, "constraints": [row("mix", "=", 1, x=3, y=0.1)]}
    assert set(points(drawing(visitor, model), ".region")) == {(0.3333, 0), (0, 10)}


def test_an_integer_model_shows_its_whole_points(visitor):
    model = {"c": [-1, -1], "A_ub": [[2, 3]], "b_ub": [5], "integrality": [1, 1]}
    assert set(points(drawing(visitor, model), ".lattice")) == {
        (x, y) for x in range(3) for y in range(2) if 2 * x + 3 * y <= 5
    }
