cimport cython

from solver.integer.domain cimport Domain
from solver.integer.layout cimport Layout
from solver.memory cimport Arena


@cython.final
cdef class Proof:
    cdef Arena arena
    cdef Layout layout
    cdef Domain domain
    cdef double* y
    cdef double* reduced_costs
    cdef double bound

    cdef double bound_objective(self) noexcept nogil
    cdef bint shows_infeasible(self) noexcept nogil
    cdef int fix_by_reduced_cost(self, double cutoff) except -1 nogil

    cdef double add_up(self, double cost_weight, double rounding) noexcept nogil
    cdef bint is_noise(self, int column, double cost_weight) noexcept nogil
