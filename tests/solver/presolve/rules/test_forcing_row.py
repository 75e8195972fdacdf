from math import inf

from solver.presolve.reduce import presolve
from tests.support.presolving import assert_reduces, optimal_basis, program_of


def test_the_column_that_gains_most_from_a_forcing_row_sets_its_dual():
    program = program_of([-2, -9, 1], [[1, 3, 1]], -inf, 0, upper=5)
    assert_reduces(program, (0, 0), [0, 0, 0], [-3], "LBL U")


def test_a_row_forced_up_to_its_lower_side_has_a_positive_dual():
    program = program_of([4, -1, 1], [[2, -1, 1]], 8, 9, [0, 1, 0], [3, 4, 3])
    assert_reduces(program, (0, 0), [3, 1, 3], [2], "BLU L")


def test_a_forcing_row_that_no_column_presses_is_basic():
    program = program_of([1, 2, 3], [[1, 3, 1]], -inf, 0, upper=5)
    assert_reduces(program, (0, 0), [0, 0, 0], [0], "LLL B")


def test_a_row_forces_nothing_through_a_bound_that_has_just_been_tightened():
    program = program_of([1, 1], [[1, 0], [1, 1]], [-inf, 2], [0.5, inf], upper=1)
    assert optimal_basis(presolve(program).program) is None
