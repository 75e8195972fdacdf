from itertools import combinations, product

import numpy as np
import pytest
from scipy import sparse

from solver.model import Model
from solver.options import Method, Options
from solver.result import Status
from solver.solve import solve


def floating_trusses(copies, seed):
    """Unsupported trusses whose loads do not add up to zero, so no bar forces can hold them.

    The directions have eight digits, so each truss's balance of moments is a sum of rows that
    cancels only to 1e-8: there are tiny pivots everywhere.
    """
    nodes = np.array(list(product(range(5), range(3))))
    bars = np.zeros((105, len(nodes), 2))
    for bar, (here, there) in enumerate(combinations(range(len(nodes)), 2)):
        step = nodes[there] - nodes[here]
        bars[bar, here] = np.round(step / np.hypot(*step), 8)
        bars[bar, there] = -bars[bar, here]
    one = bars.reshape(len(bars), -1).T
    matrix = sparse.block_diag([np.hstack([one, -one])] * copies)
    rng = np.random.default_rng(seed)
    loads = rng.integers(-2, 3, (copies, len(nodes), 2)).astype(float)
    loads[:, 0] -= loads.sum(axis=1)
    loads[-1, 0, 0] += 1e-3
    return Model.build(rng.uniform(1, 2, matrix.shape[1]), matrix, loads.ravel(), loads.ravel())


@pytest.mark.parametrize("method", [Method.DUAL, Method.PRIMAL])
@pytest.mark.parametrize("seed", range(3))
def test_tiny_pivots_everywhere_do_not_keep_a_solve_from_its_proof(method, seed):
    model = floating_trusses(40, seed)

    result = solve(model, Options(method=method, presolve=False, iteration_limit=20 * model.rows))

    assert result.status == Status.INFEASIBLE
