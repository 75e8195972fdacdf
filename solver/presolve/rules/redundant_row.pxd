"""A row that no values within the columns' bounds can violate, as an empty or a free one."""

from solver.presolve.lines cimport Line
from solver.presolve.numbers cimport Interval, is_free, unimplied
from solver.presolve.solution cimport Variable, activity_of, make_basic
from solver.presolve.workspace cimport Workspace


cdef struct DroppedRow:
    int row
    const Line* line


cdef inline int drop_redundant_row(Workspace work, int row, Interval reach) except -1 nogil:
    """Drop the row if every activity in `reach` satisfies it."""
    if is_free(unimplied(work.rows[row].bounds, reach)):
        drop_row(work, row)
    return 0


cdef inline int drop_free_rows(Workspace work) except -1 nogil:
    """None may be left, however soon presolve ends: nonbasic at zero, it could not be shifted."""
    cdef int row
    for row in range(work.row_count):
        if is_free(work.rows[row].bounds):
            drop_row(work, row)
    return 0


cdef inline int drop_row(Workspace work, int row) except -1 nogil:
    cdef DroppedRow* step = <DroppedRow*> work.record(undo_dropped_row, sizeof(DroppedRow))
    step.row, step.line = row, &work.rows[row]
    work.remove_row(row)
    return 0


cdef inline void undo_dropped_row(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    cdef const DroppedRow* step = <const DroppedRow*> record
    rows[step.row].value = activity_of(step.line, columns)
    make_basic(&rows[step.row])
