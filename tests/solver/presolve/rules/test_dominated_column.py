import pytest

from tests.support.presolving import assert_reduces, program_of


@pytest.mark.parametrize("cost", [4, 3])
def test_a_column_that_the_best_duals_cannot_make_pay_is_fixed(cost):
    """The first two columns keep each dual at or below 1.5; the second case is a tie."""
    program = program_of([3, 3, cost], [[2, 1, 1], [1, 2, 1]], 3)
    assert_reduces(program, (2, 2), [1, 1, 0], [1, 1], "BBL LL")
