"""A model as named JSON, which reads back as the same model."""

import math
from itertools import pairwise
from typing import Any

from solver.exact.text import fraction_text
from solver.model import Model, Part, Place


def dump_model(model: Model) -> dict[str, Any]:
    """Every variable is listed, so that their order is kept."""
    numbers = _Numbers(model)
    names = list(model.variable_names)
    columns = zip(names, model.lower.tolist(), model.upper.tolist(), model.integer, strict=True)
    return {
        **({"name": model.name} if model.name else {}),
        "sense": "max" if model.maximise else "min",
        "objective": {
            name: numbers.write(cost, "cost", column=column)
            for column, (name, cost) in enumerate(zip(names, model.cost.tolist(), strict=True))
            if cost
        },
        "objective_constant": numbers.write(model.constant, "constant"),
        "variables": {
            name: {
                "lower": numbers.write(lower, "lower", column=column),
                "upper": numbers.write(upper, "upper", column=column),
                "integer": bool(integer),
            }
            for column, (name, lower, upper, integer) in enumerate(columns)
        },
        "constraints": _constraints(model, names, numbers),
    }


class _Numbers:
    def __init__(self, model: Model) -> None:
        self.fractions = model.fractions

    def write(self, value: float, part: Part, row: int = 0, column: int = 0) -> float | str | None:
        if math.isinf(value):
            return None
        if self.fractions and (fraction := self.fractions.get(Place(part, row, column))):
            return fraction_text(fraction)
        return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _constraints(model: Model, names: list[str], numbers: _Numbers) -> list[dict[str, Any]]:
    matrix = model.matrix.tocsr()
    spans = pairwise(matrix.indptr.tolist())
    constraints = []
    for row, (name, (start, end)) in enumerate(zip(model.constraint_names, spans, strict=True)):
        entries = zip(
            matrix.indices[start:end].tolist(), matrix.data[start:end].tolist(), strict=True
        )
        terms = {
            names[column]: numbers.write(value, "matrix", row, column) for column, value in entries
        }
        lower = numbers.write(float(model.row_lower[row]), "row_lower", row)
        upper = numbers.write(float(model.row_upper[row]), "row_upper", row)
        constraints.append({"name": name, "terms": terms, **_sides(lower, upper)})
    return constraints


def _sides(lower: float | str | None, upper: float | str | None) -> dict[str, Any]:
    if lower is None and upper is not None:
        return {"op": "<=", "rhs": upper}
    if lower is not None and upper in (None, lower):
        return {"op": ">=" if upper is None else "=", "rhs": lower}
    return {"lower": lower, "upper": upper}
