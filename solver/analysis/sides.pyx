"""Which side speaks for each row in a sensitivity report, and how far that side can move."""

from libc.math cimport INFINITY, fabs

from solver.memory cimport Arena, chars_of, doubles_of, ints_of
from solver.simplex.state cimport AT_LOWER, AT_UPPER

import numpy as np

cdef double TOUCHING = 1e-9  # a slack this small against the row's terms is none


def ranged_sides(model, x, standings, leeway):
    """Each row's activity, its side, and the two ends of that side's range."""
    cdef int rows = model.rows, row
    table = np.zeros((4, rows))
    cdef double* activity = doubles_of(table, 4 * rows)
    cdef double* side = activity + rows
    cdef double* low = side + rows
    cdef double* high = low + rows
    cdef const double* lower = doubles_of(model.row_lower, rows)
    cdef const double* upper = doubles_of(model.row_upper, rows)
    cdef const signed char* standing = chars_of(standings, rows)
    cdef const double* down = doubles_of(leeway, 2 * rows)
    cdef const double* up = down + rows
    cdef Arena arena = Arena()
    cdef double* terms = arena.doubles(rows)
    cdef bint holds, uses_upper, equation
    add_up_rows(model.matrix, x, activity, terms)

    for row in range(rows):
        holds, equation = standing[row] in (AT_LOWER, AT_UPPER), lower[row] == upper[row]
        if holds:
            uses_upper = standing[row] == AT_UPPER
        else:
            uses_upper = upper[row] - activity[row] <= activity[row] - lower[row]
        side[row] = upper[row] if uses_upper else lower[row]
        if holds or fabs(side[row] - activity[row]) <= TOUCHING * terms[row]:
            activity[row] = side[row]

        if holds:  # it moves the vertex, until it meets the other side
            low[row], high[row] = side[row] - down[row], side[row] + up[row]
            if uses_upper and not equation:
                low[row] = max(low[row], lower[row])
            elif not equation:
                high[row] = min(high[row], upper[row])
        else:  # it is free until it meets the activity
            low[row] = activity[row] if uses_upper or equation else -INFINITY
            high[row] = activity[row] if not uses_upper or equation else INFINITY
    return table


cdef int add_up_rows(matrix, point, double* activity, double* terms) except -1:
    """A x, and |A| |x|."""
    cdef int columns = matrix.shape[1], entries = len(matrix.data), column, k
    cdef const int* start = ints_of(matrix.indptr, columns + 1)
    cdef const int* index = ints_of(matrix.indices, entries)
    cdef const double* value = doubles_of(matrix.data, entries)
    cdef const double* x = doubles_of(point, columns)
    with nogil:
        for column in range(columns):
            if x[column] != 0:
                for k in range(start[column], start[column + 1]):
                    activity[index[k]] += value[k] * x[column]
                    terms[index[k]] += fabs(value[k] * x[column])
    return 0
