"""The optimal value as one right side or one cost runs over the whole line.

This is the parametric simplex method. For one basis, every margin (a distance to a bound, or a
reduced cost) is a line in the parameter t, and a piece of the curve ends where the first of them
reaches zero. There a small LP (see `local`) finds the basis of the next piece, which settles
ties and degeneracy. Each piece is computed afresh from its basis, so errors do not add up.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from solver.analysis.local import cone, face, pressure, solve_within
from solver.analysis.right_side import right_side, unit_motion
from solver.analysis.vertex import Estimate, Vertex, all_bounds
from solver.model import Flags, Model, Vector
from solver.monitor import Budget
from solver.result import Basis, Standing, Status

Beyond: TypeAlias = Literal["infeasible", "unbounded", "unknown"] | None


@dataclass(frozen=True, slots=True)
class Piece:
    """From start to end, either of which may be infinite, the optimum is intercept + slope·t."""

    start: float
    end: float
    slope: float
    intercept: float
    slope_noise: float = 0.0


@dataclass(frozen=True, slots=True)
class Curve:
    current: float
    pieces: list[Piece]
    below: Beyond
    above: Beyond


class Lines(NamedTuple):
    """intercept + slope·t, entry by entry."""

    intercept: Estimate
    slope: Estimate

    def spent_at(self, t: float) -> Flags:
        noise = self.intercept.noise + abs(t) * self.slope.noise
        return self.intercept.value + t * self.slope.value <= noise

    def first_zero(self, among: Flags, way: int) -> float:
        """Where the first of those that shrink as t goes this way reaches zero."""
        intercept, slope = self.intercept.cleaned(), self.slope.cleaned()
        shrinking = among & (way * slope < 0)
        zeros = -intercept[shrinking] / slope[shrinking]
        return way * float(np.min(way * zeros, initial=np.inf)) + 0.0


class _Parameter(ABC):
    """One number of a model, free to move."""

    model: Model
    current: float
    limit: Status
    """How the model fares past the end of the curve."""

    @abstractmethod
    def survey(self, basis: Basis) -> tuple[Lines, Piece]:
        """The margins that keep the basis optimal, and its objective as an endless piece."""

    @abstractmethod
    def turn(self, basis: Basis, spent: Flags, way: int, budget: Budget) -> Basis | Status:
        """A basis whose spent margins do not shrink as t goes this way, or why there is none."""

    def _piece(self, slope: Estimate, intercept: Estimate) -> Piece:
        """From estimates of one number each."""
        at_zero = Estimate(intercept.value + self.model.constant, intercept.noise).cleaned()
        return Piece(-np.inf, np.inf, float(slope.cleaned()), float(at_zero), float(slope.noise))


class _RightSide(_Parameter):
    limit = Status.INFEASIBLE

    def __init__(self, model: Model, row: int, basis: Basis, x: Vector) -> None:
        sides = right_side(model, row, basis, np.asarray(model.matrix @ x))
        self.model, self.current = model, float(getattr(model, sides[0])[row])
        self.motion = unit_motion(model, row, sides)
        self.bounds_at_zero = np.where(self.motion, 0.0, np.concatenate(all_bounds(model)))

    def survey(self, basis: Basis) -> tuple[Lines, Piece]:
        vertex = Vertex(self.model, basis)
        at_zero, base = self._margins_and_objective(vertex, self.bounds_at_zero)
        rates, slope = self._margins_and_objective(vertex, self.motion)
        return Lines(at_zero, rates), self._piece(slope, base)

    def _margins_and_objective(self, vertex: Vertex, bounds: Vector) -> tuple[Estimate, Estimate]:
        lower, upper = bounds.reshape(2, -1)
        values = vertex.values(vertex.resting(lower, upper))
        margins = np.concatenate([values.value - lower, upper - values.value])
        return Estimate(margins, np.tile(values.noise, 2)), _total(self.model.cost, values)

    def turn(self, basis: Basis, spent: Flags, way: int, budget: Budget) -> Basis | Status:
        moved = solve_within(cone(self.model, spent, way * self.motion), budget, basis)
        return (
            moved.basis
            if moved.status is Status.OPTIMAL and moved.basis is not None
            else moved.status
        )


class _Cost(_Parameter):
    limit = Status.UNBOUNDED

    def __init__(self, model: Model, column: int) -> None:
        self.model, self.current = model, float(model.cost[column])
        self.motion = (np.arange(model.columns) == column).astype(np.float64)
        self.cost_at_zero = np.where(self.motion, 0.0, model.cost)
        self.lower, self.upper = all_bounds(model)

    def survey(self, basis: Basis) -> tuple[Lines, Piece]:
        vertex = Vertex(self.model, basis)
        margins = Lines(
            self._margins(vertex, self.cost_at_zero), self._margins(vertex, self.motion)
        )
        margins.intercept.value[self.lower == self.upper] = np.inf
        values = vertex.values(vertex.resting(self.lower, self.upper))
        return margins, self._piece(_total(self.motion, values), _total(self.cost_at_zero, values))

    def _margins(self, vertex: Vertex, cost: Vector) -> Estimate:
        reduced_costs, noise = vertex.reduced_costs(self.model.sign * cost)
        return Estimate(pressure(vertex.basis) * reduced_costs, noise)

    def turn(self, basis: Basis, spent: Flags, way: int, budget: Budget) -> Basis | Status:
        optima = face(self.model, basis, ~spent, way * self.model.sign * self.motion)
        moved = solve_within(optima, budget, basis)
        if moved.status is not Status.OPTIMAL or moved.basis is None:
            return moved.status
        # The face fixes a held variable, and so forgets at which of its bounds that is.
        stayed = ~spent & (basis != Standing.BASIC) & (moved.basis != Standing.BASIC)
        return np.where(stayed, basis, moved.basis)


def right_side_curve(model: Model, basis: Basis, x: Vector, row: int, budget: Budget) -> Curve:
    """The row must have a finite side. That of a range stops at the other side."""
    return _trace(_RightSide(model, row, basis, x), basis, budget)


def cost_curve(model: Model, basis: Basis, column: int, budget: Budget) -> Curve:
    return _trace(_Cost(model, column), basis, budget)


def _trace(parameter: _Parameter, basis: Basis, budget: Budget) -> Curve:
    down, up = (_Walk(parameter, way, budget) for way in (-1, 1))
    # In step, so that a curve cut short by the time limit reaches out on both sides.
    found = [p for pair in zip_longest(down.pieces(basis), up.pieces(basis)) for p in pair if p]
    pieces = _merged(sorted(found, key=lambda piece: piece.start))
    if not pieces:
        t, (_, line) = parameter.current, parameter.survey(basis)
        pieces = [Piece(t, t, 0.0, line.intercept + line.slope * t)]
    return Curve(parameter.current, pieces, down.beyond, up.beyond)


class _Walk:
    """From the current value, one way."""

    def __init__(self, parameter: _Parameter, way: int, budget: Budget) -> None:
        self.parameter, self.way, self.budget = parameter, way, budget
        self.beyond: Beyond = "unknown"

    def pieces(self, basis: Basis) -> Iterator[Piece]:
        parameter, way, t = self.parameter, self.way, self.parameter.current
        margins, _ = parameter.survey(basis)
        spent = margins.spent_at(t)
        while not self.budget.expired():
            turned = parameter.turn(basis, spent, way, self.budget)
            if isinstance(turned, Status):
                if turned is parameter.limit:
                    self.beyond = "infeasible" if turned is Status.INFEASIBLE else "unbounded"
                return
            basis = turned
            margins, line = parameter.survey(basis)
            end = margins.first_zero(~spent, way)
            if way * end <= way * t:
                # Rounding hid a spent margin. Each retry adds one, so the retries end.
                spent |= margins.spent_at(t)
                continue
            yield replace(line, start=min(t, end), end=max(t, end))
            if np.isinf(end):
                self.beyond = None
                return
            t, spent = end, margins.spent_at(end)


def _total(cost: Vector, values: Estimate) -> Estimate:
    count = len(cost)
    return Estimate(
        np.asarray(cost @ values.cleaned()[:count]), np.asarray(abs(cost) @ values.noise[:count])
    )


def _merged(pieces: list[Piece]) -> list[Piece]:
    merged: list[Piece] = []
    for piece in pieces:
        last = merged[-1] if merged else None
        if last and abs(piece.slope - last.slope) <= piece.slope_noise + last.slope_noise:
            surer = min(last, piece, key=lambda each: each.slope_noise)
            merged[-1] = replace(surer, start=last.start, end=piece.end)
        else:
            merged.append(piece)
    return merged
