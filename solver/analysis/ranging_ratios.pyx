"""The ratio tests behind the ranges. One row of B⁻¹ serves both kinds.

Its entries tell how one basic variable follows each right side. Times the matrix, it tells how
each reduced cost follows that variable's cost.
"""

from libc.math cimport INFINITY, fabs

from solver.factor.sparse cimport Sparse
from solver.memory cimport doubles_of
from solver.simplex.state cimport AT_ZERO, BASIC, State

import numpy as np

cdef double SMALLEST_ENTRY = 1e-10  # anything less is rounding, and limits nothing

cdef struct Leeway:
    double* down
    double* up


def leeways(State state):
    """How far each cost, and each nonbasic row's activity, can go down and up; and whether a
    basic variable is at a bound."""
    cdef int structurals = state.matrix.structurals, position
    cdef bint degenerate = False
    costs, sides = np.full((2, structurals), np.inf), np.full((2, state.rows), np.inf)
    cdef double* cost_data = doubles_of(costs, 2 * structurals)
    cdef double* side_data = doubles_of(sides, 2 * state.rows)
    cdef Leeway cost = Leeway(cost_data, cost_data + structurals)
    cdef Leeway side = Leeway(side_data, side_data + state.rows)
    with nogil:
        state.compute_values()
        state.compute_reduced_costs()
        limit_nonbasic_costs(state, cost)
        for position in range(state.rows):
            state.factor.solve_row(position, &state.inverse_row)
            degenerate |= limit_sides(state, position, side)
            if state.basic[position] < structurals:
                state.compute_row()
                limit_basic_cost(state, state.basic[position], cost)
    return costs, sides, degenerate


cdef void limit_nonbasic_costs(State state, Leeway cost) noexcept nogil:
    cdef int variable
    for variable in range(state.matrix.structurals):
        if state.standing[variable] == BASIC:
            continue
        if state.move[variable] > 0 or state.standing[variable] == AT_ZERO:
            cost.down[variable] = max(state.reduced[variable], 0.0)
        if state.move[variable] < 0 or state.standing[variable] == AT_ZERO:
            cost.up[variable] = max(-state.reduced[variable], 0.0)


cdef bint limit_sides(State state, int position, Leeway side) noexcept nogil:
    cdef Sparse row = state.inverse_row
    cdef double value = state.basic_value[position], inverse
    cdef double below = max(value - state.basic_lower[position], 0.0)
    cdef double above = max(state.basic_upper[position] - value, 0.0)
    cdef int k, i
    for k in range(row.count):
        if fabs(row.value[k]) > SMALLEST_ENTRY:
            i, inverse = row.index[k], 1 / row.value[k]
            side.down[i] = min(side.down[i], max(below * inverse, -above * inverse))
            side.up[i] = min(side.up[i], max(above * inverse, -below * inverse))
    return min(below, above) <= 1e-9 * (1 + fabs(value))


cdef void limit_basic_cost(State state, int variable, Leeway cost) noexcept nogil:
    cdef Sparse row = state.row
    cdef double down = INFINITY, up = INFINITY, move, rate, slack
    cdef int k
    for k in range(row.count):
        if fabs(row.value[k]) <= SMALLEST_ENTRY:
            continue
        move = state.move[row.index[k]]
        if move == 0:  # free, so it enters at the least change
            down = up = 0
            break
        rate, slack = move * row.value[k], max(move * state.reduced[row.index[k]], 0.0)
        if slack < rate * up:
            up = slack / rate
        if slack < -rate * down:
            down = -slack / rate
    cost.down[variable], cost.up[variable] = down, up
