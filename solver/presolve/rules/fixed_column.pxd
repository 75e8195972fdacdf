"""A column whose value is known moves into the rows' sides and the constant."""

from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport is_point, shifted
from solver.presolve.solution cimport (
    Standing, Variable, add_to_activities, reduced_cost, towards, value_at,
)
from solver.presolve.workspace cimport Workspace


cdef struct FixedColumn:
    int column
    Standing standing
    const Line* line
    double cost


cdef inline int fix_column(Workspace work, int column, Standing standing) except -1 nogil:
    cdef const Line* line = &work.columns[column]
    cdef FixedColumn* step = <FixedColumn*> work.record(undo_fixed_column, sizeof(FixedColumn))
    step.column, step.standing, step.line, step.cost = column, standing, line, work.cost[column]
    cdef double value = value_at(line.bounds, standing)
    cdef Entry entry
    work.remove_column(column)
    if value != 0:
        work.constant += step.cost * value
        for entry in line.entries[:line.length]:
            work.set_sides(
                entry.index, shifted(work.rows[entry.index].bounds, -entry.value * value)
            )
    return 0


cdef inline void undo_fixed_column(
    const void* record, Variable* rows, Variable* columns
) noexcept nogil:
    cdef const FixedColumn* step = <const FixedColumn*> record
    cdef Variable* column = &columns[step.column]
    column.value = value_at(step.line.bounds, step.standing)
    column.dual = reduced_cost(step.line, step.cost, rows)
    column.standing = towards(-column.dual) if is_point(step.line.bounds) else step.standing
    add_to_activities(step.line, column.value, rows)
