cimport cython

from solver.integer.domain cimport Domain
from solver.integer.layout cimport Layout
from solver.integer.proof cimport Proof
from solver.memory cimport Arena
from solver.simplex.engine cimport Simplex
from solver.simplex.limits cimport Limits
from solver.simplex.state cimport State


cdef enum Verdict:
    SOLVED
    CLOSED  # proven to hold nothing at or below the cutoff
    UNFINISHED  # a limit came first
    DOUBTFUL


cdef struct Fractional:
    int column
    double value
    double score  # for whoever ranks them


@cython.final
cdef class Relaxation:
    cdef Arena arena
    cdef Layout layout
    cdef Domain domain
    cdef Proof proof
    cdef object model, referee
    cdef Simplex simplex
    cdef State state
    cdef Limits limits

    # The user's numbers are the simplex's times these.
    cdef object units
    cdef double* column_unit
    cdef double* dual_unit
    cdef double objective_unit

    cdef double objective  # as the simplex has it: a guide, never a reason to prune
    cdef double bound  # proven
    cdef double* x
    cdef Fractional* fractional
    cdef int fractional_count
    cdef long long effort  # in pivots, with a few more for each solve

    cdef signed char* saved_standing
    cdef int* saved_basic
    cdef double* saved_weight

    cdef int solve(self, double cutoff, long long pivots) except -1 nogil
    cdef int solve_surely(self, double cutoff) except -1 nogil
    cdef int consult(self, double cutoff) except -1 nogil
    cdef bint point_is_cut_off(self) noexcept nogil
    cdef void save_basis(self) noexcept nogil
    cdef void restore_basis(self) noexcept nogil

    cdef int run(self, double cutoff, long long pivots) except -1 nogil
    cdef void copy_bounds(self) noexcept nogil
    cdef void take_duals(self, const double* duals) noexcept nogil
    cdef void find_fractional(self) noexcept nogil
