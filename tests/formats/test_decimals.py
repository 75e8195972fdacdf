from fractions import Fraction

from hypothesis import example, given, settings
from hypothesis import strategies as st

from solver.model import Place
from tests.support.files import reading, refusal

DIGITS = st.text("0123456789", min_size=1, max_size=20)
DECIMALS = st.builds("{}.{}e{}".format, DIGITS, DIGITS, st.integers(-270, 270))


def with_cost(number):
    return f"min\n {number} x\nend", f"ROWS\n N o\nCOLUMNS\n x o {number}\nENDATA"


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(DECIMALS.filter(float))
@example("9007199254740993")
@example("1e23")
@example("2.2250738585072011e-308")
@example("3e-324")
@example("1.7976931348623157e308")
def test_a_number_is_its_nearest_double_and_keeps_its_decimal_value(text):
    for file in with_cost(f"-{text}"):
        model = reading(file).model
        assert model.cost[0] == -float(text)
        shortest = Fraction(repr(model.cost.item()))
        assert model.fractions.get(Place("cost"), shortest) == -Fraction(text)


def test_a_number_that_would_become_zero_is_refused():
    for file in with_cost("1e-330"):
        assert "too small for double precision" in refusal(file).message


def test_terms_add_up_exactly():
    model = reading("min\n 1e17 x + 0.25 x\nend").model
    assert model.fractions == {Place("cost"): 10**17 + Fraction(1, 4)}
    assert "beyond double precision" in refusal("min\n 1e308 x + 1e308 x\nend").message


def test_past_their_limit_long_numbers_are_rounded_with_a_warning():
    file = "min\n 0.12345678901234567891 x + 0.22345678901234567891 y\nend"
    assert len(reading(file, long_numbers=2).model.fractions) == 2
    model, warnings = reading(file, long_numbers=1)
    assert not model.fractions
    assert "rounded to double precision" in warnings[0]
