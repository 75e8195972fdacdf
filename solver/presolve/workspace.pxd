from solver.memory cimport Arena
from solver.presolve.activity cimport Activity
from solver.presolve.hints cimport Hints
from solver.presolve.lines cimport Line, Queue
from solver.presolve.locks cimport Locks
from solver.presolve.numbers cimport Interval
from solver.presolve.solution cimport Variable

cimport cython

ctypedef void (*Undo)(const void* record, Variable* rows, Variable* columns) noexcept nogil


cdef struct Step:
    # The rule's record follows in memory.
    Undo undo
    Step* previous


@cython.final
cdef class Workspace:
    cdef int row_count, column_count
    cdef Line* rows
    cdef Line* columns
    cdef double* cost
    cdef double constant
    cdef int lines_left
    cdef Step* last_step

    cdef Activity* activities
    cdef Interval* counted  # each column's bounds as the activities know them; never tighter
    cdef Locks* locks
    cdef Queue changed_rows, changed_columns
    cdef int* position
    cdef Hints hints

    cdef long long effort, effort_limit, next_clock_reading
    cdef const double* stop
    cdef double deadline
    cdef bint finished

    cdef Arena arena  # for what the undo reads
    cdef Arena passing  # for what only the rules need
    cdef char* spare
    cdef size_t spare_size

    cdef int load(self, const int* start, const int* index, const double* value) except -1 nogil
    cdef void* allocate(self, size_t size) except NULL nogil
    cdef void* record(self, Undo undo, size_t size) except NULL nogil
    cdef bint halted(self) noexcept nogil
    cdef int keep_only_the_undo(self) except -1
    cdef int save_removed(self, Line* lines, int count) except -1 nogil

    cdef const Activity* activity(self, int row) noexcept nogil
    cdef Interval implied_bounds(self, int column) noexcept nogil
    cdef Interval needed_bounds(self, int column) noexcept nogil
    cdef void locate(self, int row, const Line* pattern) noexcept nogil
    cdef void scan_row(self, int row) noexcept nogil
    cdef void scan_column(self, int column, int row) noexcept nogil

    cdef void remove_row(self, int row) noexcept nogil
    cdef void remove_column(self, int column) noexcept nogil
    cdef void set_sides(self, int row, Interval sides) noexcept nogil
    cdef void set_bounds(self, int column, Interval bounds) noexcept nogil
    cdef void tighten_bounds(self, int column, Interval bounds) noexcept nogil
    cdef void recount(self, int column) noexcept nogil
    cdef void price_out(self, int row, double dual) noexcept nogil
    cdef int add_to_entry(self, int row, int column, double amount) except -1 nogil
    cdef void count_entry(self, int row, int column, double value, int times) noexcept nogil
    cdef int make_room(self, Line* line) except -1 nogil
