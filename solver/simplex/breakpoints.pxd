cimport cython
from libc.math cimport INFINITY

from solver.memory cimport Arena

cdef struct Breakpoint:
    double ratio  # the step at which it is reached
    double limit  # the step at which it is passed by the tolerance
    double rate  # the size of the pivot
    double drop  # what passing it takes off the slope; infinite if it cannot be passed
    int key
    int group


@cython.final
cdef class Breakpoints:
    cdef Arena arena
    cdef Breakpoint* points
    cdef int count, crowd
    cdef double slope, tolerance
    cdef double reach  # no step is longer, so offer only what has `slack <= reach * rate`

    # After `choose`, points[walked:count] are those reached, the nearest last.
    cdef int walked
    cdef int passed  # points[passed:count] lie before the chosen one
    cdef bint endless  # the slope outlasted them all

    cdef void begin(self, double slope, double tolerance) noexcept nogil
    cdef void offer(self, int key, double slack, double rate, double drop) noexcept nogil
    cdef const Breakpoint* choose(self) noexcept nogil
