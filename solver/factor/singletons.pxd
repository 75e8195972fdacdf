cimport cython

from solver.factor.elimination cimport Elimination
from solver.factor.sparse cimport Columns
from solver.memory cimport Arena


@cython.final
cdef class Singletons:
    cdef Arena arena
    cdef Elimination elimination
    cdef const Columns* matrix
    cdef const int* basic
    cdef int* column_count  # entries in rows that have no pivot yet
    cdef int* row_count
    cdef int* row_start  # the pattern by rows, without the logicals and their rows
    cdef int* row_positions
    cdef int* queue
    cdef int* structural  # the positions that hold no logical
    cdef int structurals
    cdef int found

    cdef int eliminate(self, const Columns* matrix, const int* basic) except -1 nogil
    cdef int emit_entries(self) except -1 nogil
    cdef int index_rows(self) except -1 nogil
    cdef void peel_columns(self) noexcept nogil
    cdef void peel_rows(self) noexcept nogil
