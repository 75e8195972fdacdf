"""A row that reaches a side only with every column at a bound fixes them all."""

from libc.math cimport fabs

from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport DEFECT, Interval, NEGLIGIBLE, equal
from solver.presolve.rules.fixed_column cimport fix_column
from solver.presolve.solution cimport Variable, activity_of, make_basic, towards
from solver.presolve.workspace cimport Workspace


cdef struct ForcingRow:
    int row
    int direction  # in which the activity is pushed as far as it goes
    const Line* line


cdef inline int remove_forcing_row(Workspace work, int row, Interval reach) except -1 nogil:
    cdef const Line* line = &work.rows[row]
    cdef double above = reach.upper - line.bounds.lower, below = line.bounds.upper - reach.lower
    cdef double room = min(above, below)
    cdef Entry entry
    if room < -DEFECT:
        work.finished = True
    if fabs(room) > NEGLIGIBLE:
        return 0
    work.effort += line.length
    for entry in line.entries[:line.length]:
        if room > NEGLIGIBLE * fabs(entry.value):
            return 0
        if not equal(work.counted[entry.index], work.columns[entry.index].bounds):
            return 0  # the recount will queue the row again

    cdef ForcingRow* step = <ForcingRow*> work.record(undo_forcing_row, sizeof(ForcingRow))
    step.row, step.direction, step.line = row, 1 if above < below else -1, line
    work.remove_row(row)
    for entry in line.entries[:line.length]:
        fix_column(work, entry.index, towards(step.direction * entry.value))
    return 0


cdef inline void undo_forcing_row(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    """A ratio test finds the least dual that holds every column at its bound."""
    cdef const ForcingRow* step = <const ForcingRow*> record
    cdef Variable* row = &rows[step.row]
    cdef int entering = -1
    cdef Entry entry
    row.value = activity_of(step.line, columns)
    make_basic(row)
    for entry in step.line.entries[:step.line.length]:
        if step.direction * (columns[entry.index].dual / entry.value - row.dual) > 0:
            entering, row.dual = entry.index, columns[entry.index].dual / entry.value
    for entry in step.line.entries[:step.line.length]:
        columns[entry.index].dual -= entry.value * row.dual
        columns[entry.index].standing = towards(step.direction * entry.value)
    if entering >= 0:
        make_basic(&columns[entering])
        row.standing = towards(-step.direction)
