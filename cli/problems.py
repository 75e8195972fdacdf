"""Tell a game, a transportation problem, a path or a check from a model. Loads no solver."""

import json
from contextlib import suppress
from typing import NamedTuple


class Kind(NamedTuple):
    mark: str
    """A field that it must have, and that no model has."""
    route: str
    takes_sense: bool


KINDS = {
    "game": Kind("payoff", "/v1/games", takes_sense=False),
    "transportation": Kind("supply", "/v1/transportation", takes_sense=True),
    "path": Kind("edges", "/v1/shortest-paths", takes_sense=False),
    "check": Kind("model", "/v1/checks", takes_sense=True),
}


def problem_in(text: bytes) -> str | None:
    """Its name in `KINDS`. Broken JSON counts as a model, whose reader says what is wrong."""
    marked = {name: kind.mark for name, kind in KINDS.items() if f'"{kind.mark}"'.encode() in text}
    if marked:
        with suppress(ValueError, RecursionError):
            document = json.loads(text)
            if isinstance(document, dict) and not document.keys() & {"objective", "c"}:
                return next((name for name, mark in marked.items() if mark in document), None)
    return None
