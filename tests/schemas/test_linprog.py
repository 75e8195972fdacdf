from fractions import Fraction
from math import inf

import numpy as np
import pytest
from scipy import optimize

from formats.errors import TooLargeError
from solver.model import Place
from tests.support.json_models import faults_of, model_of, submission

ROWS = {"A_ub": [[1, 2], [3, 1]], "b_ub": [4, 6]}


def sparse(shape, *entries):
    row, col, data = zip(*entries, strict=True) if entries else ((), (), ())
    return {"shape": shape, "row": row, "col": col, "data": data}


def test_rows_are_ordered_a_ub_then_a_eq_then_a():
    read = submission(
        {
            "A": sparse([2, 2], (1, 0, "1/3")),
            "row_lower": [None, 1],
            "row_upper": 9,
            "A_eq": [["2/3", 0]],
            "b_eq": ["1/7"],
            "c": [1, 2],
            **ROWS,
        }
    )
    model = read.model
    assert not read.named
    assert model.matrix.toarray().tolist() == [[1, 2], [3, 1], [2 / 3, 0], [0, 0], [1 / 3, 0]]
    assert model.row_lower.tolist() == [-inf, -inf, 1 / 7, -inf, 1]
    assert model.row_upper.tolist() == [4, 6, 1 / 7, 9, 9]
    assert (list(model.variable_names), model.constraint_names[4]) == (["x1", "x2"], "c5")
    assert model.fractions == {
        Place("matrix", 2, 0): Fraction(2, 3),
        Place("matrix", 4, 0): Fraction(1, 3),
        Place("row_lower", 2): Fraction(1, 7),
        Place("row_upper", 2): Fraction(1, 7),
    }


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"bounds": None, "A_eq": None, "b_eq": None, "integrality": None},
        {"bounds": []},
        {"bounds": [-1, 1]},
        {"bounds": [[-2, None]]},
        {"bounds": [[None, 1], [-3, 0.5]]},
        {"A_eq": [[1, 1]], "b_eq": 1.5},
        {"integrality": 1},
        {"integrality": [1, 0]},
    ],
)
def test_the_arguments_mean_what_they_mean_to_linprog(arguments):
    arguments = {"c": [-2, 1] if "bounds" in arguments else [-2, -1.1], **ROWS, **arguments}
    model = model_of(arguments)
    ours = optimize.milp(
        model.cost,
        constraints=(model.matrix, model.row_lower, model.row_upper),
        bounds=(model.lower, model.upper),
        integrality=model.integer,
    )
    assert ours.x == pytest.approx(optimize.linprog(**arguments).x)


def test_empty_matrices_have_no_rows():
    body = {"c": [1], "A_ub": [], "b_ub": [], "A_eq": sparse([0, 1]), "b_eq": []}
    assert model_of(body).matrix.shape == (0, 1)


def test_duplicates_add_up_at_their_decimal_values():
    entries = [
        *[(0, 0, 0.1), (0, 0, 0.2)],
        *[(0, 1, 0.1), (0, 1, 0.2), (0, 1, -0.3)],
        *[(1, 0, "1/3"), (1, 0, "2/3")],
        *[(1, 1, "1/3"), (1, 1, 1)],
        (1, 2, "1/7"),
    ]
    model = model_of({"c": [0, 0, 0], "A_ub": sparse([2, 3], *entries[::-1]), "b_ub": [1, 1]})
    assert model.matrix.toarray().tolist() == [[0.3, 0, 0], [1, 4 / 3, 1 / 7]]
    assert model.matrix.nnz == 4
    assert model.fractions == {
        Place("matrix", 1, 1): Fraction(4, 3),
        Place("matrix", 1, 2): Fraction(1, 7),
    }


def test_among_very_many_duplicates_a_fraction_is_still_added_exactly():
    entries = [(0, 0, 0.5)] * 5000 + [(0, 1, "1/3"), (0, 1, 2)]
    model = model_of({"c": [0, 0], "A_ub": sparse([1, 2], *entries), "b_ub": [1]})
    assert model.matrix.toarray().tolist() == [[2500, 7 / 3]]
    assert model.fractions == {Place("matrix", 0, 1): Fraction(7, 3)}


