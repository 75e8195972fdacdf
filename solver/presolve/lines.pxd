"""Rows and columns are both lines: every nonzero is stored in one of each."""

from libc.math cimport fabs

from solver.presolve.numbers cimport Interval


cdef struct Entry:
    int index  # of the line that crosses here
    int mirror  # where that line holds this nonzero
    double value


cdef struct Line:
    # A removed line stays as it was at its removal, for the undo to read.
    Entry* entries
    int length, capacity
    Interval bounds
    bint removed, queued


cdef struct Queue:
    # A ring of the lines that changed since the rules last saw them.
    Line* lines
    int* ring
    int size, first, length


cdef inline void unlink(Line* line, int position, Line* crossing) noexcept nogil:
    """Delete one copy of a nonzero. The line's last entry takes its place."""
    line.length -= 1
    cdef Entry last = line.entries[line.length]
    if position < line.length:
        line.entries[position] = last
        crossing[last.index].entries[last.mirror].mirror = position


cdef inline double largest_magnitude(const Line* line) noexcept nogil:
    cdef double largest = 0
    cdef Entry entry
    for entry in line.entries[:line.length]:
        largest = max(largest, fabs(entry.value))
    return largest


cdef inline void enqueue(Queue* queue, int index) noexcept nogil:
    cdef int slot = queue.first + queue.length
    if not queue.lines[index].queued:
        queue.lines[index].queued = True
        queue.ring[slot if slot < queue.size else slot - queue.size] = index
        queue.length += 1


cdef inline int dequeue(Queue* queue) noexcept nogil:
    cdef int index = queue.ring[queue.first]
    queue.first = queue.first + 1 if queue.first + 1 < queue.size else 0
    queue.length -= 1
    queue.lines[index].queued = False
    return index
