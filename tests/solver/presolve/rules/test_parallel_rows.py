from math import inf

from solver.presolve.reduce import presolve
from tests.support.presolving import assert_reduces, program_of


def test_the_tighter_of_two_parallel_rows_gets_the_dual():
    program = program_of([3, 3], [[2, 1], [1, 2], [-6, -3]], [2, 3, -inf], [inf, inf, -9])
    assert_reduces(program, (2, 2), [1, 1], [0, 1, -1 / 3], "BB BLU")


def test_the_looser_of_two_parallel_rows_is_basic():
    program = program_of([3, 3], [[2, 1], [1, 2], [0.2, 0.1]], [3, 3, 0.2])
    assert_reduces(program, (2, 2), [1, 1], [1, 1, 0], "BB LLB")


def test_rows_that_are_only_nearly_parallel_stay():
    program = program_of([3, 3], [[2, 1], [1, 2], [2, 1 + 1e-10]], 3)
    assert presolve(program).program.rows == 3


def test_parallel_rows_that_contradict_each_other_stay():
    program = program_of([1, 1], [[2, -1], [4, -2]], [3, -inf], [inf, 5])
    assert presolve(program).program.rows == 2
