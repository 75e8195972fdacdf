"""Between what a caller has and what travels: request bodies out, fractions in."""

import json
import os
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

ModelSource: TypeAlias = Mapping[str, Any] | str | bytes | os.PathLike[str]
"""A model in either JSON spelling, the path of a model file, or a file's content."""


def encode_model(model: ModelSource) -> bytes:
    if isinstance(model, bytes):
        return model
    if isinstance(model, str) and ("\n" in model or model.lstrip().startswith("{")):
        return model.encode()
    if isinstance(model, str | os.PathLike):
        return Path(model).read_bytes()
    return encode_json(model)


def encode_json(document: Mapping[str, Any]) -> bytes:
    return json.dumps(document, default=_plain, separators=(",", ":")).encode()


def read_fraction(value: object) -> Fraction:
    """A number at its decimal value: 0.1 is 1/10. `Decimal` reads past `int`'s limit on digits."""
    top, _, bottom = str(value).replace("−", "-").partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def _plain(value: Any) -> object:
    """NumPy's and SciPy's types are known by their methods, so neither has to be installed."""
    if isinstance(value, Fraction | Decimal):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tocoo"):
        matrix = value.tocoo()
        return {"shape": matrix.shape, "row": matrix.row, "col": matrix.col, "data": matrix.data}
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"A model cannot hold a {type(value).__name__}; use numbers, lists and dicts.")
