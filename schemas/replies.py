"""What response schemas are made of."""

from typing import Any

import marshmallow
from marshmallow import fields, post_dump


class Reply(marshmallow.Schema):
    """A required field is always there, if only as null. Any other is left out when it is None."""

    class Meta:
        # The spec must leave room for the fields of a later release.
        unknown = marshmallow.EXCLUDE

    @post_dump
    def _drop_what_does_not_apply(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        declared = self.fields
        return {
            key: value for key, value in data.items() if value is not None or declared[key].required
        }


def always(description: str = "", *, null: bool = False) -> dict[str, Any]:
    """The arguments of a field that every reply has."""
    return {"required": True, "allow_none": null, **described(description)}


def described(description: str) -> dict[str, Any]:
    return {"metadata": {"description": description}} if description else {}


class FaultSchema(Reply):
    message = fields.String(**always("The cause and the mend."))
    pointer = fields.String(**described("Where in the JSON body, as a JSON pointer."))
    line = fields.Integer(**described("Where in the file, counted from 1."))
    parameter = fields.String(**described("Which query parameter or header."))


class ProblemSchema(Reply):
    """RFC 9457."""

    type = fields.String(**always())
    title = fields.String(**always())
    status = fields.Integer(**always())
    detail = fields.String(**always())
    errors = fields.List(fields.Nested(FaultSchema), **always())


class HealthSchema(Reply):
    status = fields.String(**always())
    workers = fields.Integer(**described("How many are alive."))
