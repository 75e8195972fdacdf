# Rows or columns filed by their number of entries, in circular doubly linked lists.
# Node `size + count` is the head of the list for that count, so no operation has a special case.

from solver.memory cimport Arena

cdef struct Buckets:
    int size
    int* next
    int* previous


cdef inline Buckets new_buckets(Arena arena, int size) except *:
    return Buckets(size, arena.ints(2 * size + 1), arena.ints(2 * size + 1))


cdef inline void empty_buckets(Buckets* buckets, int largest_count) noexcept nogil:
    cdef int head
    for head in range(buckets.size, buckets.size + largest_count + 1):
        buckets.next[head] = buckets.previous[head] = head


cdef inline int first_with(const Buckets* buckets, int count) noexcept nogil:
    """A result of `size` or more ends the list."""
    return buckets.next[buckets.size + count]


cdef inline void file_under(Buckets* buckets, int item, int count) noexcept nogil:
    cdef int head = buckets.size + count
    cdef int after = buckets.next[head]
    buckets.next[item], buckets.previous[item] = after, head
    buckets.next[head] = buckets.previous[after] = item


cdef inline void unfile(Buckets* buckets, int item) noexcept nogil:
    cdef int before = buckets.previous[item], after = buckets.next[item]
    buckets.next[before] = after
    buckets.previous[after] = before
