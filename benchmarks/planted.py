"""Random LPs that are built around a known optimum."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

ENTRIES_A_COLUMN = 6


class Planted(NamedTuple):
    body: dict[str, Any]
    """The model as matrix JSON."""
    objective: float

    def solved_by(self, job: dict[str, Any]) -> bool:
        result = job["result"]
        return bool(
            result
            and result["status"] == "optimal"
            and abs(result["objective"] - self.objective) <= 1e-6 * (1 + abs(self.objective))
        )


def planted(rows: int, seed: int) -> Planted:
    """Minimise c·x with Ax = b and x ≥ 0.

    We choose x, y and reduced costs that are complementary, and derive b and c from them, so x is
    optimal by duality. All numbers are whole, and so exact.
    """
    random = np.random.default_rng(seed)
    columns = 2 * rows
    column = np.repeat(np.arange(columns), ENTRIES_A_COLUMN)
    row = random.integers(rows, size=len(column))
    data = random.integers(1, 10, len(column)) * random.choice([-1, 1], len(column))
    matrix = sparse.coo_array((data, (row, column)), shape=(rows, columns)).tocsr()
    used = random.permutation(columns) < rows
    x = random.integers(1, 10, columns) * used
    cost = matrix.T @ random.integers(-5, 6, rows) + random.integers(1, 10, columns) * ~used
    entries = {"row": row.tolist(), "col": column.tolist(), "data": data.tolist()}
    body = {
        "c": cost.tolist(),
        "A_eq": {"shape": [rows, columns], **entries},
        "b_eq": (matrix @ x).tolist(),
    }
    return Planted(body, float(cost @ x))


ENDLESS = planted(1400, seed=0).body | {"options": {"pivot_rule": "bland"}}
"""Small enough to start without a slot, and far more work for Bland's rule than anyone waits."""
