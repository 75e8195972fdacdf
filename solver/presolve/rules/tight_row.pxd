"""An inequality is an equation if it alone stops a column that loses nothing by moving.

That column's reduced cost then implies the sign of the row's dual, provided that no bound of the
column stops it first.
"""

from solver.presolve.lines cimport Entry, Line
from solver.presolve.locks cimport is_lock, locks_against
from solver.presolve.numbers cimport Interval, between, end_of, is_open
from solver.presolve.solution cimport BASIC, Standing, Variable, towards
from solver.presolve.workspace cimport Workspace


cdef struct TightRow:
    int row
    Standing standing


cdef inline double pressure(
    Workspace work, int column, Interval bounds, int position
) noexcept nogil:
    """The direction in which a column with these bounds presses one of its rows, or 0."""
    cdef Entry entry = work.columns[column].entries[position]
    cdef int direction
    for direction in range(-1, 2, 2):
        if (
            is_open(bounds, direction)
            and direction * work.cost[column] <= 0
            and locks_against(work.locks[column], direction) == 1
            and is_lock(work.rows[entry.index].bounds, entry.value, direction)
        ):
            return direction * entry.value
    return 0


cdef inline double pressure_on_row(Workspace work, int row) noexcept nogil:
    cdef const Line* line = &work.rows[row]
    cdef double direction
    cdef Entry entry
    work.effort += line.length
    for entry in line.entries[:line.length]:
        direction = pressure(work, entry.index, work.columns[entry.index].bounds, entry.mirror)
        if direction != 0:
            return direction
    return 0


cdef inline int make_tight(Workspace work, int row, double direction) except -1 nogil:
    cdef TightRow* step = <TightRow*> work.record(undo_tight_row, sizeof(TightRow))
    step.row, step.standing = row, towards(direction)
    cdef double side = end_of(work.rows[row].bounds, direction)
    work.set_sides(row, between(side, side))
    return 0


cdef inline void undo_tight_row(
    const void* record, Variable* rows, Variable* _columns
) noexcept nogil:
    cdef const TightRow* step = <const TightRow*> record
    if rows[step.row].standing != BASIC:
        rows[step.row].standing = step.standing
