"""Reading the query string."""

from typing import Any

from flask import request
from marshmallow import Schema, ValidationError, fields

from schemas.errors import faults_in
from service.errors import parameter_problem


def read_query(schema: Schema) -> dict[str, Any]:
    repeatable = {
        field.data_key or name
        for name, field in schema.load_fields.items()
        if isinstance(field, fields.List)
    }
    given: dict[str, Any] = {}
    for name, values in request.args.lists():
        if name not in repeatable and len(set(values)) > 1:
            raise parameter_problem([(name, "This parameter has two values. Give it once.")])
        given[name] = values if name in repeatable else values[0]
    try:
        query: dict[str, Any] = schema.load(given)
    except ValidationError as error:
        raise parameter_problem(
            [
                ("" if name == "_schema" else name, fault.message)
                for name, inner in error.messages_dict.items()
                for fault in faults_in(inner)
            ]
        ) from None
    return query
