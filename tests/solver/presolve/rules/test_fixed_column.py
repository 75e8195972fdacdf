from math import inf

import pytest

from tests.support.presolving import assert_reduces, program_of


@pytest.mark.parametrize(("cost", "standings"), [(5, "BBL LL"), (1, "BBU LL")])
def test_a_fixed_column_stands_where_its_reduced_cost_points(cost, standings):
    program = program_of(
        [3, 3, cost], [[2, 1, 1], [1, 2, 3]], [5, 9], inf, [0, 0, 2], [inf, inf, 2]
    )
    assert_reduces(program, (2, 2), [1, 1, 2], [1, 1], standings)
