"""A row that is a multiple of another hands its sides over to it."""

from solver.presolve.borrowing cimport Loan, borrow, overlap, repay
from solver.presolve.numbers cimport Interval, divided
from solver.presolve.parallel cimport Finder, Multiple, find_multiples
from solver.presolve.solution cimport Variable, make_basic
from solver.presolve.workspace cimport Workspace


cdef struct ParallelRow:
    int row, kept
    Loan loan


cdef inline int merge_parallel_rows(Workspace work, Finder* finder) except -1 nogil:
    cdef int count = find_multiples(finder, work.rows, work.row_count)
    cdef Multiple multiple
    cdef Interval own, offered
    cdef ParallelRow* step
    for multiple in finder.found[:count]:
        own = work.rows[multiple.leader].bounds
        offered = divided(work.rows[multiple.line].bounds, multiple.ratio)
        if not work.halted() and overlap(work, own, offered, multiple.ratio):
            step = <ParallelRow*> work.record(undo_parallel_row, sizeof(ParallelRow))
            step.row, step.kept = multiple.line, multiple.leader
            work.set_sides(step.kept, borrow(&step.loan, own, offered, multiple.ratio))
            work.remove_row(step.row)
    return 0


cdef inline void undo_parallel_row(
    const void* record, Variable* rows, Variable* _columns
) noexcept nogil:
    cdef const ParallelRow* step = <const ParallelRow*> record
    rows[step.row].value = step.loan.ratio * rows[step.kept].value
    make_basic(&rows[step.row])
    repay(&step.loan, &rows[step.kept], &rows[step.row])
