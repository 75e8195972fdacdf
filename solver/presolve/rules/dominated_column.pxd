"""A column whose reduced cost has one sign for all the duals that other columns allow is fixed."""

from libc.math cimport INFINITY

from solver.presolve.implications cimport Implication, assume, learn, usable
from solver.presolve.lines cimport Entry, Line
from solver.presolve.locks cimport is_lock, locks_against
from solver.presolve.numbers cimport (
    Interval, NEGLIGIBLE, between, divided, is_free, is_open, scaled,
)
from solver.presolve.rules.fixed_column cimport fix_column
from solver.presolve.solution cimport AT_LOWER, AT_UPPER
from solver.presolve.workspace cimport Workspace


cdef inline int fix_dominated_columns(Workspace work, Implication* duals) except -1 nogil:
    cdef int row, column, direction
    cdef Interval reduced_cost, bounds
    for row in range(work.row_count):
        assume(&duals[row], dual_signs(work.rows[row].bounds))
    for column in range(work.column_count):
        for direction in range(-1, 2, 2):
            if not work.columns[column].removed and is_open(work.columns[column].bounds, direction):
                bound_duals(work, column, direction, duals)
    for column in range(work.column_count):
        if work.columns[column].removed or work.halted():
            continue
        bounds = work.columns[column].bounds
        reduced_cost = reduced_cost_range(work, column, duals)
        if reduced_cost.lower >= -NEGLIGIBLE and bounds.lower > -INFINITY:
            fix_column(work, column, AT_LOWER)
        elif reduced_cost.upper <= NEGLIGIBLE and bounds.upper < INFINITY:
            fix_column(work, column, AT_UPPER)
    return 0


cdef inline Interval dual_signs(Interval sides) noexcept nogil:
    return between(
        -INFINITY if sides.upper < INFINITY else 0, INFINITY if sides.lower > -INFINITY else 0
    )


cdef inline void bound_duals(
    Workspace work, int column, int direction, Implication* duals
) noexcept nogil:
    """An unbounded move must not pay: direction · (cost − Σ a·y) ≥ 0.

    Only a row that locks the move can make its term of that sum help.
    """
    cdef const Line* line = &work.columns[column]
    cdef int locks = locks_against(work.locks[column], direction)
    cdef Interval term = between(-INFINITY, direction * work.cost[column])
    cdef Entry entry
    if locks > 1:
        return
    work.effort += line.length
    for entry in line.entries[:line.length]:
        if locks == 0 or is_lock(work.rows[entry.index].bounds, entry.value, direction):
            learn(&duals[entry.index], divided(term, direction * entry.value), column)


cdef inline Interval reduced_cost_range(
    Workspace work, int column, const Implication* duals
) noexcept nogil:
    cdef const Line* line = &work.columns[column]
    cdef Interval total = between(work.cost[column], work.cost[column]), signs, term
    cdef Entry entry
    work.effort += line.length
    for entry in line.entries[:line.length]:
        signs = dual_signs(work.rows[entry.index].bounds)
        term = scaled(usable(&duals[entry.index], signs, work.columns, column), -entry.value)
        total = between(total.lower + term.lower, total.upper + term.upper)
        if is_free(total):
            break
    return total
