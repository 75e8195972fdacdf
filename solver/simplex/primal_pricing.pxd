cimport cython

from solver.memory cimport Arena
from solver.simplex.ranking cimport Ranking
from solver.simplex.state cimport State

cdef enum Rule:
    STEEPEST_EDGE
    DANTZIG
    BLAND


@cython.final
cdef class PrimalPricing:
    cdef Arena arena
    cdef State state
    cdef Rule rule
    cdef Ranking ranking
    cdef double* weight
    cdef signed char* in_reference

    cdef void restart(self) noexcept nogil
    cdef void rank_all(self) noexcept nogil
    cdef void rank_row(self) noexcept nogil
    cdef void rerank(self, int variable) noexcept nogil
    cdef void set_aside(self, int variable) noexcept nogil
    cdef int choose(self) noexcept nogil
    cdef void update(self, int position, int entering, double pivot) noexcept nogil
