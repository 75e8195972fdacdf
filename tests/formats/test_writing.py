"""What we write, we read back to the same numbers, and HiGHS and glpsol to the same optimum."""

import json
import re
import subprocess
from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats.detection import Format
from formats.writing import write
from solver.model import Model, Place
from tests.support.files import reading
from tests.support.json_models import same_model
from tests.support.models import TEXTBOOK, TRICKY, random_model
from tests.support.peers import highs
from tests.support.writers import quiet_highs

pytestmark = pytest.mark.parametrize("format", [Format.MPS, Format.LP])
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

AWKWARD_NAMES = [
    *("a b", "a_b", "a\tb", "a\nb", "1st", ".5", "e1", "E", "x[1]", "x(1)", "x+y", "x-y", "a:b"),
    *("a<=b", "a\\b", "a/2", "*", "$", "'MARKER'", "RHS", "ENDATA", "objective", "set", "end"),
    *(
        "st",
        "free",
        "inflow",
        "nan",
        "Größe",
        "椅子",
        "机",
        "−1",
        "x" * 255,
        "é" * 200,
        "farkas~row1",
    ),
]
BOUNDS = [-inf, -1e19, -2.5, 0, 0.1, 0.3, 1 / 3, 7, 1e19, inf]
NUMBERS = st.floats(allow_nan=False, allow_infinity=False) | st.sampled_from([0, 1, -1])


@st.composite
def any_model(draw):
    def several(values, count):
        return draw(st.lists(values, min_size=count, max_size=count))

    def sides(count):
        return [several(st.sampled_from(side), count) for side in (BOUNDS[:-1], BOUNDS[1:])]

    rows, columns = draw(st.integers(0, 3)), draw(st.integers(0, 3))
    return Model.build(
        several(NUMBERS, columns),
        np.reshape(several(NUMBERS, rows * columns), (rows, columns)),
        *sides(rows),
        *sides(columns),
        integer=several(st.booleans(), columns),
        constant=draw(NUMBERS),
        maximise=draw(st.booleans()),
    )


def named(names):
    model = random_model(1, len(names), len(names), density=0.2)
    return replace(model, variable_names=names, constraint_names=names, name=names[0])


def solvable_models():
    for seed in range(12):
        model = random_model(seed, rows=seed % 6, columns=7)
        yield replace(model, integer=np.arange(model.columns) < seed % 3 * 3)
    yield named(AWKWARD_NAMES)


@seeded
@given(model=any_model())
def test_we_read_back_the_same_numbers(format, model):
    again, warnings = reading(write(model, format).text)
    assert same_model(again, model)
    assert warnings == ()


def test_we_read_back_each_stored_case(format):
    for case in (TEXTBOOK | TRICKY).values():
        again = reading(write(case.model, format).text).model
        names = {"variable_names": again.variable_names, "constraint_names": again.constraint_names}
        assert same_model(again, replace(case.model, **names))


def test_long_decimals_are_written_in_full(format):
    long = Fraction("0.12345678901234567890123")
    places = [Place(part) for part in ("cost", "matrix", "row_lower", "upper", "constant")]
    near = float(long)
    model = Model.build(
        [near], [[near]], near, 5, 0, near, constant=near, fractions=dict.fromkeys(places, long)
    )
    assert reading(write(model, format).text).model.fractions == model.fractions


@seeded
@given(
    names=st.lists(
        st.sampled_from(AWKWARD_NAMES) | st.text(min_size=1, max_size=4),
        min_size=1,
        max_size=6,
        unique=True,
    )
)
def test_any_name_is_kept_or_else_replaced_and_listed(format, names):
    model = named(names)
    text, variables, constraints = write(model, format)
    renamed = replace(
        model,
        variable_names=[variables.get(name, name) for name in names],
        constraint_names=[constraints.get(name, name) for name in names],
    )
    assert same_model(reading(text).model, renamed)
    listed = re.findall(r'^[*\\] The variable (".*") is written as (.*)$', text, re.MULTILINE)
    assert {json.loads(old): new for old, new in listed} == variables


def test_only_the_names_that_the_format_cannot_hold_are_replaced(format):
    renamed = write(named(["a b", "a_b", "x[1]", "Größe", "1st"]), format).renamed_variables
    in_lp = {"x[1]": "x(1)", "Größe": "Grosse", "1st": "_1st"}
    assert renamed == {"a b": "a_b_2"} | (in_lp if format is Format.LP else {})


def test_highs_reads_the_same_optimum(format, tmp_path):
    for model in solvable_models():
        (path := tmp_path / f"model.{format}").write_text(write(model, format).text, "utf-8")
        peer = quiet_highs()
        peer.setOptionValue("mip_rel_gap", 0)
        peer.readModel(str(path))
        peer.run()
        assert peer.modelStatusToString(peer.getModelStatus()) == "Optimal"
        assert peer.getObjectiveValue() == pytest.approx(highs(model).objective, abs=1e-6)


def test_glpsol_reads_the_same_optimum(format, system_program, tmp_path):
    """glpsol knows no sense in MPS: it refuses OBJSENSE, and has to be given --max."""
    path, solution = tmp_path / "model", tmp_path / "solution"
    for model in solvable_models():
        path.write_text(write(model, format).text.replace("OBJSENSE\n    MAX\n", ""), "utf-8")
        flags = ["--lp"] if format is Format.LP else ["--max"] * model.maximise + ["--freemps"]
        command = [system_program("glpsol"), *flags, path, "-w", solution]
        run = subprocess.run(command, capture_output=True, text=True, errors="replace")
        assert "OPTIMAL" in run.stdout, run.stdout
        objective = re.search(r"^s .* (\S+)$", solution.read_text("utf-8"), re.MULTILINE)[1]
        assert float(objective) == pytest.approx(highs(model).objective, abs=1e-6)
