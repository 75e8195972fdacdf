"""Reading MPS and LP files in tests."""

from math import inf

import pytest

from formats.errors import FormatError
from formats.limits import Limits
from formats.reading import read
from formats.text import decode
from tests.support.json_models import as_bytes
from tests.support.stack import ROOT

SAMPLES = {
    format: (ROOT / f"examples/furniture.{format}").read_text("utf-8")
    for format in ("json", "mps", "lp")
}
FURNITURE = {
    "maximise": True,
    "constant": 0,
    "objective": {"tables": 10, "chairs": 15},
    "rows": {
        "wood": (-inf, {"tables": 2, "chairs": 1}, 1600),
        "labour": (-inf, {"tables": 1, "chairs": 3}, 1200),
    },
    "bounds": {"tables": (0, inf), "chairs": (0, inf)},
    "integer": set(),
}


def reading(file, **limits):
    """`file` is text or bytes."""
    return read(decode(as_bytes(file), Limits(**limits)), limits=Limits(**limits))


def refusal(file, kind=FormatError, **limits):
    with pytest.raises(kind) as caught:
        reading(file, **limits)
    return caught.value


def contents(model):
    """The model by its names, as `FURNITURE` is, so that the order plays no part."""
    names = list(model.variable_names)

    def terms(numbers):
        return {name: number for name, number in zip(names, numbers, strict=True) if number}

    rows = zip(model.row_lower, map(terms, model.matrix.toarray()), model.row_upper, strict=True)
    return {
        "maximise": model.maximise,
        "constant": model.constant,
        "objective": terms(model.cost),
        "rows": dict(zip(model.constraint_names, rows, strict=True)),
        "bounds": dict(zip(names, zip(model.lower, model.upper, strict=True), strict=True)),
        "integer": set(terms(model.integer)),
    }


def clean(file):
    """The contents of a file that must draw no warning."""
    model, warnings = reading(file)
    assert warnings == ()
    return contents(model)


def warned(file, words):
    """The contents of a file that must draw one warning, with these words."""
    model, warnings = reading(file)
    assert len(warnings) == 1, warnings
    assert words in warnings[0]
    return contents(model)


def edited(text, old, new):
    assert old in text
    return text.replace(old, new)
