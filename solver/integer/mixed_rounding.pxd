cimport cython

from solver.integer.layout cimport Layout
from solver.memory cimport Arena


cdef struct Term:
    # weight × t, where t ≥ 0 is the variable's distance from one of its bounds.
    int variable
    bint from_upper
    double weight, distance


@cython.final
cdef class RowSum:
    cdef Arena arena
    cdef Layout layout
    cdef object arrays

    # By variable: the columns, then each row's activity.
    cdef double* lower
    cdef double* upper
    cdef double* point
    cdef signed char* is_integer
    cdef double* weight
    cdef double* size  # of the terms that made each weight
    cdef int* members
    cdef int count

    cdef void clear(self) noexcept nogil
    cdef void add(self, int variable, double weight) noexcept nogil
    cdef void add_row(self, int row, double weight) noexcept nogil
    cdef bint has(self, int variable) noexcept nogil
    cdef double leeway(self, int variable) noexcept nogil


@cython.final
cdef class Rounder:
    cdef Arena arena
    cdef RowSum cut
    cdef Term* terms
    cdef int count
    cdef double side, side_size

    cdef bint shift(self, RowSum equation, double sign) noexcept nogil
    cdef double best_divisor(self) noexcept nogil
    cdef double write_cut(self, double divisor) noexcept nogil

    cdef bint can_turn(self, int term) noexcept nogil
    cdef void turn(self, Term* term) noexcept nogil
    cdef double efficacy(self, double divisor) noexcept nogil
    cdef double rounded(self, const Term* term, double divisor, double fraction) noexcept nogil


cdef inline bint is_inside(double leeway) noexcept nogil:
    """Whether a variable counts as away from its bounds."""
    return leeway > 1e-6
