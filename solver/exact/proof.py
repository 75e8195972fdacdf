"""The check of an answer with no tolerance. It shares the model's numbers with the search, and
nothing else: it knows of no basis."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from solver.exact.rational import ZERO, Poll, RationalProgram, dot, over_one_denominator
from solver.result import Status


@dataclass(frozen=True, slots=True)
class Claim:
    """An answer to a `RationalProgram`; x and ray cover the model's own variables."""

    status: Status
    x: Sequence[fmpq] = ()
    y: Sequence[fmpq] = ()
    ray: Sequence[fmpq] = ()


def holds(program: RationalProgram, claim: Claim, poll: Poll) -> bool:
    if claim.status is Status.INFEASIBLE:
        return _contradicts(program, claim.y, poll)
    point = _with_activities(program, claim.x, poll)
    if not _is_feasible(program, point):
        return False
    if claim.status is Status.UNBOUNDED:
        return _improves_for_ever(program, _with_activities(program, claim.ray, poll))
    return _is_optimal(program, point, claim.y, poll)


def _with_activities(program: RationalProgram, x: Sequence[fmpq], poll: Poll) -> list[fmpq]:
    numerators, denominator = over_one_denominator(x, poll)
    activities = [ZERO] * program.rows
    for column, numerator in zip(program.columns[: program.variables], numerators, strict=True):
        poll()
        for row, coefficient in column.items():
            activities[row] += coefficient * numerator
    point = list(x)
    for activity in activities:
        poll()
        point.append(activity / denominator)
    return point


def _is_feasible(program: RationalProgram, point: list[fmpq]) -> bool:
    return all(
        (lower is None or lower <= value) and (upper is None or value <= upper)
        for lower, value, upper in zip(program.lower, point, program.upper, strict=True)
    )


def _is_optimal(program: RationalProgram, point: list[fmpq], y: Sequence[fmpq], poll: Poll) -> bool:
    """Complementary slackness: whatever has a reduced cost stands at the bound that it favours."""
    numerators, denominator = over_one_denominator(y, poll)
    for j, column in enumerate(program.columns):
        poll()
        reduced_cost = program.cost[j] * denominator - dot(column, numerators)
        favoured = program.lower[j] if reduced_cost > 0 else program.upper[j]
        if reduced_cost and (favoured is None or point[j] != favoured):
            return False
    return True


def _contradicts(program: RationalProgram, y: Sequence[fmpq], poll: Poll) -> bool:
    """y·[A, -I] v should be 0, yet is positive for every v within the bounds."""
    numerators, _ = over_one_denominator(y, poll)
    least = ZERO
    for j, column in enumerate(program.columns):
        poll()
        if weight := dot(column, numerators):
            bound = program.lower[j] if weight > 0 else program.upper[j]
            if bound is None:
                return False
            least += weight * bound
    return least > 0


def _improves_for_ever(program: RationalProgram, direction: list[fmpq]) -> bool:
    return program.objective_at(direction) < program.constant and all(
        (lower is None or step >= 0) and (upper is None or step <= 0)
        for lower, step, upper in zip(program.lower, direction, program.upper, strict=True)
    )
