"""The factors of a state from Python, as they are and with no refinement."""

from solver.factor.sparse cimport Sparse, entry_at, push
from solver.memory cimport doubles_of
from solver.simplex.state cimport AT_LOWER, State

import numpy as np


def solve(State state, side, bint transposed=False):
    load(state, side)
    if transposed:
        state.factor.solve_transposed(&state.spare, &state.spare)
    else:
        state.factor.solve(&state.spare, &state.spare)
    return dense(state, &state.spare)


def solve_pair(State state, int variable, side):
    """B⁻¹ times a column; and B⁻¹ side, where the first is not 0."""
    cdef Sparse second = state.column
    load(state, side)
    second.value = state.inverse_row.value
    state.factor.solve_column_with(variable, &state.spare, &state.column, second.value)
    second.count = state.column.count
    return dense(state, &state.column), dense(state, &second)


def exchange(State state, int position, int variable):
    """One pivot, on factors that are renewed only when full. Return their count of updates."""
    if state.factor.updates == state.factor.most_updates:
        state.refactor()
    state.factor.solve_row(position, &state.inverse_row)
    state.factor.solve_column(variable, &state.column)
    state.compute_row()
    state.exchange(position, variable, 0, AT_LOWER, entry_at(&state.column, position))
    return state.factor.updates


cdef int load(State state, side) except -1:
    cdef const double* values = doubles_of(side, state.rows)
    cdef int row
    state.spare.count = 0
    for row in range(state.rows):
        if values[row] != 0:
            push(&state.spare, row, values[row])
    return 0


cdef object dense(State state, const Sparse* vector):
    result = np.zeros(state.rows)
    for k in range(vector.count):
        result[vector.index[k]] = vector.value[k]
    return result
