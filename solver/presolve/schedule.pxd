"""The order in which the rules are tried: the cheap ones at every change, the rest in rounds."""

from solver.memory cimport Arena
from solver.presolve.activity cimport Activity, span
from solver.presolve.implications cimport Implication
from solver.presolve.lines cimport Line, dequeue
from solver.presolve.numbers cimport Interval, is_free, is_point
from solver.presolve.parallel cimport Finder, new_finder
from solver.presolve.rules.boxed_column cimport box_columns
from solver.presolve.rules.dependent_equations cimport drop_dependent_equations
from solver.presolve.rules.dominated_column cimport fix_dominated_columns
from solver.presolve.rules.doubleton_equation cimport remove_doubleton_equation
from solver.presolve.rules.duplicate_columns cimport Supplier, merge_duplicate_columns
from solver.presolve.rules.fixed_column cimport fix_column
from solver.presolve.rules.forcing_row cimport remove_forcing_row
from solver.presolve.rules.implied_row cimport drop_implied_rows
from solver.presolve.rules.parallel_rows cimport merge_parallel_rows
from solver.presolve.rules.redundant_row cimport drop_free_rows, drop_redundant_row
from solver.presolve.rules.singleton_column cimport absorb_slack, remove_singleton_column
from solver.presolve.rules.singleton_row cimport remove_singleton_row
from solver.presolve.rules.substitution cimport substitute_free_column
from solver.presolve.rules.unlocked_column cimport remove_unlocked_column
from solver.presolve.solution cimport AT_LOWER
from solver.presolve.workspace cimport Workspace


cdef enum:
    FILL_LIMIT = 10  # the nonzeros that one substitution may add


cdef struct Scratch:
    Finder* finder
    Supplier* suppliers
    Implication* implications
    int* columns


cdef inline int apply_rules(Workspace work, Arena arena, bint boxed) except -1 nogil:
    cdef size_t lines = max(work.row_count, work.column_count)
    cdef Scratch scratch
    scratch.finder = new_finder(arena, lines)
    scratch.suppliers = <Supplier*> arena.take(lines * sizeof(Supplier))
    scratch.implications = <Implication*> arena.take(lines * sizeof(Implication))
    scratch.columns = arena.ints(lines)

    drop_free_rows(work)
    settle(work)
    run_rounds(work, &scratch)
    cdef int before = work.lines_left
    if not work.halted():
        drop_dependent_equations(work, arena)
        settle(work)
    absorb_slacks(work)
    if is_progress(before, work.lines_left):
        run_rounds(work, &scratch)
        absorb_slacks(work)
    if boxed and not work.halted():
        box_columns(work, scratch.columns)
    return 0


cdef inline int run_rounds(Workspace work, const Scratch* scratch) except -1 nogil:
    cdef int before
    while not work.halted():
        before = work.lines_left
        merge_parallel_rows(work, scratch.finder)
        if not work.halted():
            merge_duplicate_columns(work, scratch.finder, scratch.suppliers)
        settle(work)
        if not work.halted():
            fix_dominated_columns(work, scratch.implications)
        if not work.halted():
            drop_implied_rows(work, scratch.implications)
        settle(work)
        eliminate_columns(work, scratch.columns)
        if not is_progress(before, work.lines_left):
            break
    return 0


cdef inline bint is_progress(int before, int after) noexcept nogil:
    """Whether to go on. A round costs a few dozen pivots, and more on a large, sparse program."""
    return before - after > min(before // 20, 50 + before // 200)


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
    drop_redundant_row(work, row, reach)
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
    work.recount(column)
    remove_unlocked_column(work, column, -1)
    if not line.removed:
        remove_unlocked_column(work, column, 1)
    if not line.removed and line.length == 1:
        remove_singleton_column(work, column)
    return 0


cdef inline int eliminate_columns(Workspace work, int* postponed) except -1 nogil:
    """The substitutions that add no nonzeros come first, for the others may prevent them."""
    cdef int count = 0, column
    for column in range(work.column_count):
        if work.columns[column].removed or work.halted():
            continue
        if work.columns[column].length == 1:
            remove_singleton_column(work, column)
        elif is_free(work.needed_bounds(column)):
            substitute_free_column(work, column, 0)
            postponed[count] = column
            count += 1
        settle(work)
    for column in postponed[:count]:
        if work.columns[column].removed or work.halted():
            continue
        if is_free(work.needed_bounds(column)):
            substitute_free_column(work, column, FILL_LIMIT)
            settle(work)
    return 0


cdef inline int absorb_slacks(Workspace work) except -1 nogil:
    """This comes late: the other rules make more of an equation than of an inequality."""
    cdef const Line* line
    cdef int column
    for column in range(work.column_count):
        line = &work.columns[column]
        if line.length == 1 and work.cost[column] == 0 and not (line.removed or work.halted()):
            absorb_slack(work, column, work.needed_bounds(column))
    return settle(work)
