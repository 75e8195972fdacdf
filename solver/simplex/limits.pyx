"""A `Budget` as the compiled loops see it: they count pivots here, and learn when to stop."""

cimport cython
from libc.limits cimport LLONG_MAX
from libc.math cimport NAN
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from solver.memory cimport doubles_of

from solver.monitor import Cell

cdef int STOP = Cell.STOP, PHASE = Cell.PHASE, ITERATIONS = Cell.ITERATIONS
cdef int OBJECTIVE = Cell.OBJECTIVE, INFEASIBILITY = Cell.INFEASIBILITY


@cython.final
cdef class Limits:
    def __init__(self, budget):
        limit = budget.options.iteration_limit
        self.owner_of_cells = budget.monitor.cells
        self.cells = doubles_of(self.owner_of_cells, len(Cell))
        self.deadline = now() + budget.seconds_left
        self.iteration_limit = LLONG_MAX if limit is None else min(limit, LLONG_MAX)
        self.objective_unit = 1
        self.reports = True

    cdef Outcome reached(self) noexcept nogil:
        if self.cells[STOP]:
            return STOPPED
        if iterations_of(self) >= self.iteration_limit:
            return ITERATION_LIMIT
        return TIME_LIMIT if now() >= self.deadline else RUNNING

    cdef void count(self, int phase, double objective, double infeasibility) noexcept nogil:
        if phase == 1:
            self.phase1_iterations += 1
        else:
            self.phase2_iterations += 1
        self.cells[ITERATIONS] = iterations_of(self)
        if self.reports:
            self.cells[PHASE] = phase
            self.cells[OBJECTIVE] = NAN if phase == 1 else objective * self.objective_unit
            self.cells[INFEASIBILITY] = infeasibility


cdef inline double now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec
