"""What `solve` and `convert` share: taking a model in, and writing one out."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from marshmallow import ValidationError

from cli.exits import RefusedError
from formats.detection import Format
from formats.errors import FormatError
from formats.writing import Writing, write
from schemas import submission
from schemas.encoding import encode
from schemas.errors import refusal
from schemas.export import dump_model
from schemas.options import OptionsSchema
from solver.analysis.forms import dual_form, standard_form
from solver.model import Model

_FORMS = {"dual": dual_form, "standard": standard_form}


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise RefusedError(str(refusal(error))) from None
    except FormatError as error:
        raise RefusedError(str(error)) from None


def read_model(
    data: bytes, format: str | None, options: Mapping[str, Any]
) -> submission.Submission:
    with refusing():
        overrides = OptionsSchema().load(options)
        return submission.read(data, format=Format(format) if format else None, overrides=overrides)


def write_model(model: Model, format: str, form: str | None) -> Writing:
    if form in _FORMS:
        model = _FORMS[form](model)
    if format == Format.JSON:
        return Writing(encode(dump_model(model), indent=True).decode() + "\n", {}, {})
    return write(model, Format(format))
