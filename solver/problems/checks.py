"""Judge a point that someone claims is optimal.

Any optimal dual is complementary to any optimal point, so the duals of our own solve prove the
claim even where it names another optimum.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from solver.certificate import TOLERANCE
from solver.model import Flags, Matrix, Model, Vector
from solver.monitor import Budget
from solver.problems.common import ROUNDING, labelled, solve_aside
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
        integer = model.integer & (not budget.options.relax)
        # A value that counts as whole is made so, which leaves a big M no error to multiply.
        whole = integer & (abs(self.x - np.round(self.x)) <= self.tolerance)
        x = np.where(whole, np.round(self.x) + 0.0, self.x)
        leeway = np.where(whole, 0.0, self.tolerance) * (1 + abs(x))
        variables = _Levels(x, model.lower, model.upper, leeway + ROUNDING * abs(x))
        allowance = self._allowance(abs(model.matrix), x, whole)
        rows = _Levels(np.asarray(model.matrix @ x), model.row_lower, model.row_upper, allowance)
        violations = [
            *_violations(rows, model.constraint_names, "constraint"),
            *_violations(variables, model.variable_names, "variable"),
            *_fractions(x, integer & ~whole, model.variable_names),
        ]
        feasible = not violations
        cost = model.sign * float(model.cost @ x)
        to_beat = cost - self.tolerance * (abs(cost) + min(float(abs(model.cost).sum()), 1))
        better = _better_point(model, result, to_beat if feasible else None)
        optimal = _optimal(model, result, to_beat) if feasible and better is None else False
        y = result.certificate.y if optimal and result.certificate else None
        return Verdict(
            feasible=feasible,
            objective=model.objective_at(x),
            violations=violations,
            vertex=feasible and _is_vertex(model, rows.tight, ~variables.tight, budget),
            optimal=optimal,
            y=self._shown(y, model.constraint_names),
            better_point=self._shown(better, model.variable_names),
            better_objective=None if better is None else model.objective_at(better),
        )

    def _allowance(self, magnitudes: Matrix, x: Vector, whole: Flags) -> Vector:
        """For each row. The 1 shrinks with a row in small units, so that those hide nothing."""
        one = np.minimum(np.asarray(magnitudes.sum(axis=1)), 1)
        size = np.asarray(magnitudes @ (abs(x) * ~whole)) + one
        return np.asarray(self.tolerance * size + ROUNDING * (magnitudes @ abs(x)))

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


def _fractions(x: Vector, fractional: Flags, names: Sequence[str]) -> Iterator[Violation]:
    for index in np.flatnonzero(fractional).tolist():
        value, nearest = float(x[index]), float(round(x[index]))
        yield Violation("integer", value, nearest, abs(value - nearest), variable=names[index])


def _better_point(model: Model, result: Result, to_beat: float | None) -> Vector | None:
    """`to_beat` is a cost to minimise, with no constant; None if any feasible point will do."""
    if result.x is None or result.status is Status.UNPROVEN:
        return None
    cost = model.sign * model.cost
    if to_beat is None or cost @ result.x < to_beat:
        return result.x
    if result.certificate is None or (ray := result.certificate.ray) is None:
        return None
    # Whole steps keep the integer variables whole.
    wanted = cost @ result.x - to_beat + 1 + abs(to_beat)
    further: Vector = result.x + np.ceil(wanted / -(cost @ ray)) * ray
    return further


def _optimal(model: Model, result: Result, to_beat: float) -> bool | None:
    """The verdict on a feasible point that the solve did not beat."""
    if result.bound is not None:  # a search may have stopped short of closing its gap
        return model.sign * result.bound >= to_beat + model.sign * model.constant or None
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
