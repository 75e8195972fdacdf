import numpy as np

from solver.presolve.reduce import presolve
from tests.support.presolving import program_of, solve_through_presolve


def transportation(demand, row_scales=1):
    """Three suppliers of 4 each and three customers: six equations of rank five."""
    matrix = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])
    sides = np.r_[4, 4, 4, demand] * row_scales
    return program_of([1, 5, 7, 6, 2, 9, 8, 4, 3], (matrix.T * row_scales).T, sides, sides, upper=3)


def test_one_balance_of_a_closed_network_goes_and_comes_back_basic():
    program = transportation([2.5, 4.25, 5.25], np.array([1, -2, 0.1, 3, 7, 1]))
    reduced, x, y, basis = solve_through_presolve(program)
    assert reduced.rows == 5
    np.testing.assert_allclose(x, [2.5, 0.25, 1.25, 0, 3, 1, 0, 1, 3], atol=1e-12)
    assert y[basis[9:] == 1].tolist() == [0]


def test_dependent_equations_whose_sides_disagree_stay():
    assert presolve(transportation([3, 4, 6])).program.rows == 6
