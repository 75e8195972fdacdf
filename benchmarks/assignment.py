"""Time random assignment problems beside HiGHS, from the LP in memory to its answer.

SciPy's `linear_sum_assignment`, a method made for this one problem, gives the right cost. The exit
status is 1 if ours differs, or is not whole.
"""

import argparse
import math
from functools import partial

import numpy as np
from scipy.optimize import linear_sum_assignment

from benchmarks import contenders
from benchmarks.measuring import best_time, print_heading, print_row
from solver.model import Model, NumberedNames, Vector
from solver.options import Options
from solver.problems.transportation import Transportation
from solver.solve import solve


def assignment(costs: Vector) -> Model:
    size = len(costs)
    origin, destination = np.indices(costs.shape, dtype=np.int32).reshape(2, -1)
    return Transportation(
        suppliers=NumberedNames("worker", size),
        supply=np.ones(size),
        customers=NumberedNames("task", size),
        demand=np.ones(size),
        origin=origin,
        destination=destination,
        cost=costs.ravel(),
        capacity=np.full(costs.size, np.inf),
    ).model()


def kinds_of_cost(size: int) -> dict[str, Vector]:
    random = np.random.default_rng(0)
    workers, tasks = random.random((2, size, 2))
    return {
        "whole, below 1,000": random.integers(1000, size=(size, size)).astype(np.float64),
        "whole, below 10": random.integers(10, size=(size, size)).astype(np.float64),
        "distances": np.linalg.norm(workers[:, None] - tasks, axis=2),
    }


def compare(kind: str, costs: Vector) -> bool:
    """Print one row, and say whether our answer is right."""
    model, least = assignment(costs), costs[linear_sum_assignment(costs)].sum()
    ours, peer = (
        best_time(partial(contender, model, Options()))
        for contender in (contenders.farkas, contenders.highs)
    )
    x = solve(model).x
    right = x is not None and bool((x == x.round()).all()) and math.isclose(model.cost @ x, least)
    cells = [f"{run.seconds:.3f} s, {run.value.iterations:,} pivots" for run in (ours, peer)]
    print_row([kind, *cells, f"{ours.seconds / peer.seconds:.2f}" if right else "wrong"])
    return right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=300, help="workers, and as many tasks")
    size = parser.parse_args().size
    print_heading([f"costs of {size} × {size}", "Farkas", "HiGHS", "ratio"])
    verdicts = [compare(kind, costs) for kind, costs in kinds_of_cost(size).items()]
    return int(not all(verdicts))


if __name__ == "__main__":
    raise SystemExit(main())
