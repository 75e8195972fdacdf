"""The best solution so far, and how good another must be to be worth finding."""

cimport cython
from libc.math cimport INFINITY, ceil, fabs, fmax, fmin, isinf

from solver.memory cimport double_array, doubles_of

from solver.integer.lattice import objective_step

# Objectives that differ by this share are the same.
cdef double SAME = 1e-9
# Where their terms cancel, only this share of those terms is forgiven.
cdef double ROUNDING = 1e-13


@cython.final
cdef class Incumbent:
    def __init__(self, Domain domain, referee):
        cost = domain.layout.program.cost
        self.arena = Arena()
        self.domain, self.referee = domain, referee
        self.step = objective_step(cost, referee.core.model.integer)
        self.least_cost = abs(cost[cost != 0]).min() if cost.any() else 1
        self.x = self.arena.doubles(len(cost))
        self.objective = self.cutoff = INFINITY
        if referee.best is not None:
            self.adopt_best()

    cdef int offer(self, const double* x) except -1 nogil:
        """Try the integer values nearest to x. False if it stays unknown what they are worth."""
        if not self.domain.admits(x):
            return True
        with gil:
            best = self.referee.best
            known = self.referee.complete(double_array(x, self.domain.layout.columns))
            if self.referee.best is not best:
                self.adopt_best()
            return known

    cdef double round_up(self, double bound) noexcept nogil:
        """To the next value that a solution's objective can take."""
        if self.step == 0 or isinf(bound):
            return bound
        return fmax(bound, self.step * ceil((bound - SAME * fabs(bound)) / self.step - 1e-6))

    cdef void adopt_best(self) except *:
        x = self.referee.best.x[self.referee.core.kept]
        cdef const double* values = doubles_of(x, len(x))
        cdef double term, size = self.least_cost
        cdef int column
        self.objective = 0
        for column in range(len(x)):
            self.x[column] = values[column]
            term = self.domain.layout.cost[column] * values[column]
            self.objective += term
            size += fabs(term)
        if self.step:
            self.cutoff = self.objective - self.step + fmin(100 * SAME * size, self.step / 2)
        else:
            left = fabs(self.objective + self.referee.core.model.constant) + self.least_cost
            self.cutoff = self.objective - SAME * fmin(size, left) - ROUNDING * size
        self.improvements += 1
