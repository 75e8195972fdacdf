"""What a result gains for each kind of problem. The worker writes these; the spec shows them."""

from typing import Any

from marshmallow import Schema, fields, validate


def _vector(entry: str, description: str, **options: Any) -> fields.Raw:
    shapes = [
        {"type": "object", "additionalProperties": {"type": entry}},
        {"type": "array", "items": {"type": entry}},
    ]
    nothing = [{"type": "null"}] if options.get("allow_none") else []
    return fields.Raw(metadata={"description": description, "anyOf": shapes + nothing}, **options)


def _about(description: str) -> dict[str, Any]:
    """The options of a field that may be null."""
    return {"allow_none": True, "metadata": {"description": description}}


def _by_place(**options: Any) -> fields.Dict:
    return fields.Dict(keys=fields.String(), values=fields.Float(), **options)


class SaddlePointSchema(Schema):
    row = fields.String()
    column = fields.String()


class DominatedActionSchema(Schema):
    player = fields.String(validate=validate.OneOf(["row", "column"]))
    action = fields.String()
    by = fields.String()
    strictly = fields.Boolean()


class ExactGameSchema(Schema):
    value = fields.String()
    row_strategy = _vector("string", "Fractions.")
    column_strategy = _vector("string", "Fractions.")


class GameAnswerSchema(Schema):
    value = fields.Float()
    row_strategy = _vector("number", "Probabilities; by action if the actions were named.")
    column_strategy = _vector("number", "Probabilities; by action if the actions were named.")
    saddle_points = fields.List(fields.Nested(SaddlePointSchema))
    dominated = fields.List(
        fields.Nested(DominatedActionSchema), **_about("In order of removal; null if time ran out.")
    )
    exact = fields.Nested(ExactGameSchema, allow_none=True)


class ShipmentSchema(Schema):
    origin = fields.String(data_key="from")
    destination = fields.String(data_key="to")
    amount = fields.Float()


class PricesSchema(Schema):
    supply = _by_place()
    demand = _by_place()


class UnservedSchema(Schema):
    places = fields.List(fields.String())
    demand = fields.Float()
    available = fields.Float()


class TransportationAnswerSchema(Schema):
    cost = fields.Float(allow_none=True)
    shipments = fields.List(fields.Nested(ShipmentSchema), **_about("The routes in use."))
    prices = fields.Nested(PricesSchema, allow_none=True)
    unused = _by_place(**_about("What is left at each supplier that has some."))
    unserved = fields.Nested(UnservedSchema, allow_none=True)


class CutSchema(Schema):
    adds = fields.List(fields.String())
    width = fields.Float(**_about("Null for a cut that no edge leaves."))


class PathAnswerSchema(Schema):
    nodes = fields.List(fields.String(), **_about("Null if the target cannot be reached."))
    length = fields.Float(allow_none=True)
    cuts = fields.List(fields.Nested(CutSchema))


class ViolationSchema(Schema):
    constraint = fields.String()
    variable = fields.String()
    side = fields.String(validate=validate.OneOf(["lower", "upper", "integer"]))
    value = fields.Float(allow_none=True)
    limit = fields.Float()
    amount = fields.Float(allow_none=True)


class CheckAnswerSchema(Schema):
    feasible = fields.Boolean()
    objective = fields.Float(allow_none=True)
    violations = fields.List(fields.Nested(ViolationSchema))
    vertex = fields.Boolean(**_about("Null if a limit left it open."))
    optimal = fields.Boolean(**_about("Null if a limit left it open."))
    y = _vector("number", "Duals that prove the point optimal.", allow_none=True)
    better_point = _vector("number", "A feasible point that beats the claim.", allow_none=True)
    better_objective = fields.Float(allow_none=True)


ANSWER_FIELDS = {
    "game": fields.Nested(GameAnswerSchema, allow_none=True),
    "transportation": fields.Nested(TransportationAnswerSchema, allow_none=True),
    "path": fields.Nested(PathAnswerSchema, allow_none=True),
    "check": fields.Nested(CheckAnswerSchema, allow_none=True),
}
