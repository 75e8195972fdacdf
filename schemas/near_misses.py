"""Names that look like typing slips: mentioned once, and nearly the same as another.

x1 and x2 are two variables, so digits must agree. With the digits taken out, a large model has
few distinct *stems*, and only those are compared.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from schemas.errors import describe

MOST_WARNINGS = 10
MOST_COMPARISONS = 2_000_000
MOST_CANDIDATES = 10_000
SHORTEST_WORD = 4
"""Shorter names, such as x and y, differ by a letter on purpose."""

DIGITS = re.compile(r"[0-9]+")
LONE_LETTERS = re.compile(r"(?<![^\W\d_])[^\W\d_](?![^\W\d_])|(?<=[a-z])[A-Z](?![^\W\d_])")


def near_miss_warnings(names: Sequence[str], mentions: NDArray[np.intp]) -> list[str]:
    suspects = (mentions == 1).nonzero()[0].tolist()
    if not suspects:
        return []
    warnings: dict[frozenset[int], str] = {}
    for slip, meant in _slips(names, suspects):
        warnings.setdefault(
            frozenset((slip, meant)),
            f"The variable {describe(names[slip])} is mentioned only once. "
            f"Did you mean {describe(names[meant])}?",
        )
        if len(warnings) == MOST_WARNINGS:
            break
    return list(warnings.values())


def _slips(names: Sequence[str], suspects: list[int]) -> Iterator[tuple[int, int]]:
    """Of two that are mentioned once, the later is taken for the slip."""
    stems = _stems(names)
    neighbours = _near_stems(Counter(stems), dict.fromkeys(stems[index] for index in suspects))
    if not neighbours:
        return
    wanted = {stem for near in neighbours.values() for stem in near}
    family: dict[bytes, list[int]] = defaultdict(list)
    for index, stem in enumerate(stems):
        if stem in wanted:
            family[stem].append(index)
    by_digits: dict[bytes, dict[tuple[str, ...], int]] = {}
    candidates = (
        (slip, stem) for slip in reversed(suspects) for stem in neighbours.get(stems[slip], ())
    )
    for slip, stem in islice(candidates, MOST_CANDIDATES):
        if stem not in by_digits:
            by_digits[stem] = {_digits(names[index]): index for index in family[stem]}
        meant = by_digits[stem].get(_digits(names[slip]))
        if meant is not None and not _differ_by_an_index(names[slip], names[meant]):
            yield slip, meant


def _stems(names: Sequence[str]) -> list[bytes]:
    # No name holds a lone surrogate, so one can part them.
    joined = "\udcff".join(names).encode(errors="surrogateescape")
    return joined.translate(None, b"0123456789").split(b"\xff")


def _near_stems(uses: Counter[bytes], suspects: dict[bytes, None]) -> dict[bytes, list[bytes]]:
    """For each suspect stem, the others within one edit. The rarest are looked at first."""
    stems = list(uses)
    rarest = sorted(suspects, key=uses.__getitem__)[: max(MOST_COMPARISONS // len(stems), 1)]
    words, suspect_words = list(map(_word, stems)), list(map(_word, rarest))
    distances = process.cdist(
        suspect_words, words, scorer=OSA.distance, score_cutoff=1, dtype=np.int8
    )
    neighbours = defaultdict(list)
    for suspect, other in np.argwhere(distances <= 1)[: 10 * MOST_CANDIDATES].tolist():
        longest = max(len(suspect_words[suspect]), len(words[other]))
        close = distances[suspect, other] == 0 or longest >= SHORTEST_WORD
        if close and rarest[suspect] != stems[other]:
            neighbours[rarest[suspect]].append(stems[other])
    return neighbours


def _word(stem: bytes) -> str:
    return stem.decode().casefold().replace(" ", "").replace("_", "")


def _digits(name: str) -> tuple[str, ...]:
    return tuple(DIGITS.findall(name))


def _differ_by_an_index(name: str, other: str) -> bool:
    """As flow_a and flow_b do, or shipA and shipB."""
    same_letters = _word(name.encode()) == _word(other.encode())
    return not same_letters and _word(LONE_LETTERS.sub("", name).encode()) == _word(
        LONE_LETTERS.sub("", other).encode()
    )
