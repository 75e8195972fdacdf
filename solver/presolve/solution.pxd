"""A basic solution while it is being restored.

A row is a variable like a column: its value is its activity, and its dual is y, where a column's
is its reduced cost. At an optimum both are at least 0 at a lower bound and at most 0 at an upper.
Where the two bounds are equal the dual's sign picks the standing, so an undo can trust it.
"""

from libc.math cimport INFINITY

from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport Interval


cdef enum Standing:  # as in solver.result
    AT_LOWER, BASIC, AT_UPPER, AT_ZERO


cdef struct Variable:
    double value, dual
    Standing standing


cdef inline Standing towards(double direction) noexcept nogil:
    return AT_UPPER if direction > 0 else AT_LOWER


cdef inline Standing oriented(Standing standing, double factor) noexcept nogil:
    """The standing of a variable's multiple."""
    if factor > 0 or standing == BASIC or standing == AT_ZERO:
        return standing
    return AT_UPPER if standing == AT_LOWER else AT_LOWER


cdef inline Standing at_rest(Interval bounds) noexcept nogil:
    """A nonbasic standing that these bounds allow."""
    if bounds.lower > -INFINITY:
        return AT_LOWER
    return AT_UPPER if bounds.upper < INFINITY else AT_ZERO


cdef inline double value_at(Interval bounds, Standing standing) noexcept nogil:
    if standing == AT_ZERO:
        return 0
    return bounds.lower if standing == AT_LOWER else bounds.upper


cdef inline void make_basic(Variable* variable) noexcept nogil:
    variable.standing, variable.dual = BASIC, 0


cdef inline void price_equation(Variable* row, double dual) noexcept nogil:
    row.standing, row.dual = towards(-dual), dual


cdef inline double activity_of(const Line* row, const Variable* columns) noexcept nogil:
    cdef double activity = 0
    cdef Entry entry
    for entry in row.entries[:row.length]:
        activity += entry.value * columns[entry.index].value
    return activity


cdef inline double reduced_cost(
    const Line* column, double cost, const Variable* rows
) noexcept nogil:
    cdef Entry entry
    for entry in column.entries[:column.length]:
        cost -= entry.value * rows[entry.index].dual
    return cost


cdef inline void add_to_activities(
    const Line* column, double amount, Variable* rows
) noexcept nogil:
    cdef Entry entry
    for entry in column.entries[:column.length]:
        rows[entry.index].value += entry.value * amount
