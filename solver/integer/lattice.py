"""The values that a sum of whole multiples of given numbers can take."""

from fractions import Fraction

import numpy as np

from solver.model import Flags, Indices, Vector

DECIMALS = 10**6
"""A number counts as a decimal if this many times it is whole."""


def common_divisors(values: Vector, starts: Indices) -> Vector:
    """The greatest common divisor of each run of decimals; 0 for a run with any other number."""
    scaled = np.minimum(abs(values), 1e12) * DECIMALS
    whole = np.rint(scaled)
    is_decimal = (abs(scaled - whole) <= 4e-16 * scaled) & (scaled < 1e15)
    filled = np.flatnonzero(np.diff(starts))
    divisors = np.zeros(len(starts) - 1)
    if len(filled):
        common = np.gcd.reduceat(whole.astype(np.int64), starts[filled])
        divisors[filled] = common * np.logical_and.reduceat(is_decimal, starts[filled]) / DECIMALS
    return divisors


def objective_step(cost: Vector, integer: Flags) -> float:
    """The least amount by which two solutions' objectives can differ; 0 if there is none."""
    if cost[~integer].any():
        return 0.0
    return float(common_divisors(cost, np.array([0, len(cost)], dtype=np.int32))[0])


def whole_ray(ray: Vector, integer: Flags) -> Vector | None:
    """The same direction, so long that it moves each integer variable by a whole number."""
    moves = abs(ray[integer & (ray != 0)])
    if not len(moves):
        return ray
    multiple = 1
    for ratio in np.unique(moves / moves.min()).tolist():
        multiple *= Fraction(ratio * multiple).limit_denominator(DECIMALS).denominator
        if multiple > DECIMALS**2:
            return None
    longer: Vector = ray * (multiple / moves.min())
    longer[integer] = np.rint(longer[integer])
    return longer
