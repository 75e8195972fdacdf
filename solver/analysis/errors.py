"""Why a question has no answer. Each message is for the user."""

from collections.abc import Sequence

from rapidfuzz import process

NEAR_MISS = 75
"""How alike, out of 100, a name must be to be offered in place of an unknown one."""


class QuestionError(ValueError):
    code = "invalid"
    """Stored with a refusal."""


class UnfitError(QuestionError):
    """The question is sound, but not for a result of this status."""

    code = "unfit"


class UnknownNameError(QuestionError):
    def __init__(self, kind: str, name: str, names: Sequence[str]) -> None:
        near = process.extractOne(name, names, processor=str.lower, score_cutoff=NEAR_MISS)
        examples = ", ".join(repr(each) for each in names[:3])
        if near:
            hint = f"Did you mean {near[0]!r}?"
        else:
            hint = f"Its {kind}s begin with {examples}." if names else f"It has no {kind}s."
        super().__init__(f"The model has no {kind} named {name[:100]!r}. {hint}")


def locate(kind: str, wanted: Sequence[str], names: Sequence[str]) -> list[int]:
    """The indices of the wanted variables or constraints, in the model's order."""
    sought = set(wanted)
    found = {name: index for index, name in enumerate(names) if name in sought} if sought else {}
    for name in wanted:
        if name not in found:
            raise UnknownNameError(kind, name, names)
    return list(found.values())
