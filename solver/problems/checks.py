"""Judge a point that someone claims is optimal.

Any optimal dual is complementary to any optimal point, so the duals of our own solve prove the
claim even where it names another optimum.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from solver.certificate import TOLERANCE
from solver.model import Flags, Model, Vector
from solver.monitor import Budget
from solver.problems.common import labelled, solve_aside
from solver.result import Result, Status

Labelled: TypeAlias = dict[str, float] | list[float]
Side: TypeAlias = Literal["lower", "upper", "integer"]


@dataclass(frozen=True, slots=True)
class Violation:
    side: Side
    value: float
    limit: float
    amount: float
    constraint: str | None = None
    variable: str | None = None


@dataclass(frozen=True, slots=True)
class Verdict:
    """None for `vertex` or `optimal` means that a limit left the question open."""

    feasible: bool
    objective: float
    violations: list[Violation]
    vertex: bool | None
    optimal: bool | None
    y: Labelled | None
    better_point: Labelled | None
    better_objective: float | None


@dataclass(frozen=True, slots=True)
class _Levels:
    """The variables, or the rows' activities, against their bounds."""

    value: Vector
    lower: Vector
    upper: Vector
    allowance: Vector

    def breaches(self) -> Iterator[tuple[int, Side, float]]:
        """The index, side and limit of each bound that is broken."""
        for index in np.flatnonzero(self.lower - self.value > self.allowance).tolist():
            yield index, "lower", float(self.lower[index])
        for index in np.flatnonzero(self.value - self.upper > self.allowance).tolist():
            yield index, "upper", float(self.upper[index])

    @property
    def tight(self) -> Flags:
        return np.minimum(self.value - self.lower, self.upper - self.value) <= self.allowance


@dataclass(frozen=True, slots=True, eq=False)
class Claim:
    x: Vector
    tolerance: float = TOLERANCE
    named: bool = True
    """Whether to answer with vectors by name."""

    def answer(self, model: Model, result: Result, budget: Budget) -> Verdict:
        size = abs(self.x)
        variables = _Levels(self.x, model.lower, model.upper, self.tolerance * (1 + size))
        rows = _Levels(
            np.asarray(model.matrix @ self.x),
            model.row_lower,
            model.row_upper,
            self.tolerance * (1 + np.asarray(abs(model.matrix) @ size)),
        )
        violations = [
            *_violations(rows, model.constraint_names, "constraint"),
            *_violations(variables, model.variable_names, "variable"),
            *([] if budget.options.relax else self._fractional(model)),
        ]
        feasible = not violations
        better = self._better_point(model, result, feasible)
        optimal = _optimal(result) if feasible and better is None else False
        y = result.certificate.y if optimal and result.certificate else None
        return Verdict(
            feasible=feasible,
            objective=model.objective_at(self.x),
            violations=violations,
            vertex=feasible and _is_vertex(model, rows.tight, ~variables.tight, budget),
            optimal=optimal,
            y=self._shown(y, model.constraint_names),
            better_point=self._shown(better, model.variable_names),
            better_objective=None if better is None else model.objective_at(better),
        )

    def _fractional(self, model: Model) -> Iterator[Violation]:
        nearest = np.round(self.x) + 0.0
        for index in np.flatnonzero(model.integer & (abs(self.x - nearest) > self.tolerance)):
            value, whole = float(self.x[index]), float(nearest[index])
            name = model.variable_names[int(index)]
            yield Violation("integer", value, whole, abs(value - whole), variable=name)

    def _better_point(self, model: Model, result: Result, feasible: bool) -> Vector | None:
        """Any feasible point is better than an infeasible one."""
        if result.x is None or result.status is Status.UNPROVEN:
            return None
        cost = model.sign * model.cost
        claimed, ours = float(cost @ self.x), float(cost @ result.x)
        ray = result.certificate.ray if result.certificate else None
        if ray is not None:
            # Whole steps keep the integer variables whole.
            wanted = max(ours - claimed, 0.0) + 1 + abs(claimed)
            further: Vector = result.x + np.ceil(wanted / -(cost @ ray)) * ray
            return further
        if feasible and claimed - ours <= self.tolerance * (1 + abs(claimed)):
            return None
        return result.x

    def _shown(self, vector: Vector | None, names: Sequence[str]) -> Labelled | None:
        if vector is None:
            return None
        return labelled((vector + 0.0).tolist(), names if self.named else None)


def _violations(
    levels: _Levels, names: Sequence[str], kind: Literal["constraint", "variable"]
) -> Iterator[Violation]:
    for index, side, limit in sorted(levels.breaches()):
        value = float(levels.value[index])
        yield Violation(side, value, limit, abs(value - limit), **{kind: names[index]})


def _optimal(result: Result) -> bool | None:
    """The verdict on a feasible point that the solve did not beat."""
    return {Status.OPTIMAL: True, Status.INFEASIBLE: False}.get(result.status)


def _is_vertex(model: Model, tight_rows: Flags, loose: Flags, budget: Budget) -> bool | None:
    """A vertex leaves no direction in which its loose variables keep every tight row tight.

    Over those directions a generic cost is unbounded unless the only one is zero. That makes
    the rank test an LP, which is sparse and minds the units.
    """
    count = int(loose.sum())
    if count == 0 or count > tight_rows.sum():
        return count == 0
    directions = Model.build(
        cost=np.random.default_rng(0).uniform(1, 2, count),
        matrix=model.matrix[:, np.flatnonzero(loose)].tocsr()[np.flatnonzero(tight_rows)],
        row_lower=0,
        row_upper=0,
        lower=-np.inf,
    )
    status = solve_aside(directions, budget).status
    return {Status.OPTIMAL: True, Status.UNBOUNDED: False}.get(status)
