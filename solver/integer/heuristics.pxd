cimport cython

from solver.integer.domain cimport Domain
from solver.integer.incumbent cimport Incumbent
from solver.integer.layout cimport Layout
from solver.integer.pseudocosts cimport PseudoCosts
from solver.integer.relaxation cimport Fractional, Relaxation
from solver.memory cimport Arena


@cython.final
cdef class Heuristics:
    cdef Arena arena
    cdef Layout layout
    cdef Domain domain
    cdef Relaxation lp
    cdef Incumbent incumbent
    cdef PseudoCosts pseudocosts
    cdef int* locks  # two a column: the rows that may object to a move DOWN, and UP
    cdef double* rounded
    cdef int dives, successes
    cdef long long effort

    cdef int round(self) except -1 nogil
    cdef int dive(self, long long pivots) except -1 nogil

    cdef int descend(self, int rule, long long last_effort) except -1 nogil
    cdef double reluctance(self, int rule, Fractional candidate, int* direction) noexcept nogil
