"""What a vector of row weights proves about a node, whatever the simplex thought of it.

For any y, c·x = y·Ax + (c − Aᵀy)·x, and each term on the right is at least its value at a bound
(Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming", 2004).
So a poor y gives a weak bound, not a wrong one. Nodes are pruned on these bounds alone.
"""

cimport cython
from libc.math cimport INFINITY, fabs, floor, isinf

from solver.integer.domain cimport Domain
from solver.integer.layout cimport DOWN, UP, Lines
from solver.memory cimport Arena

# As in the certificates: a reduced cost this small against its terms is zero.
cdef double NOISE = 1e-9
# The share of a sum's terms that is given up to rounding: more where a node's life is at stake.
cdef double BOUND_ROUNDING = 1e-14
cdef double FARKAS_ROUNDING = 1e-11


@cython.final
cdef class Proof:
    """Fill `y`, then ask."""

    def __init__(self, Domain domain):
        self.arena = Arena()
        self.layout = domain.layout
        self.domain = domain
        self.y = self.arena.doubles(self.layout.rows)
        self.reduced_costs = self.arena.doubles(self.layout.columns)
        self.bound = -INFINITY

    cdef double bound_objective(self) noexcept nogil:
        """No point of the domain that meets the rows costs less than this."""
        self.bound = self.add_up(1, BOUND_ROUNDING)
        return self.bound

    cdef bint shows_infeasible(self) noexcept nogil:
        self.bound = -INFINITY
        return self.add_up(0, FARKAS_ROUNDING) > 0

    cdef int fix_by_reduced_cost(self, double cutoff) except -1 nogil:
        """Keep each integer variable from going so far that the bound would pass the cutoff.

        The domain must be the one that `bound_objective` saw.
        """
        cdef double reduced, steps, room = cutoff - self.bound
        cdef int k, column
        if isinf(room) or room < 0:
            return 0
        for k in range(self.layout.integer_count):
            column = self.layout.integers[k]
            reduced = self.reduced_costs[column]
            if fabs(reduced) * (self.domain.upper[column] - self.domain.lower[column]) > room:
                steps = floor(room / fabs(reduced) + 1e-6)
                if steps > 1e6:
                    continue
                if reduced > 0:
                    self.domain.tighten(column, DOWN, self.domain.lower[column] + steps)
                else:
                    self.domain.tighten(column, UP, self.domain.upper[column] - steps)
        return 0

    cdef double add_up(self, double cost_weight, double rounding) noexcept nogil:
        cdef Lines rows = self.layout.by_row
        cdef double* reduced = self.reduced_costs
        cdef double* lower = self.domain.lower
        cdef double* upper = self.domain.upper
        cdef double weight, term, total = 0, size = 0
        cdef int row, column, entry
        for column in range(self.layout.columns):
            reduced[column] = cost_weight * self.layout.cost[column]
        for row in range(self.layout.rows):
            weight = self.y[row]
            if weight == 0:
                continue
            term = weight * (self.layout.row_lower if weight > 0 else self.layout.row_upper)[row]
            if isinf(term):
                self.y[row] = 0
                continue
            total += term
            size += fabs(term)
            for entry in range(rows.start[row], rows.start[row + 1]):
                reduced[rows.index[entry]] -= weight * rows.value[entry]
        for column in range(self.layout.columns):
            weight = reduced[column]
            if weight == 0:
                continue
            term = weight * (lower[column] if weight > 0 else upper[column])
            if isinf(term):
                if not self.is_noise(column, cost_weight):
                    return -INFINITY
                reduced[column] = 0
                continue
            total += term
            size += fabs(term)
        total -= rounding * size
        return total if total < INFINITY else -INFINITY  # NaN proves nothing either

    cdef bint is_noise(self, int column, double cost_weight) noexcept nogil:
        cdef Lines columns = self.layout.by_column
        cdef double size = fabs(cost_weight * self.layout.cost[column])
        cdef int entry
        for entry in range(columns.start[column], columns.start[column + 1]):
            size += fabs(self.y[columns.index[entry]] * columns.value[entry])
        return fabs(self.reduced_costs[column]) <= NOISE * size
