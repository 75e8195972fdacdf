# The sparse containers that the factors and the simplex pass to each other.

from solver.memory cimport Arena

cdef enum:
    NONE = -1

cdef struct Sparse:
    # value[k] belongs to index[k]. Packed, so that nothing ever has to be cleared.
    int count
    int* index
    double* value

cdef struct Columns:
    # [A, -I] by columns: `structurals` columns of A, then one logical for each row.
    int rows
    int structurals
    int* start
    int* index
    double* value


cdef inline Sparse new_sparse(Arena arena, int length) except *:
    # One spare entry: loops write first and count afterwards, to avoid a branch.
    return Sparse(0, arena.ints(length + 1), arena.doubles(length + 1))


cdef inline void push(Sparse* vector, int index, double value) noexcept nogil:
    vector.index[vector.count] = index
    vector.value[vector.count] = value
    vector.count += 1


cdef inline double entry_at(const Sparse* vector, int index) noexcept nogil:
    cdef int k
    for k in range(vector.count):
        if vector.index[k] == index:
            return vector.value[k]
    return 0


cdef inline Sparse column_of(const Columns* matrix, int variable) noexcept nogil:
    cdef Sparse column
    cdef int first = matrix.start[variable]
    column.count = matrix.start[variable + 1] - first
    column.index = matrix.index + first
    column.value = matrix.value + first
    return column


cdef inline double column_dot(
    const Columns* matrix, int variable, const double* dense
) noexcept nogil:
    cdef double total = 0
    cdef int k
    for k in range(matrix.start[variable], matrix.start[variable + 1]):
        total += matrix.value[k] * dense[matrix.index[k]]
    return total


cdef inline void add_column(
    const Columns* matrix, int variable, double weight, double* dense
) noexcept nogil:
    cdef int k
    for k in range(matrix.start[variable], matrix.start[variable + 1]):
        dense[matrix.index[k]] += weight * matrix.value[k]
