"""A column with one bound gets a second, just beyond the one that its rows imply.

Nothing gets smaller, but the dual simplex can flip a boxed column where it would have to pivot.
No feasible solution reaches the new bound. An infeasible one that stands there is restored to a
valid basis, but its values are then not that basis's own.
"""

from libc.math cimport fabs

from solver.presolve.numbers cimport Interval, between, end_of, is_open
from solver.presolve.solution cimport BASIC, Standing, Variable, towards
from solver.presolve.workspace cimport Workspace


cdef enum:
    BOXING_SWEEPS = 3  # each new bound may imply others
    MARGIN_ONE_IN = 1000
    WIDEST_BOX = 1_000_000  # a flip across a wider one would cost the other values their digits


cdef struct BoxedColumn:
    int column
    Standing standing  # at the column's own bound


cdef inline int box_columns(Workspace work, int* open_columns) except -1 nogil:
    cdef int count = 0, listed, column
    cdef Interval bounds
    for column in range(work.column_count):
        bounds = work.columns[column].bounds
        open_columns[count] = column
        count += not work.columns[column].removed and is_open(bounds, 1) != is_open(bounds, -1)
    for _ in range(BOXING_SWEEPS):
        listed, count = count, 0
        for column in open_columns[:listed]:
            if not work.halted() and not box_column(work, column):
                open_columns[count] = column
                count += 1
        if count == listed:
            break
    return 0


cdef inline bint box_column(Workspace work, int column) except -1 nogil:
    cdef Interval bounds = work.columns[column].bounds
    cdef int direction = 1 if is_open(bounds, 1) else -1
    cdef double own = end_of(bounds, -direction)
    cdef double implied = end_of(work.implied_bounds(column), direction)
    if not 0 <= direction * (implied - own) < WIDEST_BOX:
        return False
    cdef double beyond = implied + direction * (1 + fabs(implied)) / MARGIN_ONE_IN
    cdef BoxedColumn* step = <BoxedColumn*> work.record(undo_boxed_column, sizeof(BoxedColumn))
    step.column, step.standing = column, towards(-direction)
    work.set_bounds(column, between(min(own, beyond), max(own, beyond)))
    return True


cdef inline void undo_boxed_column(
    const void* record, Variable* _rows, Variable* columns
) noexcept nogil:
    cdef const BoxedColumn* step = <const BoxedColumn*> record
    if columns[step.column].standing != BASIC:
        columns[step.column].standing = step.standing
