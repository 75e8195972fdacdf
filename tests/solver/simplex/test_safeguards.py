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


@pytest.mark.parametrize("method", [Method.DUAL, Method.PRIMAL])
def test_the_nearest_polynomial_to_a_power_misses_by_chebyshevs_amount(method):
    """On [-1, 1], no polynomial of lower degree comes nearer to t¹² than 2⁻¹¹."""
    t = np.cos(np.pi * np.arange(241) / 240)
    powers, ones = t[:, None] ** np.arange(12), np.ones((len(t), 1))
    matrix = np.block([[powers, -ones], [-powers, -ones]])
    model = Model.build([0] * 12 + [1], matrix, -np.inf, np.r_[t**12, -(t**12)], -np.inf)

    result = solve(model, Options(method=method, iteration_limit=500))

    assert result.objective == pytest.approx(2**-11, rel=1e-7)
