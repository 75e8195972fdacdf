"""The request for a sensitivity report, and the report's shape in the spec."""

from marshmallow import fields

from schemas.fields import Choice, Flag, Name
from schemas.job import QuestionQuery, VectorsQuery
from schemas.questions import AnswerSchema
from schemas.replies import Reply, always, described
from schemas.result import VectorField


class SensitivityQuery(QuestionQuery, VectorsQuery):
    constraint = fields.List(Name(), load_default=list, **described("Only these constraints."))
    variable = fields.List(Name(), load_default=list, **described("Only these variables."))
    thorough = Flag("Add true prices, and whether the optimum is unique.", load_default=False)
    format = Choice(("json", "csv"), load_default="json")


def _range(of: str) -> fields.List[float]:
    description = f"The {of} for which the basis stays optimal; null is an open end."
    metadata = {"description": description, "minItems": 2, "maxItems": 2}
    return fields.List(fields.Float(allow_none=True), required=True, metadata=metadata)


def _true_price(side: str) -> fields.Float:
    description = f"With `thorough`: the slope just {side} `rhs`; null if that is infeasible."
    return fields.Float(allow_none=True, **described(description))


class ConstraintReportSchema(Reply):
    name = fields.String(**always())
    activity = fields.Float(**always())
    rhs = fields.Float(**always("The side that binds, else the nearer one.", null=True))
    slack = fields.Float(**always(null=True))
    binding = fields.Boolean(**always())
    basic = fields.Boolean(**always())
    shadow_price = fields.Float(**always("The optimum's change per unit of `rhs`."))
    rhs_range = _range("right sides")
    price_up = _true_price("above")
    price_down = _true_price("below")


class VariableReportSchema(Reply):
    name = fields.String(**always())
    value = fields.Float(**always())
    cost = fields.Float(**always())
    reduced_cost = fields.Float(**always("The optimum's change per unit that it is forced up."))
    basic = fields.Boolean(**always())
    cost_range = _range("costs")


class SensitivitySchema(AnswerSchema):
    objective = fields.Float(**always())
    degenerate = fields.Boolean(**always("If so, a shadow price may hold on one side only."))
    integers_fixed = fields.Boolean(**always("If so, this is about the LP with them fixed."))
    constraints = fields.List(fields.Nested(ConstraintReportSchema), **always())
    variables = fields.List(fields.Nested(VariableReportSchema), **always())
    unique_optimum = fields.Boolean(
        allow_none=True, **described("With `thorough`; null if unknown.")
    )
    other_optimum = VectorField(
        "variable_names", "With `thorough`: a second optimal x.", allow_none=True
    )
