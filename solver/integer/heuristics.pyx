"""Quick ways to a solution from a fractional point (Berthold, "Primal heuristics for mixed integer
programs", 2006). They only make offers, so nothing here can make an answer wrong.
"""

cimport cython
from libc.math cimport INFINITY, ceil, fabs, floor
from libc.string cimport memcpy

from solver.integer.layout cimport DOWN, UP, Layout, distance
from solver.integer.relaxation cimport CLOSED, SOLVED

# How a dive picks the variable to round. Dives take these in turn.
cdef enum:
    VECTOR_LENGTH  # the least cost for each row that it touches, which suits covering
    FEWEST_LOCKS
    PSEUDO_COST
    GUIDED  # towards the incumbent, or the nearest whole number while there is none
    RULES


@cython.final
cdef class Heuristics:
    def __init__(self, Relaxation relaxation, Incumbent incumbent, PseudoCosts pseudocosts):
        cdef Layout layout = relaxation.domain.layout
        cdef int column, entry, row, rising
        self.arena, self.layout = Arena(), relaxation.layout
        self.domain, self.lp = relaxation.domain, relaxation
        self.incumbent, self.pseudocosts = incumbent, pseudocosts
        self.rounded = self.arena.doubles(layout.columns)
        self.locks = self.arena.ints(2 * <size_t> layout.columns)
        for column in range(layout.columns):
            for entry in range(layout.by_column.start[column], layout.by_column.start[column + 1]):
                row = layout.by_column.index[entry]
                rising = UP if layout.by_column.value[entry] > 0 else DOWN
                self.locks[2 * column + rising] += layout.row_upper[row] < INFINITY
                self.locks[2 * column + (not rising)] += layout.row_lower[row] > -INFINITY

    cdef int round(self) except -1 nogil:
        """Round each fractional variable the way that no row can object to, if each has one."""
        cdef double objective = self.lp.objective
        cdef Fractional candidate
        cdef int k
        for k in range(self.lp.fractional_count):
            candidate = self.lp.fractional[k]
            if self.locks[2 * candidate.column + DOWN] and self.locks[2 * candidate.column + UP]:
                return 0
        memcpy(self.rounded, self.lp.x, self.layout.columns * sizeof(double))
        for k in range(self.lp.fractional_count):
            candidate = self.lp.fractional[k]
            self.rounded[candidate.column] = (
                ceil(candidate.value) if self.locks[2 * candidate.column + DOWN]
                else floor(candidate.value)
            )
            objective += self.layout.cost[candidate.column] * (
                self.rounded[candidate.column] - candidate.value
            )
        if objective <= self.incumbent.cutoff:
            self.incumbent.offer(self.rounded)
        return 0

    cdef int dive(self, long long pivots) except -1 nogil:
        """Round one variable after another. Leaves the node's basis, but not its point."""
        cdef int length = self.domain.length, improvements = self.incumbent.improvements
        cdef long long effort = self.lp.effort
        self.lp.save_basis()
        self.descend(self.dives % RULES, effort + pivots)
        self.lp.restore_basis()
        self.domain.undo(length)
        self.dives += 1
        self.successes += self.incumbent.improvements > improvements
        self.effort += self.lp.effort - effort
        return 0

    cdef int descend(self, int rule, long long last_effort) except -1 nogil:
        cdef Fractional chosen
        cdef double reluctance, least
        cdef int k, direction, way, attempt, length, verdict = SOLVED
        while verdict == SOLVED and self.lp.effort < last_effort:
            chosen, direction, least = self.lp.fractional[0], UP, INFINITY
            for k in range(self.lp.fractional_count):
                reluctance = self.reluctance(rule, self.lp.fractional[k], &way)
                if reluctance < least:
                    chosen, direction, least = self.lp.fractional[k], way, reluctance
            length = self.domain.length
            for attempt in range(2):
                verdict = CLOSED
                if self.domain.branch(chosen.column, direction ^ attempt, chosen.value):
                    verdict = self.lp.solve(self.incumbent.cutoff, last_effort - self.lp.effort)
                if verdict != CLOSED:
                    break
                self.domain.undo(length)
            if verdict == SOLVED:
                self.round()
                if not self.lp.fractional_count:
                    break
        return 0

    cdef double reluctance(self, int rule, Fractional candidate, int* direction) noexcept nogil:
        """The variable with the least is rounded first, in the direction set here."""
        cdef int column = candidate.column
        cdef double value = candidate.value, down, up
        cdef int* locks = self.locks + 2 * column
        cdef int* start = self.layout.by_column.start + column
        direction[0] = UP if distance(value, UP) <= 0.5 else DOWN
        if rule == VECTOR_LENGTH:
            direction[0] = UP if self.layout.cost[column] >= 0 else DOWN
            return (
                (fabs(self.layout.cost[column]) + 1e-6 * self.incumbent.least_cost)
                * distance(value, direction[0]) / (start[1] - start[0] + 1)
            )
        if rule == FEWEST_LOCKS:
            # A variable that can be rounded freely at the end is best sent the hard way now.
            if locks[DOWN] != locks[UP]:
                direction[0] = (locks[UP] < locks[DOWN]) == (locks[UP] > 0 and locks[DOWN] > 0)
            return locks[direction[0]] + distance(value, direction[0])
        if rule == PSEUDO_COST:
            down = self.pseudocosts.gain(column, DOWN, value)
            up = self.pseudocosts.gain(column, UP, value)
            if 0.3 < distance(value, UP) < 0.7:
                direction[0] = UP if up <= down else DOWN
            return (up if direction[0] == UP else down) / (up + down) if up + down > 0 else 0.5
        if self.incumbent.improvements:
            direction[0] = UP if self.incumbent.x[column] > value else DOWN
        return distance(value, direction[0])
