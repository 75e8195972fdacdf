cimport cython

from solver.simplex.breakpoints cimport Breakpoints
from solver.simplex.limits cimport Limits
from solver.simplex.primal_pricing cimport PrimalPricing
from solver.simplex.primal_ratio cimport Step
from solver.simplex.state cimport State


@cython.final
cdef class Primal:
    cdef State state
    cdef Limits limits
    cdef PrimalPricing pricing
    cdef Breakpoints points

    cdef int phase
    cdef int violated  # basic variables outside their bounds, in phase 1
    cdef int stalled  # pivots in a row that gained nothing
    cdef int setbacks
    cdef bint widening  # whether bounds are being perturbed
    cdef bint fresh  # no pivot since the last refresh
    cdef bint columns_set_aside, desperate
    cdef double infeasibility

    cdef int run(self) except -1 nogil
    cdef int refresh(self) except -1 nogil
    cdef int iterate(self) except -1 nogil
    cdef bint confirm_gain(self, int entering) noexcept nogil
    cdef int advance(self, int entering, Step step) except -1 nogil
    cdef int reprice_violations(self) except -1 nogil
