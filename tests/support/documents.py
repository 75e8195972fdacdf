"""Models in named JSON, for the tests of the client and of the page."""

import random


def row(name, op, rhs, **terms):
    return {"name": name, "terms": terms, "op": op, "rhs": rhs}


FURNITURE = {
    "name": "furniture",
    "sense": "max",
    "objective": {"tables": 10, "chairs": 15},
    "constraints": [
        row("wood", "<=", 1600, tables=2, chairs=1),
        row("labour", "<=", 1200, tables=1, chairs=3),
    ],
}
"""Its optimum is 9,600 at (720, 160), with prices 3 and 4."""

OVERBOOKED = FURNITURE | {
    "constraints": [*FURNITURE["constraints"], row("orders", ">=", 500, chairs=1)]
}
"""Labour allows 400 chairs."""

RUNAWAY = {
    "sense": "max",
    "objective": {"x": 1, "y": 1},
    "constraints": [row("balance", "<=", 1, x=1, y=-1)],
}


def market_split(rows=7):
    """Cornuéjols and Dawande's small integer program, on which branch and bound never ends."""
    draw = random.Random(0)
    items = [f"x{j}" for j in range(10 * (rows - 1))]
    constraints = []
    for i in range(rows):
        terms = {item: draw.randrange(100) for item in items}
        misses = {f"over{i}": -1, f"under{i}": 1}
        constraints.append(row(f"half{i}", "=", sum(terms.values()) // 2, **terms, **misses))
    return {
        "name": "market split",
        "objective": {f"{side}{i}": 1 for i in range(rows) for side in ("over", "under")},
        "variables": {item: {"upper": 1, "integer": True} for item in items},
        "constraints": constraints,
    }
