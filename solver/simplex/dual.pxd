cimport cython

from solver.simplex.breakpoints cimport Breakpoints
from solver.simplex.dual_pricing cimport DualPricing
from solver.simplex.limits cimport Limits
from solver.simplex.state cimport State


@cython.final
cdef class Dual:
    cdef State state
    cdef Limits limits
    cdef DualPricing pricing
    cdef Breakpoints points
    cdef double cutoff  # stop with CUT_OFF once the optimum is proven to be above this

    cdef int phase
    cdef int stalled  # pivots in a row that gained nothing
    cdef double setbacks
    cdef double best_objective
    cdef int guessed  # pivots made with estimated edge weights
    cdef bint fresh  # no pivot since the last refresh
    cdef bint rows_set_aside, desperate
    cdef double infeasibility

    cdef int run(self, bint perturbed) except -1 nogil
    cdef int optimise(self, int phase) except -1 nogil
    cdef int refresh(self) except -1 nogil
    cdef int iterate(self) except -1 nogil
    cdef int pivot(self, int position, int side, int entering, double pivot) except -1 nogil
