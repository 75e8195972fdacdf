"""The loops behind `scaling`. All sizes here are base-two logarithms."""

from libc.math cimport INFINITY, fabs, rint
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from solver.memory cimport Arena, double_array, doubles_of, int_array, ints_of

cdef int MOST_PASSES = 30
cdef double SETTLED = 0.4  # a pass that moves no line by more than this is the last


def balance(program):
    """Exponents for the rows and the columns that bring the entries of the matrix near 1.

    Alternating passes make each line's mean size 0, which approaches Curtis and Reid's
    least-squares scaling (1972). Then each column's largest entry is made about 1.
    """
    cdef int rows = program.rows, columns = program.columns, entries = len(program.value)
    cdef const int* start = ints_of(program.start, columns + 1)
    cdef const int* index = ints_of(program.index, entries)
    cdef const double* value = doubles_of(program.value, entries)
    cdef Arena arena = Arena()
    cdef float* size = <float*> arena.take(entries * sizeof(float))
    cdef double* row_shift = arena.doubles(rows)
    cdef double* column_shift = arena.doubles(columns)
    cdef double* total = arena.doubles(rows)
    cdef int* length = arena.ints(rows)
    cdef int _pass, row, column, k
    cdef double moved, shift
    with nogil:
        for k in range(entries):
            size[k] = size_of(value[k])
            length[index[k]] += 1
            total[index[k]] += size[k]
        for _pass in range(MOST_PASSES):
            moved = 0
            for row in range(rows):
                shift = -total[row] / max(length[row], 1)
                moved = max(moved, fabs(shift - row_shift[row]))
                row_shift[row], total[row] = shift, 0
            if moved < SETTLED and _pass:
                break
            for column in range(columns):
                shift = 0
                for k in range(start[column], start[column + 1]):
                    shift -= size[k] + row_shift[index[k]]
                shift /= max(start[column + 1] - start[column], 1)
                for k in range(start[column], start[column + 1]):
                    total[index[k]] += size[k] + shift
                column_shift[column] = shift
        for row in range(rows):
            row_shift[row] = rint(row_shift[row])
        for column in range(columns):
            if start[column + 1] > start[column]:
                shift = INFINITY
                for k in range(start[column], start[column + 1]):
                    shift = min(shift, -size[k] - row_shift[index[k]])
                column_shift[column] = shift
            column_shift[column] = rint(column_shift[column])
    return double_array(row_shift, rows), double_array(column_shift, columns)


def independent_parts(program):
    """A label for each column, then each row. Two share one if a chain of entries joins them."""
    cdef int rows = program.rows, columns = program.columns, column, k, here, there
    cdef const int* start = ints_of(program.start, columns + 1)
    cdef const int* index = ints_of(program.index, len(program.index))
    cdef Arena arena = Arena()
    cdef int* parent = arena.ints(columns + rows)
    cdef int parts = 0
    with nogil:
        for k in range(columns + rows):
            parent[k] = k
        for column in range(columns):
            here = column
            for k in range(start[column], start[column + 1]):
                there = root_of(parent, columns + index[k])
                parent[max(here, there)] = min(here, there)
                here = min(here, there)
        # A parent comes before its children, so it has its label by then.
        for k in range(columns + rows):
            if parent[k] == k:
                parent[k] = parts
                parts += 1
            else:
                parent[k] = parent[parent[k]]
    return int_array(parent, columns + rows), parts


cdef inline int root_of(int* parent, int node) noexcept nogil:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


cdef inline double size_of(double value) noexcept nogil:
    """The logarithm to within 0.09, and exact for a power of two: the bits, read as a number."""
    cdef int64_t bits
    value = fabs(value)
    memcpy(&bits, &value, sizeof(double))
    return bits / 4503599627370496.0 - 1023
