import pytest

from formats.errors import TooLargeError
from tests.support.files import FURNITURE, SAMPLES, contents, reading, refusal


@pytest.mark.parametrize("format", ["mps", "lp"])
@pytest.mark.parametrize(
    ("limit", "needed", "words"),
    [
        ("rows", 2, "number of rows"),
        ("columns", 2, "number of variables"),
        ("nonzeros", 4, "number of nonzeros"),
        ("name_length", 6, "length of this name"),
        ("number_digits", 4, "number's digits"),
        ("number_exponent", 3, "number's exponent"),
    ],
)
def test_a_limit_may_be_reached_but_not_passed(format, limit, needed, words):
    file = SAMPLES[format].replace("1200", "1.2e3")
    assert contents(reading(file, **{limit: needed}).model) == FURNITURE
    error = refusal(file, TooLargeError, **{limit: needed - 1})
    assert f"{words} is past the limit of {needed - 1}" in error.message
    assert error.line


def test_a_name_is_measured_in_characters():
    assert reading("min\n 椅子\nend", name_length=2).model.variable_names == ["椅子"]


@pytest.mark.parametrize("number", ["9" * 10**6, "1e" + "9" * 10**6], ids=["digits", "exponent"])
def test_an_endless_number_is_refused(number):
    refusal(SAMPLES["lp"].replace("1200", number), TooLargeError)


def test_a_message_quotes_only_the_start_of_an_endless_word():
    assert len(refusal(SAMPLES["mps"].replace("1200", "x" * 10**6)).message) < 200
