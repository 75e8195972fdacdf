"""The kinds of problem, and the plain data that a job keeps of each.

The kinds' names and their classes' field names are stored, so they must not change.
"""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, TypeAlias

from solver.problems.checks import Claim
from solver.problems.games import Game
from solver.problems.paths import ShortestPath
from solver.problems.transportation import Transportation

AnyProblem: TypeAlias = Game | Transportation | ShortestPath | Claim

KINDS: Mapping[str, type[AnyProblem]] = {
    "game": Game,
    "transportation": Transportation,
    "path": ShortestPath,
    "check": Claim,
}


def describe(problem: AnyProblem) -> tuple[str, dict[str, Any]]:
    """Its kind and the arguments that make it again. The fractions live on in its model."""
    kind = next(kind for kind, cls in KINDS.items() if isinstance(problem, cls))
    names = [field.name for field in fields(problem) if not field.name.startswith("exact_")]
    return kind, {name: getattr(problem, name) for name in names}
