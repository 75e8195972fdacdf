"""Strict JSON for responses."""

from fractions import Fraction
from typing import Any

import numpy as np
import orjson

from solver.exact.text import fraction_text


def encode(value: object, indent: bool = False) -> bytes:
    """Fractions become strings, and numbers that are not finite become null."""
    options = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_UTC_Z | (orjson.OPT_INDENT_2 * indent)
    return orjson.dumps(value, default=_plain, option=options)


def _plain(value: object) -> Any:
    if isinstance(value, Fraction):
        return fraction_text(value)
    if isinstance(value, np.ndarray):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} has no JSON form")
