"""From a matrix by rows to the same matrix by columns, by a counting sort."""

from solver.memory cimport doubles_of, ints_of

import numpy as np


def transpose(data, indices, indptr, int columns):
    """Each index must be below `columns`. The new ones come out sorted."""
    cdef int count = len(data), rows = len(indptr) - 1, row, column, k, place
    new_data, new_indices = np.empty(count), np.empty(count, np.int32)
    new_indptr = np.zeros(columns + 1, np.int32)
    cdef const double* value = doubles_of(data, count)
    cdef const int* index = ints_of(indices, count)
    cdef const int* start = ints_of(indptr, rows + 1)
    cdef double* new_value = doubles_of(new_data, count)
    cdef int* new_index = ints_of(new_indices, count)
    cdef int* new_start = ints_of(new_indptr, columns + 1)
    with nogil:
        for k in range(count):
            new_start[index[k]] += 1
        for column in range(columns):
            new_start[column + 1] += new_start[column]
        # Each column is filled from its end, which leaves its mark at its start.
        for row in reversed(range(rows)):
            for k in range(start[row], start[row + 1]):
                place = new_start[index[k]] = new_start[index[k]] - 1
                new_index[place], new_value[place] = row, value[k]
    return new_data, new_indices, new_indptr
