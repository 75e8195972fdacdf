"""What the comments at the top of an MPS file tell about how to read it."""

import re
from dataclasses import dataclass

_OPENING_COMMENTS = re.compile(rb"(?:\s*+(?:\*|NAME)[^\n]*+)*+", re.IGNORECASE)
_MAXIMISE = re.compile(rb"\*\s*SENSE\s*:\s*MAX", re.IGNORECASE)
_GLPK = re.compile(rb"\* Non-zeros: +\d+\s+\* Format: +(?:Free|Fixed) MPS")


@dataclass(frozen=True, slots=True)
class Dialect:
    maximise: bool
    """PuLP gives the sense in a comment."""
    constant_keeps_sign: bool
    """GLPK writes the objective's constant as it is, where all others negate it."""
    bounds_declare: bool
    """OR-Tools leaves a variable without coefficients out of COLUMNS."""


def dialect_of(text: bytes) -> Dialect:
    opening = _OPENING_COMMENTS.match(text)
    comments = opening[0] if opening else b""
    return Dialect(
        maximise=bool(_MAXIMISE.search(comments)),
        constant_keeps_sign=bool(_GLPK.search(comments)),
        bounds_declare=b"MPModelProtoExporter" in comments,
    )
