"""The order in which the rules are tried: the cheap ones at every change, the rest in rounds."""

from solver.memory cimport Arena
from solver.presolve.activity cimport Activity, span
from solver.presolve.implications cimport Implication
from solver.presolve.lines cimport Line, dequeue
from solver.presolve.numbers cimport Interval, is_point
from solver.presolve.parallel cimport Finder, new_finder
from solver.presolve.rules.dominated_column cimport fix_dominated_columns
from solver.presolve.rules.doubleton_equation cimport remove_doubleton_equation
from solver.presolve.rules.duplicate_columns cimport Supplier, merge_duplicate_columns
from solver.presolve.rules.fixed_column cimport fix_column
from solver.presolve.rules.forcing_row cimport remove_forcing_row
from solver.presolve.rules.implied_row cimport drop_implied_rows
from solver.presolve.rules.parallel_rows cimport merge_parallel_rows
from solver.presolve.rules.redundant_row cimport drop_free_rows, drop_redundant_sides
from solver.presolve.rules.singleton_column cimport remove_singleton_column
from solver.presolve.rules.singleton_row cimport remove_singleton_row
from solver.presolve.rules.substitution cimport substitute_if_free
from solver.presolve.rules.unlocked_column cimport remove_unlocked_column
from solver.presolve.solution cimport AT_LOWER
from solver.presolve.workspace cimport Workspace


cdef enum:
    FILL_LIMIT = 10  # the nonzeros that one substitution may add
    PROGRESS_ONE_IN = 100  # a round that removes a smaller share of the lines is the last


cdef inline int apply_rules(Workspace work, Arena scratch) except -1 nogil:
    cdef size_t lines = max(work.row_count, work.column_count)
    cdef Finder* finder = new_finder(scratch, lines)
    cdef Supplier* suppliers = <Supplier*> scratch.take(lines * sizeof(Supplier))
    cdef Implication* implications = <Implication*> scratch.take(lines * sizeof(Implication))
    cdef int before, fill_limit = 0
    cdef bint spare_equations = True
    drop_free_rows(work)
    settle(work)
    while not work.halted():
        before = work.lines_left
        merge_parallel_rows(work, finder)
        merge_duplicate_columns(work, finder, suppliers)
        settle(work)
        fix_dominated_columns(work, implications)
        drop_implied_rows(work, implications)
        settle(work)
        eliminate_columns(work, fill_limit, spare_equations)
        if fill_limit == 0:
            fill_limit = FILL_LIMIT
        elif before - work.lines_left <= before // PROGRESS_ONE_IN:
            if not spare_equations:
                break
            spare_equations = False
    return 0


cdef inline int settle(Workspace work) except -1 nogil:
    """Try the cheap rules on every changed line, until none is left."""
    while (work.changed_rows.length or work.changed_columns.length) and not work.halted():
        while work.changed_rows.length and not work.halted():
            reduce_row(work, dequeue(&work.changed_rows))
        while work.changed_columns.length and not work.halted():
            reduce_column(work, dequeue(&work.changed_columns))
    return 0


cdef inline int reduce_row(Workspace work, int row) except -1 nogil:
    cdef const Line* line = &work.rows[row]
    if line.removed:
        return 0
    if line.length == 1:
        return remove_singleton_row(work, row)
    cdef const Activity* activity = work.activity(row)
    cdef Interval reach = span(activity.least, activity.most)
    drop_redundant_sides(work, row, reach)
    if not line.removed:
        remove_forcing_row(work, row, reach)
    if not line.removed and line.length == 2 and is_point(line.bounds):
        remove_doubleton_equation(work, row)
    return 0


cdef inline int reduce_column(Workspace work, int column) except -1 nogil:
    cdef const Line* line = &work.columns[column]
    if line.removed:
        return 0
    if is_point(line.bounds):
        return fix_column(work, column, AT_LOWER)
    remove_unlocked_column(work, column, -1)
    if not line.removed:
        remove_unlocked_column(work, column, 1)
    if not line.removed and line.length == 1:
        remove_singleton_column(work, column, True)
    return 0


cdef inline int eliminate_columns(
    Workspace work, int fill_limit, bint spare_equations
) except -1 nogil:
    cdef int column
    for column in range(work.column_count):
        if work.columns[column].removed or work.halted():
            continue
        if work.columns[column].length == 1:
            remove_singleton_column(work, column, spare_equations)
        else:
            substitute_if_free(work, column, fill_limit)
        settle(work)
    return 0
