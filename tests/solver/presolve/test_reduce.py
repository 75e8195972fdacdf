from dataclasses import astuple

import numpy as np
import pytest

from benchmarks.generated import KINDS
from solver.model import Model
from solver.monitor import Monitor, StoppedError
from solver.options import Options
from solver.presolve.reduce import presolve
from solver.program import Program
from solver.result import Status
from solver.scaling import Scaling
from solver.solve import solve
from tests.support.models import in_other_units
from tests.support.peers import highs
from tests.support.presolving import (
    assert_optimal,
    basic_solution,
    optimal_basis,
    program_of,
    random_basis,
    restore,
    restore_and_check,
)

INF = np.inf


def bounds_around(random, centre):
    """Free, one-sided, boxed and fixed alike, and often tight at the centre."""
    below, above = random.choice([0, 0, 1, 3, INF, INF], (2, len(centre)))
    return centre - below, centre + above


def with_multiples(random, matrix):
    copied = random.integers(len(matrix), size=random.integers(3))
    return np.vstack([matrix, matrix[copied] * random.choice([-2, -1, 1, 3], (len(copied), 1))])


def reducible_model(random):
    """Small and degenerate. Most are built round an optimum; the rest may have none."""
    shape = random.integers(1, random.choice([5, 9, 16]), 2)
    matrix = random.choice([-3, -2, -1, -1, 1, 1, 2, 0.5], shape)
    matrix *= random.random(shape) < random.uniform(1.5, 4) / shape.max()
    if random.random() < 0.25:
        matrix = np.vstack([matrix, -matrix[: random.integers(2, 6)].sum(axis=0)])
    matrix = with_multiples(random, with_multiples(random, matrix).T).T
    x = random.integers(-2, 4, matrix.shape[1])
    lower, upper = bounds_around(random, x)
    row_lower, row_upper = bounds_around(random, matrix @ x + (random.random() < 0.15))
    if random.random() < 0.25:
        row_lower = row_upper = matrix @ x
    y, reduced_costs = (
        random.integers(3, size=len(low)) * np.isfinite(low)
        - random.integers(3, size=len(high)) * np.isfinite(high)
        for low, high in [(row_lower, row_upper), (lower, upper)]
    )
    cost = matrix.T @ y + reduced_costs
    if random.random() < 0.3:
        cost *= random.choice([-1, 0, 0, 1, 1, 1], len(cost))
    return Model.build(cost, matrix, row_lower, row_upper, lower, upper, constant=2)


def check_random_program(seed):
    random = np.random.default_rng(seed)
    program = Program.of(reducible_model(random))
    unboxed = presolve(program, boxed=False)
    restore_and_check(program, unboxed, random_basis(unboxed.program, random))
    reduction = presolve(program)
    basic_solution(program, restore(reduction, random_basis(reduction.program, random))[2])
    basis = optimal_basis(reduction.program)
    if basis is None:
        assert optimal_basis(program) is None
    else:
        assert_optimal(program, restore_and_check(program, reduction, basis)[2])


@pytest.mark.parametrize("batch", range(6))
def test_any_basis_restores_to_a_valid_one_and_an_optimal_one_to_an_optimal_one(batch):
    for seed in range(100 * batch, 100 * batch + 100):
        check_random_program(seed)


def scaled(program):
    return Scaling.of(program).apply(program)


@pytest.mark.parametrize("batch", range(3))
def test_a_badly_scaled_model_gets_the_answer_of_highs_with_and_without_presolve(batch):
    statuses = set()
    for seed in range(1000 + 100 * batch, 1100 + 100 * batch):
        model = reducible_model(np.random.default_rng(seed))
        statuses.add(check_in_other_units(model, seed))
    assert statuses == {Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED}


def check_in_other_units(model, seed):
    status, objective, _ = highs(model)
    distorted = in_other_units(model, seed)
    for options in Options(), Options(presolve=False):
        result = solve(distorted, options)
        assert (result.status, result.certificate.verified) == (status, True)
        assert result.objective == pytest.approx(objective, abs=1e-9)

    # A solve would mend a bad basis unseen. A basis has no units, so the plain model judges it.
    reduction = presolve(scaled(Program.of(distorted)))
    basis = optimal_basis(scaled(reduction.program))
    assert (basis is not None) == (status == Status.OPTIMAL)
    if basis is not None:
        assert_optimal(Program.of(model), restore(reduction, basis)[2])
    return status


def test_a_stopped_monitor_ends_presolve():
    monitor = Monitor()
    monitor.stop()
    with pytest.raises(StoppedError):
        presolve(program_of([1], [[1]], 1), monitor)


def test_with_no_time_the_program_is_handed_over_whole():
    program = program_of([1, 2], [[1, 0], [1, 1]], [1, 3])
    reduction = presolve(program, seconds=0)
    assert (reduction.program.rows, reduction.program.columns) == (2, 2)
    x, _, _ = restore_and_check(program, reduction, optimal_basis(reduction.program))
    assert x.tolist() == [3, 0]


def test_a_solution_of_the_wrong_length_is_refused():
    reduction = presolve(program_of([1], [[1]], 1))
    with pytest.raises(TypeError, match="array of 0"):
        reduction.restore(np.zeros(1), np.zeros(1), np.zeros(2, np.int8))


def test_the_same_program_reduces_to_the_same_numbers():
    first, second = (presolve(Program.of(KINDS["inventory"](500))).program for _ in range(2))
    np.testing.assert_equal(astuple(first), astuple(second))
