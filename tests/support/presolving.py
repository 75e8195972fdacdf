"""Solve a reduced program with HiGHS, restore its basic solution, and check it on the whole."""

import highspy
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.model import Model
from solver.presolve.reduce import presolve
from solver.program import Program
from solver.result import Standing

TOLERANCE = 1e-7
OPTIMAL = highspy.HighsModelStatus.kOptimal
STANDINGS = {
    highspy.HighsBasisStatus.kLower: Standing.AT_LOWER,
    highspy.HighsBasisStatus.kBasic: Standing.BASIC,
    highspy.HighsBasisStatus.kUpper: Standing.AT_UPPER,
    highspy.HighsBasisStatus.kZero: Standing.AT_ZERO,
}


def program_of(*arguments, **keywords):
    return Program.of(Model.build(*arguments, **keywords))


def matrix_of(program):
    shape = program.rows, program.columns
    return sparse.csc_array((program.value, program.index, program.start), shape, copy=True)


def bounds_of(program):
    """Those of the columns, then those of the rows."""
    return np.r_[program.lower, program.row_lower], np.r_[program.upper, program.row_upper]


def with_logicals(program):
    return sparse.hstack([matrix_of(program), -sparse.eye_array(program.rows)], format="csc")


def run_highs(program):
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_, lp.offset_ = program.rows, program.columns, program.constant
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = program.cost, program.lower, program.upper
    lp.row_lower_, lp.row_upper_ = program.row_lower, program.row_upper
    matrix = lp.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = program.start, program.index, program.value
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "presolve": "off", "threads": 1}.items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    highs.run()
    return highs


def optimal_basis(program):
    """None if the program has no optimum."""
    if program.columns == 0:
        feasible = np.all((program.row_lower <= TOLERANCE) & (program.row_upper >= -TOLERANCE))
        return np.full(program.rows, Standing.BASIC, np.int8) if feasible else None
    highs = run_highs(program)
    if highs.getModelStatus() != OPTIMAL:
        return None
    basis = highs.getBasis()
    return np.array([STANDINGS[s] for s in basis.col_status + basis.row_status], np.int8)


def random_basis(program, random):
    columns = with_logicals(program).toarray()
    lower, upper = bounds_of(program)
    at_upper = np.isfinite(upper) & (np.isinf(lower) | (random.random(len(lower)) < 0.5))
    basis = np.select(
        [at_upper, np.isfinite(lower)], [Standing.AT_UPPER, Standing.AT_LOWER], Standing.AT_ZERO
    ).astype(np.int8)
    basic = []
    for candidate in random.permutation(len(basis)) if program.rows else ():
        if np.linalg.matrix_rank(columns[:, [*basic, candidate]], 1e-6) > len(basic):
            basic.append(candidate)
    basis[basic] = Standing.BASIC
    return basis


def basic_solution(program, basis):
    """The values and reduced costs of columns and rows. Fails unless the basis is valid."""
    lower, upper = bounds_of(program)
    basic = basis == Standing.BASIC
    values = np.select([basis == Standing.AT_LOWER, basis == Standing.AT_UPPER], [lower, upper])
    assert basic.sum() == program.rows
    assert np.isfinite(values).all()
    assert np.all((np.isinf(lower) & np.isinf(upper))[basis == Standing.AT_ZERO])
    cost = np.r_[program.cost, np.zeros(program.rows)]
    if program.rows == 0:
        return values, cost
    columns = with_logicals(program)
    factor = splu(columns[:, basic])
    values[basic] = factor.solve(-(columns @ values))
    return values, cost - columns.T @ factor.solve(cost[basic], "T")


def restore(reduction, basis):
    values, duals = basic_solution(reduction.program, basis)
    columns = reduction.program.columns
    return reduction.restore(values[:columns], duals[columns:], basis)


def restore_and_check(program, reduction, basis):
    """Restore a basis, and check that the values and duals that come with it are its own."""
    reduced = reduction.program
    reduced_x = basic_solution(reduced, basis)[0][: reduced.columns]
    x, y, restored = restore(reduction, basis)
    values, duals = basic_solution(program, restored)
    np.testing.assert_allclose(x, values[: program.columns], TOLERANCE, TOLERANCE)
    np.testing.assert_allclose(y, duals[program.columns :], TOLERANCE, TOLERANCE)
    np.testing.assert_allclose(
        program.cost @ x + program.constant,
        reduced.cost @ reduced_x + reduced.constant,
        TOLERANCE,
        TOLERANCE,
    )
    return x, y, restored


def assert_optimal(program, basis):
    values, duals = basic_solution(program, basis)
    lower, upper = bounds_of(program)
    assert np.all((lower - TOLERANCE <= values) & (values <= upper + TOLERANCE))
    assert np.all(basis[duals > TOLERANCE] == Standing.AT_LOWER)
    assert np.all(basis[duals < -TOLERANCE] == Standing.AT_UPPER)


def solve_through_presolve(program):
    """The reduced program and the restored x, y and basis, proven optimal with no further pivot."""
    reduction = presolve(program)
    x, y, basis = restore_and_check(program, reduction, optimal_basis(reduction.program))
    assert_optimal(program, basis)
    return reduction.program, x, y, basis


def assert_reduces(program, shape, x, y, standings):
    """`standings` has a letter of LBUZ for each column, a space, and one for each row."""
    reduced, *found, basis = solve_through_presolve(program)
    np.testing.assert_equal((reduced.rows, reduced.columns), shape)
    np.testing.assert_allclose(np.concatenate(found), np.r_[x, y], atol=1e-12)
    np.testing.assert_equal("".join("LBUZ"[s] for s in basis), standings.replace(" ", ""))
