"""Models for tests: the stored cases with their right answers, and random ones."""

import json
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy import sparse

from solver.model import Model, canonical_matrix

CASES = Path(__file__).parent.parent / "cases"


@dataclass(frozen=True)
class Case:
    name: str
    document: dict
    model: Model
    expect: dict

    def __repr__(self):
        return self.name


def model_of(document):
    """Named JSON, read without the schemas so that the solver's tests stand alone."""
    rows, declared = document.get("constraints", []), document.get("variables", {})
    mentions = [declared, document["objective"], *(row["terms"] for row in rows)]
    names = list(dict.fromkeys(name for mention in mentions for name in mention))

    def read(value, default):
        return default if value is None else float(Fraction(value))

    def side(row, key, op, default):
        return read(row["rhs"] if row.get("op") in (op, "=") else row.get(key), default)

    entries = [[read(row["terms"].get(name), 0) for name in names] for row in rows]
    return Model.build(
        [read(document["objective"].get(name), 0) for name in names],
        np.reshape(entries, (len(rows), len(names))),
        [side(row, "lower", ">=", -np.inf) for row in rows],
        [side(row, "upper", "<=", np.inf) for row in rows],
        [read(declared.get(name, {}).get("lower", 0), -np.inf) for name in names],
        [read(declared.get(name, {}).get("upper"), np.inf) for name in names],
        integer=[declared.get(name, {}).get("integer", False) for name in names],
        variable_names=names,
        constraint_names=[row["name"] for row in rows],
        constant=read(document.get("objective_constant"), 0),
        maximise=document.get("sense") == "max",
    )


def _cases(file):
    listed = json.loads((CASES / file).read_text(encoding="utf-8"))
    return {
        each["name"]: Case(each["name"], each["model"], model_of(each["model"]), each["expect"])
        for each in listed
    }


TEXTBOOK = _cases("textbook.json")
TRICKY = _cases("tricky.json")


def random_model(seed, rows, columns, density=0.5, feasible=True, bounded=True):
    """Small whole numbers, so ties and degeneracy are common, with every kind of bound and row."""
    rng = np.random.default_rng(seed)
    matrix = rng.integers(-4, 5, (rows, columns)) * (rng.random((rows, columns)) < density)
    point = rng.integers(-3, 4, columns)

    def around(centre):
        kind = rng.choice(5, len(centre), p=[0.35, 0.2, 0.2, 0.15, 0.1])
        below, above = rng.integers(0, 3, (2, len(centre))) * (kind != 3)
        lower = np.where(np.isin(kind, (1, 4)), -np.inf, centre - below)
        return lower, np.where(np.isin(kind, (0, 4)), np.inf, centre + above)

    def allowed_dual(lower, upper):
        dual = rng.integers(-3, 4, len(lower))
        return np.where(np.isfinite(np.where(dual > 0, lower, upper)), dual, 0)

    lower, upper = around(point)
    row_lower, row_upper = around(matrix @ point if feasible else rng.integers(-9, 10, rows))
    cost = rng.integers(-5, 6, columns)
    if bounded:
        cost = matrix.T @ allowed_dual(row_lower, row_upper) + allowed_dual(lower, upper)
    maximise = bool(rng.integers(2))
    return Model.build(
        -cost if maximise else cost,
        matrix,
        row_lower,
        row_upper,
        lower,
        upper,
        constant=rng.integers(-5, 6),
        maximise=maximise,
    )


def models(most_rows=10, most_columns=10, feasible=None, bounded=None):
    """A Hypothesis strategy. None leaves a property to chance."""
    return st.builds(
        random_model,
        seed=st.integers(0, 2**32),
        rows=st.integers(0, most_rows),
        columns=st.integers(1, most_columns),
        density=st.sampled_from([0.15, 0.4, 0.9]),
        feasible=st.booleans() if feasible is None else st.just(feasible),
        bounded=st.booleans() if bounded is None else st.just(bounded),
    )


def in_other_units(model, seed, spread=6):
    """The same model, with each row and variable rescaled by up to 10^±spread."""
    rng = np.random.default_rng(seed)
    reach = round(spread * np.log2(10))
    row = 2.0 ** rng.integers(-reach, reach + 1, model.rows)
    column = 2.0 ** rng.integers(-reach, reach + 1, model.columns)
    return replace(
        model,
        cost=model.cost * column,
        matrix=canonical_matrix(sparse.csc_array(model.matrix.toarray() * np.outer(row, column))),
        row_lower=model.row_lower * row,
        row_upper=model.row_upper * row,
        lower=model.lower / column,
        upper=model.upper / column,
    )
