"""The solve of an integer model: tighten, solve the relaxation, branch, and say what was shown."""

import math
from dataclasses import replace

from solver.certificate import TOLERANCE, unboundedness
from solver.editing import feasibility_model
from solver.integer.cutting import cut
from solver.integer.lattice import whole_ray
from solver.integer.referee import Referee
from solver.integer.solves import Root, Solves
from solver.integer.tightening import tighten
from solver.integer.tree import Tree
from solver.model import Model
from solver.monitor import Budget
from solver.result import Certificate, Kind, Result, Status
from solver.simplex.limits import Outcome

NODE_MEMORY = 256 * 2**20
"""Bytes of open nodes, past which the search goes depth first."""
TRIAL_NODES = 1000
"""A search that ends within these is over before cuts could pay."""

LIMITS = {Outcome.TIME_LIMIT: Status.TIME_LIMIT, Outcome.ITERATION_LIMIT: Status.ITERATION_LIMIT}
NO_INTEGER_POINT = Result(
    Status.INFEASIBLE, certificate=Certificate(Kind.BRANCH_AND_BOUND, verified=True)
)
UNPROVEN = Result(Status.UNPROVEN, certificate=Certificate(Kind.BRANCH_AND_BOUND))


def solve_integer(model: Model, budget: Budget) -> Result:
    """No lower bound may exceed its upper bound. Raises `StoppedError` as `solve` does."""
    solves = Solves(budget)
    result = _search(model, solves)
    if result.status is Status.UNBOUNDED:
        result = _unbounded_or_infeasible(model, solves)
    elif result.status is Status.INFEASIBLE:
        relaxed = solves.run(feasibility_model(model))
        if relaxed.status is Status.INFEASIBLE:
            result = relaxed
    return replace(result, stats=solves.stats)


def _search(model: Model, solves: Solves) -> Result:
    """UNBOUNDED speaks only of the relaxation."""
    core = tighten(model)
    if core is None:
        return NO_INTEGER_POINT
    referee = Referee(model, core, solves)
    root = solves.run(core.model)
    if root.status is not Status.OPTIMAL:
        known = {Status.INFEASIBLE: NO_INTEGER_POINT, Status.UNPROVEN: UNPROVEN}
        return known.get(root.status, Result(root.status))
    tree = _branch_and_bound(referee, Root.of(core.model, root))
    solves.nodes += tree.nodes
    solves.budget.monitor.raise_if_stopped()
    return _conclusion(tree, referee)


def _branch_and_bound(referee: Referee, root: Root) -> Tree:
    """Cuts slow every node down, so they must first outdo a trial search that has none."""
    tree = Tree(referee, root, NODE_MEMORY)
    if tree.run(pause=TRIAL_NODES):
        stronger = cut(root, referee.solves)
        if stronger.bound + root.model.constant > tree.bound:
            referee.solves.nodes += tree.nodes
            tree = Tree(referee, stronger, NODE_MEMORY)
        tree.run()
    return tree


def _conclusion(tree: Tree, referee: Referee) -> Result:
    best, sign = referee.best, referee.original.sign
    if best is None and tree.is_solved:
        return NO_INTEGER_POINT
    result = replace(best or UNPROVEN, bound=sign * tree.bound + 0.0)
    if best is not None:
        gap = tree.gap
        bound = best.objective if gap == 0 else result.bound
        result = replace(result, bound=bound, gap=gap if math.isfinite(gap) else None)
    if tree.is_solved:
        return result
    if limit := LIMITS.get(tree.limit_reached):
        return replace(result, status=limit, certificate=None)
    return replace(result, status=Status.UNPROVEN, certificate=UNPROVEN.certificate)


def _unbounded_or_infeasible(model: Model, solves: Solves) -> Result:
    """With rational data and an unbounded relaxation, one integer point decides (Meyer, 1974)."""
    relaxed = solves.run(model)
    if relaxed.status is not Status.UNBOUNDED:
        return Result(relaxed.status) if relaxed.status in LIMITS.values() else UNPROVEN
    found = _search(replace(feasibility_model(model), integer=model.integer), solves)
    if found.x is None:
        return replace(found, bound=None)
    assert relaxed.certificate is not None
    assert relaxed.certificate.ray is not None
    ray, warnings = whole_ray(relaxed.certificate.ray, model.integer), []
    if ray is None or unboundedness(model, found.x, ray) > TOLERANCE:
        ray = relaxed.certificate.ray
        warnings.append(
            "The ray is the relaxation's: a step along it need not end on whole numbers."
        )
    residual = unboundedness(model, found.x, ray)
    return Result(
        Status.UNBOUNDED if residual <= TOLERANCE else Status.UNPROVEN,
        x=found.x,
        certificate=Certificate(Kind.RAY, residual <= TOLERANCE, residual, ray=ray),
        warnings=tuple(warnings),
    )
