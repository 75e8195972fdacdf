"""Names that every reader of a format takes as they are."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from formats.stand_ins import PREFIX

LONGEST = 255  # In bytes; GLPK reads no more.
_ROOM_FOR_A_NUMBER = 12

_MPS_WORDS = re.compile(
    r"""["']?marker["']?|name|objsense?|objname|rows|columns|rhs|ranges|bounds|endata
    |lazycons|usercuts|delayedrows|modelcuts|quadobj|qmatrix|qsection|qcmatrix|quads|hessian
    |csection|cones|indicators|sos|sets|gencons|pwlobj|pwlnam|pwlcon|scenarios""",
    re.IGNORECASE | re.VERBOSE,
)
# Some readers take every word that begins with inf or nan for a number.
_LP_WORDS = re.compile(
    r"""(?:inf|nan).*|(?:min|max)(?:imi[sz]e|imum)?|subject|such|to|that|st\.?|s\.t\.?|bounds?|free
    |gen|generals?|int|integers?|bin|binary|binaries|semis?|semicontinuous|sos[12]?|end
    |lazy|user|pwl|pwlobj|gencons|cones""",
    re.IGNORECASE | re.VERBOSE,
)
_UNFIT_FOR_MPS = re.compile(r"[ −‐‑‒–—‘’]")
_UNFIT_FOR_LP = re.compile(r"[^A-Za-z0-9_.,(){}#$%&?@!~'|]|,$")
_ROUND_BRACKETS = str.maketrans("[]", "()")


def spelled_for_mps(name: str) -> str:
    if not name.isprintable():
        name = "".join(letter if letter.isprintable() else "_" for letter in name)
    name = _UNFIT_FOR_MPS.sub("_", name)
    return f"_{name}" if name[:1] in "$*" or _MPS_WORDS.fullmatch(name) else name


def spelled_for_lp(name: str) -> str:
    if not name.isascii():
        letters = unicodedata.normalize("NFKD", name.replace("ß", "ss"))
        name = "".join(letter for letter in letters if not unicodedata.combining(letter))
    if _UNFIT_FOR_LP.search(name):
        name = _UNFIT_FOR_LP.sub("_", name.translate(_ROUND_BRACKETS))
    begins_well = name[:1].isalpha() or name[:1] == "_"
    return name if begins_well and not _LP_WORDS.fullmatch(name) else f"_{name}"


def replacements(names: Sequence[str], spelled: Callable[[str], str]) -> dict[str, str]:
    """New names, all distinct, for those that the format cannot hold."""
    unfit = [name for name in names if spelled(name) != name or _is_barred(name)]
    taken, counts, renamed = set(names) if unfit else set(), dict[str, int](), {}
    for name in unfit:
        stem = spelled(name).replace(PREFIX, "farkas_").encode()
        stem_text = new = stem[: LONGEST - _ROOM_FOR_A_NUMBER].decode(errors="ignore")
        while new in taken or spelled(new) != new:
            counts[stem_text] = counts.get(stem_text, 1) + 1
            new = f"{stem_text}_{counts[stem_text]}"
        taken.add(new)
        renamed[name] = new
    return renamed


def unused(name: str, taken: Iterable[str]) -> str:
    used = set(taken)
    while name in used:
        name += "_"
    return name


def _is_barred(name: str) -> bool:
    return name.startswith(PREFIX) or len(name.encode()) > LONGEST
