from dataclasses import replace

import pytest

from formats.detection import Format
from formats.errors import TooLargeError, UnreadableError
from formats.limits import DEFAULT_LIMITS
from tests.support.json_models import faults_of, model_of, refusal_of


@pytest.mark.parametrize(
    ("text", "line", "mend"),
    [
        ('{\n"objective": {"x": 1,}\n}', 2, "Remove the comma"),
        ("{'objective': {}}", 1, "double quotes"),
        ("{“objective”: {}}", 1, "straight double quotes"),
        ('{\n\n// costs\n"objective": {}}', 3, "no comments"),
        ('{"objective": {}, "options": {"exact": True}}', 1, "true, false and null"),
        ('{"objective": {"x": 1/3}}', 1, 'in quotes: "1/3"'),
        ('{"objective": {"x": −3}}', 1, "hyphen"),
        ('{"objective": {"x": .5}}', 1, "expected a value"),
        ('{"objective":\n{"x": 1}', 2, "cut short"),
        ('{"objective": {"x": 1 "y": 2}}', 1, "a comma"),
        ('{"objective": {}}\n{"objective": {}}', 2, "the end of the text"),
        ('{"name": "C:\\models"}', 1, "an escape"),
        ('{"name": "\\ud800"}', 1, "an escape"),
    ],
)
def test_broken_json_is_refused_with_its_line_and_a_mend(text, line, mend):
    error = refusal_of(text, UnreadableError)
    assert error.line == line
    assert mend in error.message


def test_a_repeated_key_is_refused_and_not_overwritten():
    faults = faults_of('{"objective": {"a/b": 1, "a/b": 2}}')
    assert "twice" in faults["/objective/a~1b"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_json_is_read_in_any_encoding_that_windows_saves(encoding):
    assert list(model_of('{"objective": {"café": 1}}'.encode(encoding)).variable_names) == ["café"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[" * 1_000_000, "nested"),
        ('{"objective": {"x": 0.' + "1" * 1_000_000 + "}}", "400 digits"),
        ('{"objective": {"x": 1e' + "9" * 1000 + "}}", "exponent"),
        ('{"objective": {"x": "1e999999999"}}', "exponent"),
        ('{"objective": {"x": "1/' + "7" * 1_000_000 + '"}}', "400 digits"),
        ('{"objective": {"' + "x" * 1_000_000 + '": 1}}', "limit is 255"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_past_a_limit_is_refused_briefly(text, cause):
    error = refusal_of(text, TooLargeError)
    assert cause in error.message
    assert len(error.message) < 2000


def test_more_values_than_any_allowed_model_has_are_refused_before_they_are_scanned():
    limits = replace(DEFAULT_LIMITS, rows=1, columns=1, nonzeros=1)
    assert "values" in refusal_of("[" + "0," * 2000, TooLargeError, limits=limits).message


@pytest.mark.parametrize("text", ["[]", "7", "null", '"model"'])
def test_a_model_must_be_an_object(text):
    assert "Expected an object" in faults_of(text, format=Format.JSON)[""]
