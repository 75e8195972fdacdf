"""A row is redundant, too, if the bounds that other rows put on its columns keep it satisfied."""

from solver.presolve.activity cimport Activity, implied_by_row
from solver.presolve.implications cimport Implication, assume, learn, usable
from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport Interval, between, is_free, is_point, scaled
from solver.presolve.rules.redundant_row cimport drop_redundant_row
from solver.presolve.workspace cimport Workspace


cdef inline int drop_implied_rows(Workspace work, Implication* values) except -1 nogil:
    cdef int row, column
    for column in range(work.column_count):
        assume(&values[column], work.columns[column].bounds)
    for row in range(work.row_count):
        if not work.rows[row].removed:
            bound_values(work, row, values)
    for row in range(work.row_count):
        if not (work.rows[row].removed or is_point(work.rows[row].bounds) or work.halted()):
            drop_redundant_row(work, row, implied_reach(work, row, values))
    return 0


cdef inline void bound_values(Workspace work, int row, Implication* values) noexcept nogil:
    cdef const Line* line = &work.rows[row]
    cdef const Activity* activity = work.activity(row)
    cdef Interval bounds
    cdef Entry entry
    if activity.least.infinite > 1 and activity.most.infinite > 1:
        return
    work.effort += line.length
    for entry in line.entries[:line.length]:
        bounds = work.counted[entry.index]
        learn(&values[entry.index], implied_by_row(activity, line.bounds, entry.value, bounds), row)


cdef inline Interval implied_reach(
    Workspace work, int row, const Implication* values
) noexcept nogil:
    cdef const Line* line = &work.rows[row]
    cdef Interval reach = between(0, 0), bounds, term
    cdef Entry entry
    work.effort += line.length
    for entry in line.entries[:line.length]:
        bounds = work.columns[entry.index].bounds
        term = scaled(usable(&values[entry.index], bounds, work.rows, row), entry.value)
        reach = between(reach.lower + term.lower, reach.upper + term.upper)
        if is_free(reach):
            break
    return reach
