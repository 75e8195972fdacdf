cimport cython

from solver.factor.lines cimport Triplets
from solver.memory cimport Arena

cdef extern from *:
    """
    #define FARKAS_NEGLIGIBLE 1e-14
    #define FARKAS_SMALLEST_PIVOT 1e-11
    """
    # A computed entry below this is what rounding left of a zero.
    const double NEGLIGIBLE "FARKAS_NEGLIGIBLE"
    # A column with nothing larger left depends on the others.
    const double SMALLEST_PIVOT "FARKAS_SMALLEST_PIVOT"


@cython.final
cdef class Elimination:
    cdef Arena arena
    cdef int size
    cdef int done  # pivots so far; the k-th has slot k
    cdef int* row_slot  # NONE until the row has a pivot
    cdef int* position_slot
    cdef double* inverse_pivot  # by slot
    cdef Triplets lower  # (row, slot, multiplier)
    cdef Triplets upper  # (slot, position, entry / pivot)
    cdef double work

    cdef void restart(self) noexcept nogil


cdef inline int record_pivot(
    Elimination elimination, int row, int position, double pivot
) noexcept nogil:
    cdef int slot = elimination.done
    elimination.row_slot[row] = elimination.position_slot[position] = slot
    elimination.inverse_pivot[slot] = 1 / pivot
    elimination.done = slot + 1
    return slot
