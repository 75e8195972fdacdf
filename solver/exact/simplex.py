"""The simplex method in rationals, for the few pivots that floating point leaves undone.

Phase one is a dual simplex on costs bent until the basis is optimal for them, so that a nearly
optimal basis stays so. Phase two is a primal simplex on the true costs. Either falls back on
Bland's rule while it makes no progress, and so ends.
"""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from solver.exact.proof import Claim
from solver.exact.rational import ONE, ZERO, Sparse
from solver.exact.vertex import Vertex
from solver.result import Status

PATIENCE = 30
"""Pivots in a row without progress before Bland's rule takes over."""


class Block(NamedTuple):
    """A candidate of a ratio test; the least wins, and among equals the lowest index."""

    ratio: fmpq
    variable: int


def find_feasible(vertex: Vertex, count_pivot: Callable[[], None]) -> Claim | None:
    """Pivot to a feasible vertex, or prove that there is none."""
    if not _violations(vertex):
        return None
    reduced_costs = _bent_reduced_costs(vertex)
    stalled = 0
    while violations := _violations(vertex):
        leaving = _choose(violations, stalled)
        excess = violations[leaving]
        # The sign makes `rates` say how fast each nonbasic variable lessens the violation.
        y = vertex.factor.solve_transposed(
            {vertex.basic.index(leaving): -ONE if excess > 0 else ONE}
        )
        rates = vertex.price(y, with_costs=False)
        blocks = [
            Block(reduced_costs.get(j, ZERO) / rate, j)
            for j, rate in rates.items()
            if vertex.can_move(j, rate)
        ]
        if not blocks:
            return Claim(Status.INFEASIBLE, y=y)
        count_pivot()
        ratio, entering = min(blocks)
        direction = vertex.complete({entering: ONE})
        if ratio:
            for j, rate in rates.items():
                vertex.poll()
                reduced_costs[j] = reduced_costs.get(j, ZERO) - ratio * rate
        reduced_costs[leaving] = -ratio * rates[entering] / direction[leaving]
        vertex.move(direction, -excess / direction[leaving])
        vertex.exchange(entering, leaving, direction)
        stalled = 0 if ratio else stalled + 1
    return None


def optimise(vertex: Vertex, count_pivot: Callable[[], None]) -> Claim:
    """Pivot from a feasible vertex to an optimal one, or to a ray."""
    variables = vertex.program.variables
    stalled = 0
    while True:
        y = vertex.duals()
        reduced_costs = vertex.price(y, with_costs=True)
        improving = {j: cost for j, cost in reduced_costs.items() if vertex.can_move(j, -cost)}
        if not improving:
            return Claim(Status.OPTIMAL, x=vertex.values[:variables], y=y)
        entering = _choose(improving, stalled)
        direction = vertex.complete({entering: ONE if improving[entering] < 0 else -ONE})
        block = _first_block(vertex, direction)
        if block is None:
            return Claim(Status.UNBOUNDED, x=vertex.values[:variables], ray=direction[:variables])
        count_pivot()
        vertex.move(direction, block.ratio)
        if block.variable != entering:
            vertex.exchange(entering, block.variable, direction)
        stalled = 0 if block.ratio else stalled + 1


def _violations(vertex: Vertex) -> Sparse:
    return {j: excess for j in vertex.basic if (excess := vertex.excess(j))}


def _bent_reduced_costs(vertex: Vertex) -> Sparse:
    """The reduced costs, with those that would improve the objective turned round or cleared."""
    bent = {}
    for j, cost in vertex.price(vertex.duals(), with_costs=True).items():
        if not vertex.can_move(j, -cost):
            bent[j] = cost
        elif not vertex.can_move(j, cost):
            bent[j] = -cost
    return bent


def _choose(candidates: Sparse, stalled: int) -> int:
    if stalled >= PATIENCE:
        return min(candidates)
    return max(candidates, key=lambda j: abs(candidates[j]))


def _first_block(vertex: Vertex, direction: list[fmpq]) -> Block | None:
    blocks = []
    for j, rate in enumerate(direction):
        if rate and (bound := vertex.bound_ahead(j, rate)) is not None:
            vertex.poll()
            blocks.append(Block((bound - vertex.values[j]) / rate, j))
    return min(blocks, default=None)
