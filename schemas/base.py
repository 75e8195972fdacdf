"""The schema that all others build on, and loading one from JSON text."""

from collections.abc import Collection, Mapping
from functools import cached_property
from itertools import islice
from typing import Any

import marshmallow
from marshmallow import ValidationError, pre_load

from formats.limits import DEFAULT_LIMITS, Limits
from schemas.document import Node, parse
from schemas.errors import MOST_FAULTS, describe, error_at, refusal, suggest
from schemas.fields import Field
from schemas.numbers import current_limits, limited_by
from schemas.parsing.tape import Kind

__all__ = ["Bulk", "Schema", "current_limits", "load", "unknown_field"]


class Bulk:
    """Marks a field that is given its `Node`, and reads what is inside it as arrays."""


class Schema(marshmallow.Schema):
    """Loads a mapping or a `Node`. An unknown field is refused, with what may have been meant."""

    noun = "field"

    @cached_property
    def _declared(self) -> dict[str, marshmallow.fields.Field[Any]]:
        return {field.data_key or name: field for name, field in self.load_fields.items()}

    @pre_load
    def _check_structure(self, data: Any, **_: Any) -> Any:
        declared = self._declared
        if isinstance(data, Node):
            data = _open(data, declared)
        if not isinstance(data, Mapping):
            raise ValidationError(f"Expected an object, not {describe(data)}.")
        if not declared.keys() >= data.keys():
            raise error_at(
                ([key], unknown_field(key, declared, self.noun))
                for key in data
                if key not in declared
            )
        return data


def unknown_field(key: str, known: Collection[str], noun: str = "field") -> str:
    return f"There is no {noun} {describe(key)}. {suggest(key, known)}"


def load(
    schema: Schema | Field[Any],
    text: bytes,
    limits: Limits = DEFAULT_LIMITS,
    *,
    exact: bool = False,
) -> Any:
    """`text` is valid UTF-8, as `formats.text.decode` gives it. A field must be a `Bulk` one.

    `exact` says that the option of that name is set outside the text.
    """
    root: Any = parse(text, limits, exact=exact).root
    with limited_by(limits):
        try:
            return schema.read(root) if isinstance(schema, Field) else schema.load(root)
        except ValidationError as error:
            raise refusal(error) from None


def _open(node: Node, declared: Mapping[str, object]) -> Any:
    if node.kind is not Kind.OBJECT:
        return node.shallow()
    data: dict[str, Any] = {}
    for key, value in islice(node.members(), len(declared) + MOST_FAULTS):
        if key not in declared or value.kind is Kind.NULL:
            data[key] = None
        else:
            data[key] = value if isinstance(declared[key], Bulk) else value.plain()
    return data
