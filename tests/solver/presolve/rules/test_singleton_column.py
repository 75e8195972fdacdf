from math import inf

from tests.support.presolving import assert_reduces, program_of


def test_an_implied_free_singleton_takes_its_equation_with_it():
    matrix = [[2, 1, 0], [1, 2, 0], [-1, -1, 2]]
    program = program_of([2, 2, 2], matrix, [3, 3, 4], [inf, inf, 4])
    assert_reduces(program, (2, 2), [1, 1, 3], [1, 1, 1], "BBB LLL")


def test_a_slack_at_its_bound_stands_for_its_row():
    program = program_of([3, 3, 0], [[2, 1, -1], [1, 2, 0]], 3, [3, inf])
    assert_reduces(program, (2, 2), [1, 1, 0], [1, 1], "BBL LL")


def test_a_slack_that_is_off_its_bounds_is_basic():
    matrix = [[2, 1, 0], [1, 2, 0], [1, -1, 1]]
    program = program_of([3, 3, 0], matrix, [3, 3, 2], [inf, inf, 2], upper=[inf, inf, 4])
    assert_reduces(program, (3, 2), [1, 1, 2], [1, 1, 0], "BBB LLL")


def test_a_costless_singleton_widens_its_inequality():
    program = program_of([3, 3, 0], [[2, 1, 1], [1, 2, 0]], [5, 3], [6, inf], upper=[inf, inf, 2])
    assert_reduces(program, (2, 2), [1, 1, 2], [1, 1], "BBU LL")
