"""A row locks a column in a direction if a move that way nears one of the row's sides."""

from solver.presolve.lines cimport Entry, Line
from solver.presolve.numbers cimport is_open
from solver.presolve.workspace cimport Workspace


cdef enum:
    NO_LOCK = -1
    SEVERAL_LOCKS = -2


cdef inline int sole_lock(Workspace work, int column, double direction) noexcept nogil:
    """The position in the column of the one row that locks it, if there is just one."""
    cdef const Line* line = &work.columns[column]
    cdef int lock = NO_LOCK, position
    cdef Entry entry
    for position in range(line.length):
        entry = line.entries[position]
        if not is_open(work.rows[entry.index].bounds, direction * entry.value):
            if lock != NO_LOCK:
                work.effort += position
                return SEVERAL_LOCKS
            lock = position
    work.effort += line.length
    return lock
