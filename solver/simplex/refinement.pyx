"""The vectors that leave the solver, made accurate by iterative refinement.

Residuals are summed in extended precision, and scaled up before a solve so that nothing in them
is dropped as negligible.
"""

from libc.math cimport fabs, frexp, ldexp
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from solver.factor.sparse cimport Columns, Sparse, push
from solver.memory cimport doubles_of, int_array

import numpy as np

cdef int ROUNDS = 3  # the first one is the solve itself


def basic_variables(State state):
    return int_array(state.basic, state.rows)


def solve_accurately(State state, side):
    """B⁻¹ side, by variable."""
    point = np.zeros(state.variables)
    complete_primal(state, doubles_of(side, state.rows), doubles_of(point, state.variables))
    return point


def solve_transposed_accurately(State state, costs):
    """B⁻ᵀ times the basic entries of `costs`."""
    duals = np.empty(state.rows)
    complete_dual(state, doubles_of(costs, state.variables), doubles_of(duals, state.rows))
    return duals


cdef int complete_primal(State state, const double* side, double* point) except -1 nogil:
    """Fill in the basic entries of `point`, so that [A, -I] point = side, which NULL makes 0."""
    cdef const Columns* matrix = &state.matrix
    cdef long double* residual = <long double*> malloc((state.rows + 1) * sizeof(long double))
    cdef int _round, row, variable, k
    cdef double unit
    if residual == NULL:
        with gil:
            raise MemoryError()
    for row in range(state.rows):
        point[state.basic[row]] = 0
    for _round in range(ROUNDS):
        for row in range(state.rows):
            residual[row] = 0 if side == NULL else side[row]
        for variable in range(state.variables):
            if point[variable] != 0:
                for k in range(matrix.start[variable], matrix.start[variable + 1]):
                    residual[matrix.index[k]] -= <long double> matrix.value[k] * point[variable]
        state.spare.count = 0
        for row in range(state.rows):
            if residual[row] != 0:
                push(&state.spare, row, <double> residual[row])
        if not state.spare.count:
            break
        unit = normalise(&state.spare)
        state.factor.solve(&state.spare, &state.spare)
        for k in range(state.spare.count):
            point[state.basic[state.spare.index[k]]] += unit * state.spare.value[k]
    free(residual)
    return 0


cdef int complete_dual(State state, const double* cost, double* duals) except -1 nogil:
    """Solve Bᵀ duals = the basic entries of `cost`."""
    cdef const Columns* matrix = &state.matrix
    cdef int _round, position, variable, k
    cdef long double residual
    cdef double unit
    memset(duals, 0, state.rows * sizeof(double))
    for _round in range(ROUNDS):
        state.spare.count = 0
        for position in range(state.rows):
            variable = state.basic[position]
            residual = cost[variable]
            for k in range(matrix.start[variable], matrix.start[variable + 1]):
                residual -= <long double> matrix.value[k] * duals[matrix.index[k]]
            if residual != 0:
                push(&state.spare, position, <double> residual)
        if not state.spare.count:
            break
        unit = normalise(&state.spare)
        state.factor.solve_transposed(&state.spare, &state.spare)
        for k in range(state.spare.count):
            duals[state.spare.index[k]] += unit * state.spare.value[k]
    for position in range(state.rows):
        variable = state.basic[position]
        if variable >= matrix.structurals:
            duals[variable - matrix.structurals] = -cost[variable]
    return 0


cdef double normalise(Sparse* vector) noexcept nogil:
    """Divide by a power of two near the largest entry, and return it."""
    cdef double largest = 0
    cdef int k, exponent = 0
    for k in range(vector.count):
        largest = max(largest, fabs(vector.value[k]))
    frexp(largest, &exponent)
    cdef double unit = ldexp(1, exponent - 1)
    for k in range(vector.count):
        vector.value[k] /= unit
    return unit
