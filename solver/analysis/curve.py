"""The optimal value as one right side or one cost runs over the whole line.

This is the parametric simplex method. For one basis, every margin (a distance to a bound, or a
reduced cost) is a line in the parameter t, and a piece of the curve ends where the first of them
reaches zero. There a small LP (see `local`) finds the basis of the next piece, which settles
ties and degeneracy. Each piece is computed afresh from its basis, so errors do not add up.

A turn on a tiny pivot can blow a margin that was zero but for rounding up into a real violation,
so each new basis is checked. Where it fails, a solve just past the corner takes its place.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from solver.analysis.local import cone, face, pressure, solve_within
from solver.analysis.right_side import right_side, unit_motion
from solver.analysis.vertex import Estimate, Vertex, all_bounds, natural_units
from solver.certificate import TOLERANCE
from solver.editing import assign
from solver.model import Flags, Model, Place, Vector
from solver.monitor import Budget
from solver.program import Program
from solver.result import Basis, Standing, Status
from solver.scaling import Scaling

Beyond: TypeAlias = Literal["infeasible", "unbounded", "unknown"] | None

LEAP = 1e-6
"""How far past a corner, against its size, that solve lies. A shorter piece there is missed."""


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

    def at(self, t: float) -> Vector:
        return self.intercept.value + t * self.slope.value

    def spent_at(self, t: float) -> Flags:
        return self.at(t) <= self.intercept.noise + abs(t) * self.slope.noise

    def first_zero(self, allowance: Vector, way: int) -> float:
        """Where the first that shrinks as t goes this way is below zero by its allowance."""
        intercept, slope = self.intercept.cleaned() + allowance, self.slope.cleaned()
        shrinking = way * slope < 0
        zeros = -intercept[shrinking] / slope[shrinking]
        return way * float(np.min(way * zeros, initial=np.inf)) + 0.0


class _Leg(NamedTuple):
    """A basis that is optimal up to `end`."""

    basis: Basis
    margins: Lines
    line: Piece
    end: float


class _Parameter(ABC):
    """One number of a model, free to move."""

    model: Model
    places: list[Place]
    current: float
    unit: float
    """The number's natural size."""
    tolerance: Vector
    """How far below zero each margin may go."""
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
        self.places, units = [Place(side, row) for side in sides], natural_units(model)
        self.unit, self.tolerance = units[model.columns + row], TOLERANCE * np.tile(units, 2)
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
        return _optimal_basis(cone(self.model, spent, way * self.motion), budget, basis)


class _Cost(_Parameter):
    limit = Status.UNBOUNDED

    def __init__(self, model: Model, column: int) -> None:
        self.model, self.current = model, float(model.cost[column])
        self.places, scaling = [Place("cost", column=column)], Scaling.of(Program.of(model))
        units = 1 / (scaling.units * scaling.cost)
        self.unit, self.tolerance = units[column], TOLERANCE * units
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
        moved = _optimal_basis(optima, budget, basis)
        if isinstance(moved, Status):
            return moved
        # The face fixes a held variable, and so forgets at which of its bounds that is.
        stayed = ~spent & (basis != Standing.BASIC) & (moved != Standing.BASIC)
        return np.where(stayed, basis, moved)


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
        t = self.parameter.current
        margins, _ = self.parameter.survey(basis)
        while not self.budget.expired():
            leg = self._turn(basis, margins.spent_at(t), t) or self._leap(basis, t)
            if isinstance(leg, Status):
                if leg is self.parameter.limit:
                    self.beyond = "infeasible" if leg is Status.INFEASIBLE else "unbounded"
                return
            yield replace(leg.line, start=min(t, leg.end), end=max(t, leg.end))
            if np.isinf(leg.end):
                self.beyond = None
                return
            basis, margins, t = leg.basis, leg.margins, leg.end

    def _turn(self, basis: Basis, spent: Flags, t: float) -> _Leg | Status | None:
        """The next leg, or the end of the curve; None if rounding has spoilt the turn."""
        turned = self.parameter.turn(basis, spent, self.way, self.budget)
        if isinstance(turned, Status):
            return turned if turned is self.parameter.limit else None
        margins, line = self.parameter.survey(turned)
        tolerance = self.parameter.tolerance
        end = margins.first_zero(spent * tolerance, self.way)
        holds_here = (margins.at(t) >= -tolerance).all()
        holds_on = (margins.at(self._just_past(t)) >= -tolerance)[spent].all()
        sound = holds_here and holds_on and self.way * (end - t) > 0
        return _Leg(turned, margins, line, end) if sound else None

    def _leap(self, basis: Basis, t: float) -> _Leg | Status:
        """The leg that a solve of the model itself finds, a little past t."""
        parameter, way, t = self.parameter, self.way, self._just_past(t)
        changed = assign(parameter.model, dict.fromkeys(parameter.places, t))
        landed = _optimal_basis(changed, self.budget, basis)
        if isinstance(landed, Status):
            return landed
        margins, line = parameter.survey(landed)
        end = margins.first_zero(margins.spent_at(t) * parameter.tolerance, way)
        return _Leg(landed, margins, line, way * max(way * end, way * t))

    def _just_past(self, t: float) -> float:
        return t + self.way * LEAP * (abs(t) + self.parameter.unit)


def _optimal_basis(model: Model, budget: Budget, start: Basis) -> Basis | Status:
    result = solve_within(model, budget, start)
    optimal = result.status is Status.OPTIMAL
    return result.basis if optimal and result.basis is not None else result.status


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
