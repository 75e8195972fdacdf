"""The way into presolve, and the way back."""

cimport cython

from solver.memory cimport Arena, chars_of, doubles_of, ints_of
from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport is_point
from solver.presolve.schedule cimport apply_rules
from solver.presolve.solution cimport BASIC, Standing, Variable, towards
from solver.presolve.workspace cimport Step, Workspace

import math

import numpy as np

from solver.monitor import Monitor
from solver.program import Program


def presolve(program, monitor=None, double seconds=math.inf, *, bint boxed=True):
    """Reduce a program for at most about `seconds`. Raises `StoppedError` if the monitor stops.

    There is no verdict: a program without an optimum reduces to one without an optimum.
    `boxed` adds bounds that no feasible point reaches, which only the dual simplex gains from.
    """
    monitor = monitor or Monitor()
    cdef Workspace work = Workspace(program, monitor.cells, seconds)
    cdef Arena scratch = Arena()
    with nogil:
        apply_rules(work, scratch, boxed)
    scratch = None
    monitor.raise_if_stopped()
    return Reduction(work)


@cython.final
cdef class Reduction:
    cdef readonly object program
    cdef readonly long long effort
    """About how many nonzeros the rules visited."""
    cdef Workspace work

    def __init__(self, Workspace work not None):
        self.work, self.effort, self.program = work, work.effort, remaining_program(work)
        work.keep_only_the_undo()

    def restore(self, x, y, basis):
        """The values, duals and basis of the whole program, from those of the reduced one."""
        cdef Workspace work = self.work
        cdef int n = self.program.columns, m = self.program.rows
        cdef Arena arena = Arena()
        cdef Variable* columns = <Variable*> arena.take(
            (<size_t> work.column_count + work.row_count) * sizeof(Variable)
        )
        cdef Variable* rows = columns + work.column_count
        cdef const signed char* standings = chars_of(basis, n + m)
        cdef Variable** kept_rows = <Variable**> arena.take(m * sizeof(Variable*))
        place_rows(work, doubles_of(y, m), standings + n, rows, kept_rows)
        place_columns(work, self.program, doubles_of(x, n), standings, kept_rows, columns)
        cdef const Step* step = work.last_step
        with nogil:
            while step != NULL:
                step.undo(step + 1, rows, columns)
                step = step.previous
        return as_arrays(columns, work.column_count, work.row_count)


cdef object remaining_program(Workspace work):
    cdef Arena arena = Arena()
    cdef int* renumbered = arena.ints(work.row_count)
    cdef int rows = 0, columns = 0, nonzeros = 0, k
    for k in range(work.row_count):
        renumbered[k] = rows
        rows += not work.rows[k].removed
    for k in range(work.column_count):
        if not work.columns[k].removed:
            columns += 1
            nonzeros += work.columns[k].length
    cost, value = np.empty(columns), np.empty(nonzeros)
    start, index = np.zeros(columns + 1, np.int32), np.empty(nonzeros, np.int32)
    cdef double* costs = doubles_of(cost, columns)
    cdef int* starts = ints_of(start, columns + 1)
    cdef int* indices = ints_of(index, nonzeros)
    cdef double* values = doubles_of(value, nonzeros)
    with nogil:
        write_columns(work, renumbered, costs, starts, indices, values)
    row_lower, row_upper = remaining_bounds(work.rows, work.row_count, rows)
    lower, upper = remaining_bounds(work.columns, work.column_count, columns)
    return Program(cost, start, index, value, row_lower, row_upper, lower, upper, work.constant)


cdef void write_columns(
    Workspace work, const int* renumbered, double* cost, int* start, int* index, double* value
) noexcept nogil:
    cdef int written = 0, nonzeros = 0, column
    cdef const Line* line
    cdef Entry entry
    for column in range(work.column_count):
        line = &work.columns[column]
        if not line.removed:
            for entry in line.entries[:line.length]:
                index[nonzeros], value[nonzeros] = renumbered[entry.index], entry.value
                nonzeros += 1
            cost[written], start[written + 1] = work.cost[column], nonzeros
            written += 1


cdef tuple remaining_bounds(const Line* lines, int count, int remaining):
    lower_bounds, upper_bounds = np.empty(remaining), np.empty(remaining)
    cdef double* lower = doubles_of(lower_bounds, remaining)
    cdef double* upper = doubles_of(upper_bounds, remaining)
    cdef int written = 0, k
    for k in range(count):
        if not lines[k].removed:
            lower[written], upper[written] = lines[k].bounds.lower, lines[k].bounds.upper
            written += 1
    return lower_bounds, upper_bounds


cdef void place_rows(
    Workspace work, const double* y, const signed char* standings, Variable* rows, Variable** kept
) noexcept nogil:
    cdef int read = 0, row
    for row in range(work.row_count):
        if not work.rows[row].removed:
            kept[read] = &rows[row]
            place(&rows[row], &work.rows[row], y[read], standings[read])
            read += 1


cdef int place_columns(
    Workspace work,
    reduced,
    const double* x,
    const signed char* standings,
    Variable** kept_rows,
    Variable* columns,
) except -1:
    """Place the columns that remained, and sum the activities of the rows that did."""
    cdef const int* start = ints_of(reduced.start, reduced.columns + 1)
    cdef const int* index = ints_of(reduced.index, len(reduced.index))
    cdef const double* value = doubles_of(reduced.value, len(reduced.index))
    cdef int read = 0, column, k
    cdef double reduced_cost
    for column in range(work.column_count):
        if not work.columns[column].removed:
            columns[column].value, reduced_cost = x[read], work.cost[column]
            for k in range(start[read], start[read + 1]):
                kept_rows[index[k]].value += value[k] * x[read]
                reduced_cost -= value[k] * kept_rows[index[k]].dual
            place(&columns[column], &work.columns[column], reduced_cost, standings[read])
            read += 1
    return 0


cdef void place(Variable* variable, const Line* line, double dual, int standing) noexcept nogil:
    if standing == BASIC:
        variable.standing, variable.dual = BASIC, 0
    else:
        variable.standing = towards(-dual) if is_point(line.bounds) else <Standing> standing
        variable.dual = dual


cdef tuple as_arrays(const Variable* variables, int columns, int rows):
    values, duals, basis = np.empty(columns), np.empty(rows), np.empty(columns + rows, np.int8)
    cdef double* x = doubles_of(values, columns)
    cdef double* y = doubles_of(duals, rows)
    cdef signed char* standings = chars_of(basis, columns + rows)
    cdef int k
    for k in range(columns):
        x[k] = variables[k].value
    for k in range(rows):
        y[k] = variables[columns + k].dual
    for k in range(columns + rows):
        standings[k] = variables[k].standing
    return values, duals, basis
