"""Dual fixing: a column that can move one way at no cost and with no lock goes all the way.

An empty column is such a one. If it meets no bound, it can satisfy all its rows, which go with it.
"""

from solver.presolve.lines cimport Entry, Line
from solver.presolve.locks cimport locks_against
from solver.presolve.numbers cimport DEFECT, end_of, is_open
from solver.presolve.rules.fixed_column cimport fix_column
from solver.presolve.rules.redundant_row cimport drop_row
from solver.presolve.solution cimport (
    BASIC, Variable, add_to_activities, at_rest, towards, value_at,
)
from solver.presolve.workspace cimport Workspace


cdef struct UnlimitedColumn:
    int column, direction
    const Line* line
    const Line* rows


cdef inline int remove_unlocked_column(Workspace work, int column, int direction) except -1 nogil:
    cdef double gain = -direction * work.cost[column]
    if gain < 0 or locks_against(work.locks[column], direction):
        return 0
    if not is_open(work.columns[column].bounds, direction):
        fix_column(work, column, towards(direction))
    elif gain == 0:
        remove_unlimited_column(work, column, direction)
    elif gain > DEFECT:
        work.finished = True
    return 0


cdef inline int remove_unlimited_column(Workspace work, int column, int direction) except -1 nogil:
    cdef const Line* line = &work.columns[column]
    cdef UnlimitedColumn* step = <UnlimitedColumn*> work.record(
        undo_unlimited_column, sizeof(UnlimitedColumn)
    )
    step.column, step.direction, step.line, step.rows = column, direction, line, work.rows
    cdef Entry entry
    work.remove_column(column)
    for entry in line.entries[:line.length]:
        drop_row(work, entry.index)
    return 0


cdef inline void undo_unlimited_column(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    """The column moves until the last of its rows is satisfied. No dual changes."""
    cdef const UnlimitedColumn* step = <const UnlimitedColumn*> record
    cdef Variable* column = &columns[step.column]
    cdef const Entry* leaving = NULL
    cdef const Entry* entry
    cdef double side, needed
    cdef int position
    column.value = end_of(step.line.bounds, -step.direction)
    for position in range(step.line.length):
        entry = &step.line.entries[position]
        side = end_of(step.rows[entry.index].bounds, -step.direction * entry.value)
        needed = (side - rows[entry.index].value) / entry.value
        if step.direction * needed > step.direction * column.value:
            leaving, column.value = entry, needed
    column.dual = 0
    if leaving != NULL:
        column.standing = BASIC
        rows[leaving.index].standing = towards(-step.direction * leaving.value)
    else:
        column.standing = at_rest(step.line.bounds)
        column.value = value_at(step.line.bounds, column.standing)
    add_to_activities(step.line, column.value, rows)
