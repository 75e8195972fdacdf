"""In an equation of two columns, one takes over the bounds of the other, which is substituted."""

from libc.math cimport fabs

from solver.presolve.borrowing cimport Loan, borrow, overlap, repay
from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport Interval, divided, scaled, shifted
from solver.presolve.rules.substitution cimport PIVOT_ONE_IN, substitute
from solver.presolve.solution cimport Variable, price_equation
from solver.presolve.workspace cimport Workspace


cdef struct Doubleton:
    int row, kept, eliminated
    double pivot
    Loan loan


cdef inline int remove_doubleton_equation(Workspace work, int row) except -1 nogil:
    cdef const Line* line = &work.rows[row]
    cdef Entry kept = line.entries[0], eliminated = line.entries[1]
    if is_better_pivot(work, kept, eliminated):
        kept, eliminated = eliminated, kept
    cdef double ratio = -kept.value / eliminated.value
    cdef Interval own = work.columns[kept.index].bounds
    cdef Interval term = scaled(work.columns[eliminated.index].bounds, -eliminated.value)
    cdef Interval offered = divided(shifted(term, line.bounds.lower), kept.value)
    if not overlap(work, own, offered, ratio):
        return 0

    cdef Doubleton* step = <Doubleton*> work.record(undo_doubleton, sizeof(Doubleton))
    step.row, step.kept, step.eliminated = row, kept.index, eliminated.index
    step.pivot = eliminated.value
    work.tighten_bounds(kept.index, borrow(&step.loan, own, offered, ratio))
    return substitute(work, row, eliminated.index, eliminated.value)


cdef inline bint is_better_pivot(Workspace work, Entry entry, Entry other) noexcept nogil:
    """The shorter column is less work to move, unless its pivot would be unstable."""
    cdef double size = fabs(entry.value), other_size = fabs(other.value)
    cdef int longer_by = work.columns[entry.index].length - work.columns[other.index].length
    if longer_by == 0 or max(size, other_size) > PIVOT_ONE_IN * min(size, other_size):
        return size > other_size
    return longer_by < 0


cdef inline void undo_doubleton(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    cdef const Doubleton* step = <const Doubleton*> record
    cdef Variable* row = &rows[step.row]
    if repay(&step.loan, &columns[step.kept], &columns[step.eliminated]):
        price_equation(row, row.dual - columns[step.eliminated].dual / step.pivot)
