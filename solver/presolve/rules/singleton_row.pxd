"""A row with one nonzero is a pair of bounds on its column."""

from solver.presolve.borrowing cimport Loan, borrow, overlap, repay
from solver.presolve.lines cimport Entry
from solver.presolve.numbers cimport Interval, divided
from solver.presolve.solution cimport Variable, make_basic
from solver.presolve.workspace cimport Workspace


cdef struct SingletonRow:
    int row, column
    Loan loan


cdef inline int remove_singleton_row(Workspace work, int row) except -1 nogil:
    cdef Entry entry = work.rows[row].entries[0]
    cdef Interval own = work.columns[entry.index].bounds
    cdef Interval offered = divided(work.rows[row].bounds, entry.value)
    if not overlap(work, own, offered, entry.value):
        return 0
    cdef SingletonRow* step = <SingletonRow*> work.record(undo_singleton_row, sizeof(SingletonRow))
    step.row, step.column = row, entry.index
    work.remove_row(row)
    work.tighten_bounds(entry.index, borrow(&step.loan, own, offered, entry.value))
    return 0


cdef inline void undo_singleton_row(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    cdef const SingletonRow* step = <const SingletonRow*> record
    rows[step.row].value = step.loan.ratio * columns[step.column].value
    make_basic(&rows[step.row])
    repay(&step.loan, &columns[step.column], &rows[step.row])
