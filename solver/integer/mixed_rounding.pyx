"""Mixed-integer rounding: a cut from any weighted sum of the rows (Marchand and Wolsey, 2001).

With t ≥ 0, Σ a·t ≤ b and f the fractional part of b, every integer point also satisfies
Σ (⌊a⌋ + max(0, a − ⌊a⌋ − f) / (1 − f))·t ≤ ⌊b⌋, where a continuous t counts as min(a, 0) / (1 − f).
The sum is made here from the model's own rows, so poor weights give a weak cut, not a wrong one.
"""

cimport cython
from libc.math cimport NAN, ceil, fabs, floor, fmax, fmin, isinf, sqrt

from solver.integer.layout cimport Lines
from solver.memory cimport chars_of, doubles_of

cdef double CANCELLED = 1e-14  # a weight this small against its terms is zero
cdef double LEAST_FRACTION = 0.02  # nearer to a whole number, rounding magnifies errors
cdef double LARGEST_SIDE = 1e7  # beyond it, too few digits are left for the fraction
cdef double WIDEST_RANGE = 1e5  # of a cut's coefficients
cdef double SAFETY = 1e-12  # of its terms, by which a cut is loosened
cdef int MOST_DIVISORS = 8


@cython.final
cdef class RowSum:
    """A sparse sum over the variables. Each row enters as a·x − activity, which is zero."""

    def __init__(self, Layout layout, lower, upper, point, is_integer):
        cdef int variables = layout.columns + layout.rows
        self.arena, self.layout = Arena(), layout
        self.arrays = lower, upper, point, is_integer
        self.lower, self.upper = doubles_of(lower, variables), doubles_of(upper, variables)
        self.point, self.is_integer = doubles_of(point, variables), chars_of(is_integer, variables)
        self.weight, self.size = self.arena.doubles(variables), self.arena.doubles(variables)
        self.members = self.arena.ints(variables)

    cdef void clear(self) noexcept nogil:
        while self.count:
            self.count -= 1
            self.weight[self.members[self.count]] = self.size[self.members[self.count]] = 0

    cdef void add(self, int variable, double weight) noexcept nogil:
        if self.size[variable] == 0 and weight != 0:
            self.members[self.count] = variable
            self.count += 1
        self.weight[variable] += weight
        self.size[variable] += fabs(weight)

    cdef void add_row(self, int row, double weight) noexcept nogil:
        cdef Lines rows = self.layout.by_row
        cdef int entry
        for entry in range(rows.start[row], rows.start[row + 1]):
            self.add(rows.index[entry], weight * rows.value[entry])
        self.add(self.layout.columns + row, -weight)

    cdef bint has(self, int variable) noexcept nogil:
        return fabs(self.weight[variable]) > CANCELLED * self.size[variable]

    cdef double leeway(self, int variable) noexcept nogil:
        """From the point to the nearer bound."""
        cdef double value = self.point[variable]
        return fmax(fmin(value - self.lower[variable], self.upper[variable] - value), 0)


