from math import inf

import numpy as np

from solver.presolve.reduce import presolve
from tests.support.presolving import assert_reduces, program_of


def test_an_implied_free_column_is_solved_for_in_its_equation():
    matrix = [[1, 0, 1], [3, 4, -2], [-1, -1, 1]]
    program = program_of([3, 3, 0], matrix, [4, 1, 1], [inf, inf, 1])
    assert_reduces(program, (2, 2), [1, 1, 3], [1, 1, 1], "BBB LLL")


def with_free_column(pivot, rows, columns):
    """Only the first row is an equation. The first column shares no other row with its columns."""
    random = np.random.default_rng(0)
    matrix = np.zeros((2 + rows, 4 + columns))
    matrix[:2, 4:] = random.uniform(1, 2, (2, columns))
    matrix[2:, :4] = random.uniform(1, 2, (rows, 4))
    matrix[0, 0] = pivot
    lower = np.r_[-inf, np.zeros(3 + columns)]
    return program_of(np.ones(4 + columns), matrix, 1, np.r_[1, np.full(1 + rows, 2)], lower, inf)


def has_free_column(program):
    return np.isinf(program.lower).any()


def test_a_substitution_that_fills_the_matrix_is_not_made():
    assert not has_free_column(presolve(with_free_column(1, 3, 3)).program)
    assert has_free_column(presolve(with_free_column(1, 9, 9)).program)


def test_a_tiny_pivot_is_not_used():
    assert has_free_column(presolve(with_free_column(1e-4, 3, 3)).program)
