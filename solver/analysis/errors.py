"""Why a question has no answer. Each message is for the user."""

from collections.abc import Sequence

from rapidfuzz import fuzz, process

from solver.analysis.sentences import listed

LONGEST_QUOTE = 255
NEAR_MISS = 70
"""How alike, out of 100, a name must be to be offered in place of an unknown one."""


class QuestionError(ValueError):
    code = "invalid"
    """Stored with a refusal."""


class UnfitError(QuestionError):
    """The question is sound, but not for a result of this status."""

    code = "unfit"


class UnknownNameError(QuestionError):
    def __init__(self, kind: str, name: str, names: Sequence[str]) -> None:
        name = name[:LONGEST_QUOTE]
        near = process.extractOne(
            name, names, scorer=fuzz.ratio, processor=str.casefold, score_cutoff=NEAR_MISS
        )
        hint = f'Did you mean "{near[0]}"?' if near else f"It has {listed(names) or 'none'}."
        super().__init__(f'The model has no {kind} "{name}". {hint}')


def locate(kind: str, wanted: Sequence[str], names: Sequence[str]) -> list[int]:
    """The indices of the wanted variables or constraints, in the model's order."""
    sought = set(wanted)
    found = {name: index for index, name in enumerate(names) if name in sought} if sought else {}
    for name in wanted:
        if name not in found:
            raise UnknownNameError(kind, name, names)
    return list(found.values())
