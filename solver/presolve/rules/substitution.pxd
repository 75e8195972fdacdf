"""A column whose bounds the rows imply is solved for in one of them, and eliminated."""

from libc.math cimport INFINITY, fabs

from solver.presolve.lines cimport Entry, Line, largest_magnitude
from solver.presolve.numbers cimport between, is_point, shifted
from solver.presolve.rules.tight_row cimport make_tight, pressure, pressure_on_row
from solver.presolve.solution cimport (
    Variable, activity_of, add_to_activities, make_basic, price_equation, reduced_cost,
)
from solver.presolve.workspace cimport Workspace


cdef enum:
    # A pivot is at least this fraction of the largest entry in its row or in its column.
    PIVOT_ONE_IN = 100
    # A longer row is not searched for pressure, and is no pivot row for a longer column: the
    # factorisation is quicker at a dense block.
    LONGEST_SPARSE_LINE = 40


cdef struct Substitution:
    int row, column
    const Line* equation
    const Line* others  # the column without its pivot
    double pivot, cost


cdef inline int substitute_free_column(Workspace work, int column, int fill_limit) except -1 nogil:
    """Pivot in the shortest row that allows it, if the matrix grows by at most `fill_limit`."""
    cdef const Line* line = &work.columns[column]
    cdef double largest = largest_magnitude(line), direction, best_direction = 0
    cdef int best = -1, shortest = work.column_count + 1, position
    cdef const Line* row
    cdef Entry entry
    if line.length > LONGEST_SPARSE_LINE:
        shortest = LONGEST_SPARSE_LINE + 1
    for position in range(line.length):
        entry = line.entries[position]
        row = &work.rows[entry.index]
        if row.length >= shortest or work.halted():
            continue
        if not is_stable(work, row, entry.value, largest):
            continue
        direction = 0
        if not is_point(row.bounds):
            direction = pressure(work, column, between(-INFINITY, INFINITY), position)
            if direction == 0 and row.length <= LONGEST_SPARSE_LINE:
                direction = pressure_on_row(work, entry.index)
            if direction == 0:
                continue
        best, best_direction, shortest = position, direction, row.length
    if best < 0 or not fill_is_within(work, line, line.entries[best].index, fill_limit):
        return 0
    entry = line.entries[best]
    if best_direction != 0:
        make_tight(work, entry.index, best_direction)
    return substitute(work, entry.index, column, entry.value)


cdef inline bint is_stable(
    Workspace work, const Line* row, double pivot, double largest_in_column
) noexcept nogil:
    if PIVOT_ONE_IN * fabs(pivot) >= largest_in_column:
        return True
    work.effort += row.length
    return PIVOT_ONE_IN * fabs(pivot) >= largest_magnitude(row)


cdef inline bint fill_is_within(
    Workspace work, const Line* column, int row, int limit
) noexcept nogil:
    cdef const Line* equation = &work.rows[row]
    cdef long long allowed = limit + equation.length + column.length - 1
    cdef Entry target, entry
    if <long long> (equation.length - 1) * (column.length - 1) <= allowed:
        return True
    for target in column.entries[:column.length]:
        if target.index != row:
            work.locate(target.index, equation)
            for entry in equation.entries[:equation.length]:
                allowed -= work.position[entry.index] < 0
            if allowed < 0:
                return False
    return True


cdef inline int substitute(Workspace work, int row, int column, double pivot) except -1 nogil:
    """Eliminate a column through an equation, with no regard for the column's bounds."""
    cdef Substitution* step = <Substitution*> work.record(undo_substitution, sizeof(Substitution))
    step.row, step.column, step.pivot, step.cost = row, column, pivot, work.cost[column]
    step.equation, step.others = &work.rows[row], &work.columns[column]
    work.price_out(row, step.cost / pivot)
    work.remove_row(row)
    work.remove_column(column)
    cdef Entry target, entry
    cdef double multiple
    for target in step.others.entries[:step.others.length]:
        multiple = -target.value / pivot
        work.set_sides(
            target.index,
            shifted(work.rows[target.index].bounds, multiple * step.equation.bounds.lower),
        )
        work.locate(target.index, step.equation)
        for entry in step.equation.entries[:step.equation.length]:
            if entry.index != column:
                work.add_to_entry(target.index, entry.index, multiple * entry.value)
    return 0


cdef inline void undo_substitution(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    cdef const Substitution* step = <const Substitution*> record
    cdef Variable* column = &columns[step.column]
    cdef double side = step.equation.bounds.lower
    column.value = 0
    column.value = (side - activity_of(step.equation, columns)) / step.pivot
    make_basic(column)
    rows[step.row].value = side
    price_equation(&rows[step.row], reduced_cost(step.others, step.cost, rows) / step.pivot)
    add_to_activities(step.others, side / step.pivot, rows)
