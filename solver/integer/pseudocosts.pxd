cimport cython

from solver.memory cimport Arena


cdef struct Mean:
    double total, count


cdef struct History:
    Mean gain  # in the objective, for each unit that the variable moved
    Mean inferences  # bounds that propagation moved
    Mean closures  # 1 for a child that was closed at once, else 0


@cython.final
cdef class PseudoCosts:
    cdef Arena arena
    cdef History* histories  # two a column, DOWN and UP
    cdef History overall

    cdef void record_gain(self, int column, int direction, double value, double gain) noexcept nogil
    cdef void record_child(self, int column, int direction, int moved, bint closed) noexcept nogil
    cdef double gain(self, int column, int direction, double value) noexcept nogil
    cdef bint reliable(self, int column) noexcept nogil
    cdef double score(self, int column, double down_gain, double up_gain) noexcept nogil
    cdef double estimate(self, int column, double value) noexcept nogil