def test_a_large_matrix_is_the_same_dense_and_sparse():
    random = np.random.default_rng(0)
    dense = random.normal(size=(60, 80)) * (random.random((60, 80)) < 0.6)
    row, col = (axis.tolist() for axis in dense.nonzero())
    entries = zip(row, col, dense[row, col].tolist(), strict=True)
    for matrix in (dense.tolist(), sparse([60, 80], *entries)):
        model = model_of({"c": [0] * 80, "A": matrix, "row_upper": 1})
        assert (model.matrix.toarray() == dense).all()


@pytest.mark.parametrize(
    ("fields", "pointer", "cause"),
    [
        ({"A_ub": [[1, 2], [3]]}, "/A_ub/1", "1 numbers"),
        ({"A_ub": [[1, 2], [3, True]]}, "/A_ub/1/1", "not true"),
        ({"A_ub": [1, 2]}, "/A_ub/0", "a row"),
        ({"A_ub": [[1], [2]]}, "/A_ub", '"c" has 2'),
        ({"b_ub": [1]}, "/b_ub", "Expected 2"),
        ({"b_ub": None}, "/b_ub", "need"),
        ({"b_ub": [1, None]}, "/b_ub/1", "not null"),
        ({"b_eq": [1]}, "/b_eq", "no rows"),
        ({"A_eq": [[1, 1]], "b_eq": ["inf"]}, "/b_eq/0", "infinity"),
        ({"A": [[1, 1]]}, "/row_upper", '"row_lower" or "row_upper"'),
        ({"bounds": [[0, 1]] * 3}, "/bounds", "Expected 2"),
        ({"bounds": [[0, 1], None]}, "/bounds/1", "pair"),
        ({"bounds": [[0, 1], [0, 1, 2]]}, "/bounds/1", "pair"),
        ({"bounds": [[0, 1], [0, "x"]]}, "/bounds/1/1", "not a number"),
        ({"integrality": [0, 2]}, "/integrality/1", "Semi-continuous"),
        ({"integrality": [0, 1, 1]}, "/integrality", "Expected 2"),
        ({"A_ub": sparse([2, 2], (0, 0, 1), (2, 0, 1))}, "/A_ub/row/1", "outside the shape"),
        ({"A_ub": sparse([2, 2], (0, -1, 1))}, "/A_ub/col/0", "whole number"),
        ({"A_ub": sparse([2, 2], (0, 0.5, 1))}, "/A_ub/col/0", "whole number"),
        ({"A_ub": sparse([2, 2], (2**32, 0, 1))}, "/A_ub/row/0", "whole number"),
        ({"A_ub": sparse([2, 2], (True, 0, 1))}, "/A_ub/row/0", "not true"),
        ({"A_ub": sparse([2, 2], (0, 0, 1)) | {"row": []}}, "/A_ub/row", "0 indices"),
        ({"A_ub": sparse([2, 2], (0, 0, 1e308), (0, 0, 1e308))}, "/A_ub/data", "infinity"),
        ({"A_ub": sparse([2])}, "/A_ub/shape", "two numbers"),
        ({"A_ub": sparse([2, 2]) | {"cols": []}}, "/A_ub/cols", 'Did you mean "col"'),
        ({"a_ub": []}, "/a_ub", 'Did you mean "A_ub"'),
    ],
)
def test_a_fault_is_named_at_its_place(fields, pointer, cause):
    assert cause in faults_of({"c": [1, 1], **ROWS, **fields})[pointer]


@pytest.mark.parametrize("shape", [[10**12, 1], [1, 10**12]])
def test_a_huge_shape_in_a_tiny_body_is_refused(shape):
    body = {"c": [1], "A": sparse(shape), "row_upper": 1}
    assert "limit is 10,000,000" in faults_of(body, TooLargeError)["/A"]


def test_a_sum_of_fractions_cannot_grow_without_end():
    entries = [(0, 0, f"1/{10**200 + odd}") for odd in range(1, 2000, 2)]
    body = {"c": [1], "A_ub": sparse([1, 1], *entries), "b_ub": [1]}
    assert "too many digits" in faults_of(body, TooLargeError)["/A_ub"]
