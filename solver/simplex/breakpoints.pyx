"""The long-step ratio test of both methods, with Harris's tolerance.

Along the step the objective improves at `slope`. Each breakpoint takes some of it away: a bound
flip in the dual, a bound reached in the primal's phase 1. The step ends where the slope runs out.
Breakpoints within the tolerance of each other form a group, and any of them may end the step,
so the one with the largest pivot does.
"""

cimport cython
from libc.string cimport memmove

cdef int FIRST_CROWD = 48
cdef double STABLE_SHARE = 0.1  # of the largest pivot reached, below which the step is shortened


@cython.final
cdef class Breakpoints:
    def __cinit__(self, int capacity):
        self.arena = Arena()
        self.points = <Breakpoint*> self.arena.take((capacity + 1) * sizeof(Breakpoint))

    cdef void begin(self, double slope, double tolerance) noexcept nogil:
        self.slope, self.tolerance = slope, tolerance
        self.count, self.crowd, self.reach = 0, FIRST_CROWD, INFINITY

    cdef void offer(self, int key, double slack, double rate, double drop) noexcept nogil:
        cdef double inverse = 1 / rate
        cdef double limit = max(slack + self.tolerance, 0.01 * self.tolerance) * inverse
        self.points[self.count] = Breakpoint(max(slack, 0.0) * inverse, limit, rate, drop, key, 0)
        self.count += 1
        if drop >= self.slope:
            self.reach = min(self.reach, limit)
        if self.count == self.crowd:
            thin_out(self)

    cdef const Breakpoint* choose(self) noexcept nogil:
        """The breakpoint that ends the step, or the last one if `endless`; NULL for none."""
        cdef const Breakpoint* points = self.points
        cdef const Breakpoint* best = NULL
        cdef double largest = 0
        cdef int k
        walk(self)
        for k in range(self.walked, self.count):
            largest = max(largest, points[k].rate)
        cdef double stable = min(STABLE_SHARE * largest, 1.0)
        self.passed = self.count
        for k in range(self.walked, self.count):
            if best != NULL and points[k].group != best.group and best.rate >= stable:
                self.passed = k
                break
            if best == NULL or points[k].rate > best.rate:
                best = points + k
        return best


cdef void thin_out(Breakpoints self) noexcept nogil:
    """Forget what lies beyond the end of the step, as far as that is known."""
    walk(self)
    self.count -= self.walked
    memmove(self.points, self.points + self.walked, self.count * sizeof(Breakpoint))
    self.crowd = 3 * self.count + FIRST_CROWD


cdef void walk(Breakpoints self) noexcept nogil:
    """Sort the breakpoints, group by group, only until the slope runs out."""
    cdef Breakpoint* heap = self.points
    cdef double slope = self.slope, limit = INFINITY
    cdef int size = 0, group = 0, k
    for k in range(self.count):
        heap[size] = heap[k]
        size += heap[k].ratio <= self.reach
    self.count = size
    for k in reversed(range(size // 2)):
        sink(heap, k, size)
    while size and slope > 0:
        limit = INFINITY
        group += 1
        while size and heap[0].ratio <= limit:
            limit = min(limit, heap[0].limit)
            slope -= heap[0].drop
            heap[0].group = group
            size -= 1
            heap[0], heap[size] = heap[size], heap[0]
            sink(heap, 0, size)
    self.walked, self.endless = size, slope > 0
    if not self.endless:
        self.reach = min(self.reach, limit)


cdef inline void sink(Breakpoint* heap, int parent, int size) noexcept nogil:
    cdef Breakpoint sinking = heap[parent]
    cdef int child = 2 * parent + 1
    while child < size:
        child += child + 1 < size and heap[child + 1].ratio < heap[child].ratio
        if sinking.ratio <= heap[child].ratio:
            break
        heap[parent] = heap[child]
        parent, child = child, 2 * child + 1
    heap[parent] = sinking
