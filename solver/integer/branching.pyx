"""Which variable to branch on: reliability branching (Achterberg, Koch and Martin, 2005).

Pseudo-costs rank the candidates. One with too short a history is probed instead, by a few dual
pivots in each child, and that starts its history.
"""

cimport cython
from libc.math cimport INFINITY, fabs, floor, rint
from libc.stdlib cimport qsort

from solver.integer.layout cimport DOWN, NONE, UP
from solver.integer.relaxation cimport CLOSED, DOUBTFUL, SOLVED

cdef int LOOKAHEAD = 6  # probes in a row that find nothing better
cdef int MOST_PROBES = 50


cdef int by_falling_score(const void* first, const void* second) noexcept nogil:
    cdef const Fractional* a = <const Fractional*> first
    cdef const Fractional* b = <const Fractional*> second
    return (a.score < b.score) - (a.score > b.score) or a.column - b.column


cdef inline Choice unprobed(int column, double value, bint informative) noexcept nogil:
    cdef Choice choice
    choice.column, choice.value, choice.informative = column, value, informative
    choice.bound[DOWN] = choice.bound[UP] = -INFINITY
    return choice


@cython.final
cdef class Brancher:
    def __init__(self, Relaxation relaxation, Incumbent incumbent, PseudoCosts pseudocosts):
        self.arena, self.layout = Arena(), relaxation.layout
        self.domain, self.lp = relaxation.domain, relaxation
        self.incumbent, self.pseudocosts = incumbent, pseudocosts
        self.candidates = <Fractional*> self.arena.take(
            self.layout.integer_count * sizeof(Fractional)
        )

    cdef int choose(self, bint may_probe, int pivots) except -1 nogil:
        """Among the relaxation's fractional variables. Probes overwrite its point."""
        cdef double objective = self.lp.objective, score, best = -1
        cdef double[2] gain
        cdef int k, direction, probes = 0, fruitless = 0
        cdef Choice trial
        for k in range(self.rank()):
            trial = unprobed(self.candidates[k].column, self.candidates[k].value, True)
            score = self.candidates[k].score
            if may_probe and not self.pseudocosts.reliable(trial.column):
                if not probes:
                    self.lp.save_basis()
                probes += 1
                for direction in range(UP, DOWN - 1, -1):
                    self.lp.objective = objective
                    if self.probe(&trial, direction, &gain[direction], pivots) == CLOSED:
                        if self.domain.branch(trial.column, not direction, trial.value):
                            return NARROWED
                        return EMPTY
                trial.informative = False
                score = self.pseudocosts.score(trial.column, gain[DOWN], gain[UP])
            fruitless += 1
            if score > best:
                best, self.choice, fruitless = score, trial, 0
            if fruitless == LOOKAHEAD or probes == MOST_PROBES or self.lp.limits.reached():
                break
        return SPLIT

    cdef bint choose_blindly(self) noexcept nogil:
        """For a node that is neither closed nor fractional. False if every integer is fixed.

        The variable farthest from a whole number is the likeliest to be leaking through a big M.
        """
        cdef double* x = self.lp.x
        cdef double below, farthest = -1
        cdef int k, column, chosen = NONE
        for k in range(self.layout.integer_count):
            column = self.layout.integers[k]
            if self.domain.lower[column] < self.domain.upper[column]:
                if fabs(x[column] - rint(x[column])) > farthest:
                    farthest, chosen = fabs(x[column] - rint(x[column])), column
        if chosen == NONE:
            return False
        below = min(max(floor(x[chosen]), self.domain.lower[chosen]), self.domain.upper[chosen] - 1)
        self.choice = unprobed(chosen, below + 0.5, False)
        return True

    cdef int rank(self) noexcept nogil:
        cdef int k, count = self.lp.fractional_count
        cdef Fractional candidate
        for k in range(count):
            candidate = self.lp.fractional[k]
            candidate.score = self.pseudocosts.estimate(candidate.column, candidate.value)
            self.candidates[k] = candidate
        qsort(self.candidates, count, sizeof(Fractional), by_falling_score)
        return count

    cdef int probe(self, Choice* trial, int direction, double* gain, int pivots) except -1 nogil:
        cdef double objective = self.lp.objective
        cdef long long effort = self.lp.effort
        cdef int length = self.domain.length, verdict = CLOSED
        gain[0] = 0
        if self.domain.branch(trial.column, direction, trial.value):
            verdict = self.lp.solve(self.incumbent.cutoff, pivots)
            self.lp.restore_basis()
            trial.bound[direction] = self.lp.bound
            if verdict != DOUBTFUL and self.lp.objective < INFINITY:
                gain[0] = self.lp.objective - objective
                self.pseudocosts.record_gain(trial.column, direction, trial.value, gain[0])
            if verdict == SOLVED and not self.lp.fractional_count:
                self.incumbent.offer(self.lp.x)
                verdict = CLOSED if self.lp.bound > self.incumbent.cutoff else SOLVED
        self.pseudocosts.record_child(
            trial.column, direction, self.domain.length - length, verdict == CLOSED
        )
        self.domain.undo(length)
        self.effort += self.lp.effort - effort
        return verdict
