"""What response schemas are made of."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import marshmallow
from marshmallow import fields, missing


class Reply(marshmallow.Schema):
    """A required field is always there, if only as null. Any other is left out when it is None."""

    class Meta:
        # The spec must leave room for the fields of a later release.
        unknown = marshmallow.EXCLUDE

    def _serialize(self, obj: Any, *, many: bool = False) -> Any:
        """Marshmallow's own loop makes five calls to fetch each value."""
        if many:
            return [self._serialize(entry) for entry in obj]
        fetch: Any = obj.get if isinstance(obj, Mapping) else partial(getattr, obj)
        dumped = {}
        for name, field in self.dump_fields.items():
            value = fetch(field.attribute or name, missing)
            if value is missing:
                value = field.serialize(name, obj)
            elif value is not None:
                value = field._serialize(value, name, obj)
            if value is not missing and (value is not None or field.required):
                dumped[field.data_key or name] = value
        return dumped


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
