"""A model as the search sees it: always a minimisation, with no names and no integers."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from solver.model import Flags, Indices, Model, Vector


@dataclass(frozen=True, slots=True, eq=False)
class Program:
    """Minimise cost·x + constant with row_lower ≤ Ax ≤ row_upper and lower ≤ x ≤ upper.

    Column j of A is `value[start[j]:start[j + 1]]`, in the rows `index[…]`, in any order.
    No lower bound exceeds its upper bound.
    """

    cost: Vector
    start: Indices
    index: Indices
    value: Vector
    row_lower: Vector
    row_upper: Vector
    lower: Vector
    upper: Vector
    constant: float = 0.0

    @classmethod
    def of(cls, model: Model) -> Program:
        return cls(
            cost=model.sign * model.cost,
            start=model.matrix.indptr,
            index=model.matrix.indices,
            value=model.matrix.data,
            row_lower=model.row_lower,
            row_upper=model.row_upper,
            lower=model.lower,
            upper=model.upper,
            constant=model.sign * model.constant,
        )

    def without(self, entries: Flags) -> Program:
        if not entries.any():
            return self
        start = self.start - np.searchsorted(np.flatnonzero(entries), self.start).astype(np.int32)
        return replace(self, start=start, index=self.index[~entries], value=self.value[~entries])

    @property
    def rows(self) -> int:
        return len(self.row_lower)

    @property
    def columns(self) -> int:
        return len(self.cost)
