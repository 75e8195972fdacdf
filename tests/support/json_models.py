"""Reading JSON models in tests."""

import json
from pathlib import Path

import pytest

from formats.errors import FormatError
from schemas.errors import InputError
from schemas.submission import read

FURNITURE = json.loads((Path(__file__).parents[2] / "examples/furniture.json").read_text())


def as_bytes(body):
    if isinstance(body, bytes):
        return body
    return (body if isinstance(body, str) else json.dumps(body)).encode()


def submission(body, **arguments):
    """`body` is JSON text, or a value to write as JSON."""
    return read(as_bytes(body), **arguments)


def model_of(body, **arguments):
    return submission(body, **arguments).model


def refusal_of(body, kind=FormatError, **arguments):
    with pytest.raises(kind) as caught:
        submission(body, **arguments)
    return caught.value


def faults_of(body, kind=InputError, **arguments):
    """The messages by their pointers."""
    return {pointer: message for message, pointer in refusal_of(body, kind, **arguments).faults}


def one_row(**row):
    return {"objective": {}, "constraints": [{"terms": {"x": 1}, **row}]}


def same_model(one, other):
    """In all but the name and the fractions."""

    def contents(model):
        vectors = ("cost", "row_lower", "row_upper", "lower", "upper", "integer")
        names = ("variable_names", "constraint_names")
        lists = [list(getattr(model, part)) for part in (*vectors, *names)]
        return lists, model.matrix.toarray().tolist(), model.constant, model.maximise

    return contents(one) == contents(other)
