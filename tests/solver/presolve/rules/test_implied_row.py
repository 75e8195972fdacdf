from math import inf

from tests.support.presolving import assert_reduces, program_of


def test_a_row_that_bounds_from_other_rows_make_redundant_is_basic():
    """The first two rows keep each column at or below 1.5."""
    program = program_of([-3, -3], [[2, 1], [1, 2], [1, 1]], -inf, 3)
    assert_reduces(program, (2, 2), [1, 1], [-1, -1, 0], "BB UUB")
