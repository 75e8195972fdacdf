from math import inf

from solver.presolve.reduce import presolve
from tests.support.presolving import assert_reduces, program_of


def test_empty_free_and_slack_rows_come_back_basic():
    matrix = [[2, 1], [1, 2], [0, 0], [5, 1], [1, 3]]
    program = program_of([3, 3], matrix, [3, 3, -1, -inf, -2], [inf, inf, 0, inf, inf])
    assert_reduces(program, (2, 2), [1, 1], [1, 1, 0, 0, 0], "BB LLBBB")


def test_an_empty_row_that_zero_violates_stays():
    reduced = presolve(program_of([1], [[0]], 1)).program
    assert reduced.row_lower.tolist() == [1]