@cython.final
cdef class Rounder:
    """`shift` an equation, find its `best_divisor`, then `write_cut`."""

    def __init__(self, RowSum like):
        self.arena = Arena()
        self.cut = RowSum(like.layout, *like.arrays)
        self.terms = <Term*> self.arena.take(len(like.arrays[0]) * sizeof(Term))

    cdef bint shift(self, RowSum equation, double sign) noexcept nogil:
        """Take sign × equation ≤ 0, each variable from its nearer bound. False if one has none."""
        cdef double weight, bound, value
        cdef bint from_upper
        cdef int k, variable
        self.count, self.side, self.side_size = 0, 0, 0
        for k in range(equation.count):
            variable = equation.members[k]
            weight, value = sign * equation.weight[variable], equation.point[variable]
            # Even a variable that has cancelled out leaves its rounding errors behind.
            self.side_size += equation.size[variable] * (
                fabs(value) + equation.is_integer[variable]
            )
            if not equation.has(variable):
                continue
            from_upper = equation.upper[variable] - value < value - equation.lower[variable]
            bound = equation.upper[variable] if from_upper else equation.lower[variable]
            if isinf(bound):
                return False
            self.side -= weight * bound
            self.side_size += equation.size[variable] * fabs(bound)
            if equation.lower[variable] < equation.upper[variable]:
                self.terms[self.count] = Term(
                    variable, from_upper, -weight if from_upper else weight, fabs(value - bound)
                )
                self.count += 1
        return True

    cdef double best_divisor(self) noexcept nogil:
        """What to divide by before rounding; 0 if nothing cuts off the point."""
        cdef double divisor = 0, best = 0, trial, efficacy
        cdef int k, tried = 0
        for k in range(self.count):
            if self.cut.is_integer[self.terms[k].variable] and is_inside(self.terms[k].distance):
                trial = fabs(self.terms[k].weight)
                if trial != divisor and tried < MOST_DIVISORS:
                    tried += 1
                    efficacy = self.efficacy(trial)
                    if efficacy > best:
                        best, divisor = efficacy, trial
        if divisor == 0:
            return 0
        trial = divisor
        for _ in range(3):
            trial /= 2
            efficacy = self.efficacy(trial)
            if efficacy > best:
                best, divisor = efficacy, trial
        tried = 0
        for k in range(self.count):
            if is_inside(self.terms[k].distance) and tried < MOST_DIVISORS and self.can_turn(k):
                tried += 1
                self.turn(&self.terms[k])
                efficacy = self.efficacy(divisor)
                if efficacy > best:
                    best = efficacy
                else:
                    self.turn(&self.terms[k])
        return divisor

    cdef double write_cut(self, double divisor) noexcept nogil:
        """Fill `cut` with weights on the columns, and return their sum's limit; NaN for none."""
        cdef double limit = floor(self.side / divisor), fraction = self.side / divisor - limit
        cdef double weight, bound, size = self.side_size / divisor / (1 - fraction)
        cdef int k, variable
        self.cut.clear()
        for k in range(self.count):
            variable = self.terms[k].variable
            weight = self.rounded(&self.terms[k], divisor, fraction)
            if weight == 0:
                continue
            weight = -weight if self.terms[k].from_upper else weight
            bound = (self.cut.upper if self.terms[k].from_upper else self.cut.lower)[variable]
            limit += weight * bound
            size += fabs(weight * bound)
            self.cut.add(variable, weight)
            if variable >= self.cut.layout.columns:
                self.cut.add_row(variable - self.cut.layout.columns, weight)
        return limit + drop_small_weights(self.cut) + SAFETY * size

    cdef inline bint can_turn(self, int term) noexcept nogil:
        cdef int variable = self.terms[term].variable
        return self.cut.is_integer[variable] and not isinf(
            self.cut.upper[variable] - self.cut.lower[variable]
        )

    cdef void turn(self, Term* term) noexcept nogil:
        """Measure a variable from its other bound."""
        cdef double span = self.cut.upper[term.variable] - self.cut.lower[term.variable]
        self.side -= term.weight * span
        self.side_size += fabs(term.weight * span)
        term.from_upper, term.weight = not term.from_upper, -term.weight
        term.distance = span - term.distance

    cdef double efficacy(self, double divisor) noexcept nogil:
        """How far the point is beyond the cut."""
        cdef double limit = floor(self.side / divisor), fraction = self.side / divisor - limit
        cdef double weight, excess = -limit, norm = 1e-12
        cdef int k
        if not LEAST_FRACTION < fraction < 1 - LEAST_FRACTION:
            return 0
        if self.side_size > LARGEST_SIDE * divisor:
            return 0
        for k in range(self.count):
            weight = self.rounded(&self.terms[k], divisor, fraction)
            excess += weight * self.terms[k].distance
            norm += weight * weight
        return excess / sqrt(norm) if excess > 1e-4 else 0

    cdef inline double rounded(
        self, const Term* term, double divisor, double fraction
    ) noexcept nogil:
        cdef double weight = term.weight / divisor, whole
        if not self.cut.is_integer[term.variable]:
            return weight / (1 - fraction) if weight < 0 else 0
        # From above, since adding 1 to a tiny negative weight would lose its digits.
        whole = ceil(weight)
        return whole - fmin((whole - weight) / (1 - fraction), 1)


cdef double drop_small_weights(RowSum cut) noexcept nogil:
    """Put their variables at their worst. Returns what the limit gains; NaN if that is endless."""
    cdef double weight, largest = 0, gain = 0
    cdef int k, variable
    for k in range(cut.count):
        if not cut.has(cut.members[k]):
            cut.weight[cut.members[k]] = 0
        largest = fmax(largest, fabs(cut.weight[cut.members[k]]))
    for k in range(cut.count):
        variable = cut.members[k]
        weight = cut.weight[variable]
        if weight != 0 and fabs(weight) * WIDEST_RANGE < largest:
            gain -= weight * (cut.lower if weight > 0 else cut.upper)[variable]
            cut.weight[variable] = 0
    return NAN if isinf(gain) else gain
