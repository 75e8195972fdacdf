"""Answers in words."""

from collections.abc import Sequence

import numpy as np

from solver.model import Vector

NAMES_IN_A_SENTENCE = 6


def listed(names: Sequence[str]) -> str:
    """The names as in "a, b and c", or the first few and how many more."""
    shown = list(names[:NAMES_IN_A_SENTENCE])
    if len(names) > len(shown):
        shown.append(f"{len(names) - len(shown):,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def runaway(variable_names: Sequence[str], ray: Vector, maximise: bool) -> str:
    """Which variables run away along the ray of an unbounded model."""
    movements = []
    for moving, verb in ((ray > 0, "grow"), (ray < 0, "fall")):
        if names := [variable_names[j] for j in np.flatnonzero(moving).tolist()]:
            movements.append(f"{listed(names)} {verb}{'s' if len(names) == 1 else ''}")
    together = ", in the proportions of the ray" if np.count_nonzero(ray) > 1 else ""
    return (
        f"The objective {'rises' if maximise else 'falls'} without limit as "
        f"{' while '.join(movements)}{together}: no constraint or bound stands in the way."
    )


def contradiction(
    constraints: Sequence[str], bounds: Sequence[tuple[str, str]], minimal: bool
) -> str:
    """What a conflict means. A bound is a variable's name and a side."""
    members = listed([*constraints, *(f"the {side} bound of {name}" for name, side in bounds)])
    if len(constraints) + len(bounds) == 1:
        return f"No point meets {members}, even by itself."
    needed = " Without any one of them, the others can be met." if minimal else ""
    return f"No point meets {members} together.{needed}"
