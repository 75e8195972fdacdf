from math import inf

import pytest

from tests.support.files import FURNITURE, SAMPLES, clean, edited, refusal

MPS, LP = SAMPLES["mps"], SAMPLES["lp"]
either_format = pytest.mark.parametrize("file", [MPS, LP], ids=["mps", "lp"])


@either_format
@pytest.mark.parametrize(
    ("old", "new"),
    [
        *[("\n", ending) for ending in ("\r\n", "\r", "\r\r\n", " \t\n", "\u2028", "\f\n")],
        *[(" ", blank) for blank in ("\t", "\u00a0", "\u2009", "\u3000")],
        ("tables", "\u200btables"),
    ],
)
def test_any_line_ending_or_blank_will_do(file, old, new):
    assert clean(edited(file, old, new)) == FURNITURE


@either_format
def test_keywords_may_be_in_lower_case(file):
    assert clean(file.lower()) == FURNITURE


@either_format
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_lines_are_counted_whatever_ends_them(file, ending):
    faulty = edited(file, "1600", "16,0")
    assert refusal(faulty.replace("\n", ending)).line == refusal(faulty).line


@either_format
@pytest.mark.parametrize("dash", "−–—‐‑")
def test_a_dash_in_a_number_is_a_minus(file, dash):
    assert clean(edited(file, "1600", f"{dash}16e{dash}1"))["rows"]["wood"][2] == -1.6


@pytest.mark.parametrize("row", ["−∞ ≤ 2×tables – chairs ≤ 9", "9 ≥ 2·tables–chairs"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_signs_pasted_from_a_document_are_understood(row, encoding):
    file = edited(LP, "2 tables + chairs <= 1600", row).encode(encoding)
    assert clean(file)["rows"]["wood"] == (-inf, {"tables": 2, "chairs": -1}, 9)


@pytest.mark.parametrize("file", [MPS, f"\\* written_by_PuLP *\\\n{LP}"], ids=["mps", "lp"])
@pytest.mark.parametrize("name", ["Paris–Lyon", "y2019–20_m²"])
def test_a_dash_within_a_name_that_a_program_wrote_is_kept(file, name):
    assert clean(file.replace("chairs", name))["objective"] == {"tables": 10, name: 15}


def test_markers_may_have_curly_quotes():
    file = edited(MPS, "COLUMNS\n", "COLUMNS\n M ‘MARKER’ ‘INTORG’\n")
    bounded = edited(file, "ENDATA", "BOUNDS\n PL b tables\n PL b chairs\nENDATA")
    assert clean(bounded) == FURNITURE | {"integer": {"tables", "chairs"}}
