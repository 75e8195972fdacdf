cimport cython

from solver.integer.domain cimport Domain
from solver.memory cimport Arena


@cython.final
cdef class Incumbent:
    cdef Arena arena
    cdef Domain domain
    cdef object referee
    cdef double step, least_cost
    cdef double* x
    cdef readonly double objective
    cdef double cutoff  # a better solution costs this much at most
    cdef int improvements

    cdef int offer(self, const double* x) except -1 nogil
    cdef double round_up(self, double bound) noexcept nogil
    cdef void adopt_best(self) except *
