from math import inf

from solver.presolve.reduce import presolve
from tests.support.presolving import assert_reduces, program_of

MATRIX = [[2, 1, 0], [1, 2, 0], [2, 0, 1]]


def test_the_eliminated_column_is_basic_between_its_bounds():
    program = program_of([5, 3, 1], MATRIX, [3, 3, 6], [inf, inf, 6], upper=[inf, inf, 5])
    assert_reduces(program, (2, 2), [1, 1, 4], [1, 1, 1], "BBB LLL")


def test_the_eliminated_column_is_nonbasic_when_its_own_bound_stops_the_other():
    program = program_of([5, 3, 1], MATRIX, [3, 3, 6], [inf, inf, 6], upper=[inf, inf, 2])
    assert_reduces(program, (0, 0), [2, 0.5, 2], [0, 1.5, 1.75], "BBU BLL")


def test_only_what_cancels_is_dropped_from_the_matrix():
    def rest_of_first_row(coefficient):
        matrix = [[0.3, coefficient, 1, 2], [1, 0, 2, 1], [1, 0, 1, 3], [1, -3, 0, 0]]
        program = program_of([9, 1, 5, 7], matrix, [3, 4, 5, 0], [inf, inf, inf, 0], upper=50)
        reduced = presolve(program).program
        return reduced.value[reduced.index == 0]

    assert len(rest_of_first_row(-0.9)) == 2
    assert len(rest_of_first_row(-0.9 + 1e-10)) == 3
