"""From where the simplex stopped to a `Result` in the user's terms, with its proof checked."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from solver import certificate
from solver.matrices import transposed
from solver.model import Model, Vector
from solver.monitor import StoppedError
from solver.result import Certificate, Kind, Result, Standing, Status
from solver.scaling import Scaling
from solver.simplex.engine import Simplex
from solver.simplex.limits import Outcome

NOISE_LEVELS = (1e-17, 1e-14, 1e-12, 1e-10, 1e-8)
"""A proof needs exact zeros, so entries this small against the largest are tried as zeros."""


def crossed_bounds(model: Model) -> Result | None:
    """The answer, if some variable or row has no value between its bounds."""
    variable = _first_crossed(model.lower, model.upper)
    constraint = _first_crossed(model.row_lower, model.row_upper) if variable is None else None
    if variable is None and constraint is None:
        return None
    proof = Certificate(Kind.CROSSED_BOUNDS, True, variable=variable, constraint=constraint)
    return Result(Status.INFEASIBLE, certificate=proof)


def read_verdict(model: Model, scaling: Scaling, simplex: Simplex, outcome: Outcome) -> Result:
    """The status is `unproven` wherever the check does not bear the simplex out."""
    if outcome == Outcome.STOPPED:
        raise StoppedError
    basis = simplex.basis()
    if outcome == Outcome.INFEASIBLE:
        proof = _farkas(model, scaling, simplex.farkas_vector())
        return Result(_status(Status.INFEASIBLE, proof), certificate=proof, basis=basis)

    x = scaling.unscale_point(_without_noise(simplex.point(), NOISE_LEVELS[0]))
    x = np.minimum(np.maximum(x, model.lower), model.upper) + 0.0
    found = Result(Status.UNPROVEN, objective=model.objective_at(x), x=x, basis=basis)
    if outcome in (Outcome.TIME_LIMIT, Outcome.ITERATION_LIMIT):
        status = Status[outcome.name]
        feasible = certificate.feasibility(model, x) <= certificate.TOLERANCE
        return replace(found, status=status) if feasible else Result(status, basis=basis)
    if outcome == Outcome.UNBOUNDED:
        proof = _ray(model, scaling, x, simplex.ray())
        return Result(_status(Status.UNBOUNDED, proof), x=x, certificate=proof, basis=basis)

    y = model.sign * scaling.unscale_duals(_without_noise(simplex.duals(), NOISE_LEVELS[0])) + 0.0
    reduced = model.cost - transposed(model.matrix) @ y
    reduced[basis[: model.columns] == Standing.BASIC] = 0.0
    proof = _checked(
        Certificate(Kind.OPTIMALITY, y=y, reduced_costs=reduced + 0.0),
        certificate.optimality(model, x, y),
    )
    return replace(found, status=_status(Status.OPTIMAL, proof), certificate=proof)


def _first_crossed(lower: Vector, upper: Vector) -> int | None:
    crossed = (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    return int(crossed.argmax()) if crossed.any() else None


def _farkas(model: Model, scaling: Scaling, scaled: Vector) -> Certificate:
    def attempt(weights: Vector) -> Certificate:
        y = _normalised(scaling.unscale_duals(weights))
        y[np.isinf(np.where(y > 0, model.row_upper, model.row_lower))] = 0.0
        return _checked(Certificate(Kind.FARKAS, y=y), certificate.infeasibility(model, y))

    return _first_verified(attempt, scaled)


def _ray(model: Model, scaling: Scaling, x: Vector, scaled: Vector) -> Certificate:
    def attempt(direction: Vector) -> Certificate:
        ray = _normalised(scaling.unscale_point(direction))
        ray[np.isfinite(np.where(ray > 0, model.upper, model.lower))] = 0.0
        return _checked(Certificate(Kind.RAY, ray=ray), certificate.unboundedness(model, x, ray))

    return _first_verified(attempt, scaled)


def _first_verified(attempt: Callable[[Vector], Certificate], vector: Vector) -> Certificate:
    proofs: Iterator[Certificate] = (
        attempt(_without_noise(vector, level, ceiling=np.inf)) for level in NOISE_LEVELS
    )
    first = next(proofs)
    return first if first.verified else next((each for each in proofs if each.verified), first)


def _without_noise(vector: Vector, level: float, ceiling: float = 1e3) -> Vector:
    size = np.abs(vector)
    return np.where(size < level * min(size.max(initial=0.0), ceiling), 0.0, vector)


def _normalised(vector: Vector) -> Vector:
    """Only the direction counts; a power of two brings the largest entry into [1, 2)."""
    _, exponent = np.frexp(np.abs(vector).max(initial=0.0))
    return np.ldexp(vector, 1 - int(exponent)) + 0.0


def _checked(proof: Certificate, residual: float) -> Certificate:
    return replace(proof, verified=bool(residual <= certificate.TOLERANCE), residual=residual)


def _status(claim: Status, proof: Certificate) -> Status:
    return claim if proof.verified else Status.UNPROVEN
