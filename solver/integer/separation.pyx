"""Which sums of rows to round.

Rows of the tableau give Gomory's cuts. Short paths of the model's own rows give covers and flow
covers, which are sparser.
"""

cimport cython
from libc.math cimport INFINITY, fabs, isnan

from solver.integer.layout cimport NONE, Layout, Lines
from solver.integer.mixed_rounding cimport Rounder, RowSum, is_inside
from solver.memory cimport doubles_of, ints_of

import numpy as np

cdef int LONGEST_PATH = 6
cdef double TIE = 1e-6  # between two leeways


@cython.final
cdef class Separator:
    """The vectors are over the variables: the columns, then each row's activity."""

    cdef Layout layout
    cdef RowSum path, equation
    cdef Rounder rounder
    cdef int longest_cut
    cdef readonly list cuts  # each (columns, weights, limit)

    def __init__(self, Layout layout, lower, upper, point, integer):
        arrays = lower, upper, point, integer.astype(np.int8)
        self.layout = layout
        self.path, self.equation = RowSum(layout, *arrays), RowSum(layout, *arrays)
        self.rounder = Rounder(self.path)
        self.longest_cut = max(500, layout.columns // 10)
        self.cuts = []

    def round_sum(self, weights):
        cdef const double* by_row = doubles_of(weights, self.layout.rows)
        cdef int row
        self.equation.clear()
        for row in range(self.layout.rows):
            if by_row[row] != 0:
                self.equation.add_row(row, by_row[row])
        self.round_equation()

    def round_path(self, int row):
        """To the row, add others that cancel its continuous variables, until a cut comes."""
        self.path.clear()
        self.path.add_row(row, 1)
        for _ in range(LONGEST_PATH):
            self.use_variable_bounds()
            if self.round_equation() or self.path.count > self.longest_cut:
                break
            if not self.extend_path():
                break

    cdef bint round_equation(self) except -1:
        cdef int sign, found = len(self.cuts)
        cdef double divisor
        for sign in (1, -1):
            divisor = self.rounder.best_divisor() if self.rounder.shift(self.equation, sign) else 0
            if divisor:
                self.keep(self.rounder.cut, self.rounder.write_cut(divisor))
        return len(self.cuts) > found

    cdef int keep(self, RowSum cut, double limit) except -1:
        cdef int k, length = 0
        columns, weights = np.empty(cut.count, dtype=np.int32), np.empty(cut.count)
        cdef int* column = ints_of(columns, cut.count)
        cdef double* weight = doubles_of(weights, cut.count)
        for k in range(cut.count):
            column[length], weight[length] = cut.members[k], cut.weight[cut.members[k]]
            length += weight[length] != 0
        if 0 < length <= self.longest_cut and not isnan(limit):
            self.cuts.append((columns[:length].copy(), weights[:length].copy(), limit))
        return 0

    cdef void use_variable_bounds(self) noexcept nogil:
        """Copy the path, trading each continuous x for the slack of a row such as x ≤ u·y."""
        cdef Lines columns = self.layout.by_column
        cdef int k, variable, entry
        self.equation.clear()
        for k in range(self.path.count):
            variable = self.path.members[k]
            if not self.path.has(variable):
                continue
            self.equation.add(variable, self.path.weight[variable])
            if variable < self.layout.columns and not self.path.is_integer[variable]:
                entry = self.variable_bound(variable)
                if entry != NONE:
                    self.equation.add_row(
                        columns.index[entry], -self.path.weight[variable] / columns.value[entry]
                    )

    cdef int variable_bound(self, int column) noexcept nogil:
        """Its entry in such a row, if that holds it as tightly as its own bounds; else NONE."""
        cdef Lines columns = self.layout.by_column, rows = self.layout.by_row
        cdef double leeway, least = self.path.leeway(column) + TIE
        cdef int entry, row, first, other, found = NONE
        for entry in range(columns.start[column], columns.start[column + 1]):
            row = columns.index[entry]
            first = rows.start[row]
            if rows.start[row + 1] - first != 2 or self.path.size[self.layout.columns + row]:
                continue
            leeway = self.path.leeway(self.layout.columns + row) / fabs(columns.value[entry])
            other = rows.index[first + (rows.index[first] == column)]
            if leeway < least and self.path.is_integer[other]:
                least, found = leeway, entry
        return found

    cdef bint extend_path(self) noexcept nogil:
        """Cancel the continuous variable that is farthest from its bounds, by the tightest row."""
        cdef Lines columns = self.layout.by_column
        cdef double leeway, farthest = 0, weight = 0
        cdef int k, column, entry, row = NONE
        for k in range(self.path.count):
            column = self.path.members[k]
            if column >= self.layout.columns or self.path.is_integer[column]:
                continue
            leeway = self.path.leeway(column)
            if leeway > farthest and is_inside(leeway) and self.equation.has(column):
                entry = self.tightest_entry(column)
                if entry != NONE:
                    farthest, row = leeway, columns.index[entry]
                    weight = -self.path.weight[column] / columns.value[entry]
        if row != NONE:
            self.path.add_row(row, weight)
        return row != NONE

    cdef int tightest_entry(self, int column) noexcept nogil:
        """Among the rows that are not on the path; of equally tight ones, in the shortest."""
        cdef Lines columns = self.layout.by_column, rows = self.layout.by_row
        cdef double badness, least = INFINITY
        cdef int entry, row, found = NONE
        for entry in range(columns.start[column], columns.start[column + 1]):
            row = columns.index[entry]
            badness = self.path.leeway(self.layout.columns + row) / fabs(columns.value[entry])
            badness += TIE * (rows.start[row + 1] - rows.start[row])
            if badness < least and not self.path.size[self.layout.columns + row]:
                least, found = badness, entry
        return found
