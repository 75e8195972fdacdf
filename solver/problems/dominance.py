"""Iterated removal of the actions that another pure action dominates."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model import Vector
from solver.monitor import Budget

ROW, COLUMN = 0, 1


class Removal(NamedTuple):
    player: int
    action: int
    by: int
    strictly: bool


def iterated_dominance(payoff: Vector, budget: Budget) -> Iterator[Removal]:
    """A weakly dominated action goes only when no strictly dominated one is left.

    Raises `TimeoutError` if the time runs out.
    """
    gains = (payoff, -payoff.T)
    left = [np.arange(length) for length in payoff.shape]
    while True:
        for strictly, player in product((True, False), (ROW, COLUMN)):
            actions = left[player]
            beaten = _beaten(gains[player][np.ix_(actions, left[1 - player])], strictly, budget)
            if beaten:
                break
        else:
            return
        for action, by in sorted(beaten.items()):
            yield Removal(player, int(actions[action]), int(actions[by]), strictly)
        left[player] = np.delete(actions, list(beaten))


def _beaten(gains: Vector, strictly: bool, budget: Budget) -> dict[int, int]:
    """Each dominated row, with an undominated row that dominates it.

    In falling lexicographic order a row comes after all that dominate it, and dominance is
    transitive, so a row need only meet the undominated rows before it.
    """
    beaten = {}
    unbeaten, count = np.empty(len(gains), dtype=np.intp), 0
    for row in np.lexsort(-gains.T[::-1]).tolist():
        if budget.expired():
            raise TimeoutError
        better = _dominating(gains, unbeaten[:count], row, strictly)
        if len(better):
            beaten[row] = int(better.min())
        else:
            unbeaten[count] = row
            count += 1
    return beaten


def _dominating(
    gains: Vector, rivals: NDArray[np.intp], row: int, strictly: bool
) -> NDArray[np.intp]:
    """Most rivals fail within a few columns, so the columns are taken in growing blocks."""
    holds = np.greater if strictly else np.greater_equal
    start = 0
    while len(rivals) and start < gains.shape[1]:
        block = slice(start, 4 * start + 8)
        rivals = rivals[holds(gains[rivals, block], gains[row, block]).all(axis=1)]
        start = block.stop
    differs = (gains[rivals] != gains[row]).any(axis=1)
    return rivals[np.flatnonzero(differs)]
