"""A model's numbers as text that reads back to the same numbers."""

from decimal import Context, Decimal, Inexact
from fractions import Fraction

import numpy as np

from solver.model import Model, Part

_LONGEST = 240  # In digits; GLPK reads no field of more than 255 characters.


class Numerals:
    """Each part of the model as a list; `matrix` goes with `model.matrix.data`.

    A fraction with no decimal of its own, such as 1/3, is written as its double.
    """

    def __init__(self, model: Model) -> None:
        vectors: dict[Part, list[float]] = {
            "cost": model.cost.tolist(),
            "matrix": model.matrix.data.tolist(),
            "row_lower": model.row_lower.tolist(),
            "row_upper": model.row_upper.tolist(),
            "lower": model.lower.tolist(),
            "upper": model.upper.tolist(),
        }
        parts = {part: _shortest(values) for part, values in vectors.items()}
        for (part, row, column), fraction in model.fractions.items():
            if part in parts and (text := _in_full(fraction)):
                index = _entry(model, row, column) if part == "matrix" else row + column
                parts[part][index] = text
        self.cost, self.matrix, self.row_lower, self.row_upper, self.lower, self.upper = (
            parts.values()
        )


def difference(minuend: str, subtrahend: str) -> str:
    return str(Context(prec=_LONGEST).subtract(Decimal(minuend), Decimal(subtrahend)))


def _shortest(values: list[float]) -> list[str]:
    texts = {value: repr(value + 0.0).removesuffix(".0") for value in set(values)}
    return [texts[value] for value in values]


def _in_full(fraction: Fraction) -> str | None:
    context = Context(prec=_LONGEST)
    quotient = context.divide(Decimal(fraction.numerator), Decimal(fraction.denominator))
    return None if context.flags[Inexact] else str(quotient)


def _entry(model: Model, row: int, column: int) -> int:
    start, end = model.matrix.indptr[column : column + 2]
    return int(start + np.searchsorted(model.matrix.indices[start:end], row))
