cimport cython

from formats.words cimport Word
from solver.memory cimport Arena

cdef enum:
    FIRST_CAPACITY = 64
    MOST_PREFETCHED = 64

cdef struct Slot:
    unsigned int hash
    int number  # The name's index plus one, so that zeroed memory is empty.


@cython.final
cdef class Names:
    cdef Arena arena
    cdef int count
    cdef char* letters
    cdef size_t letters_capacity
    cdef size_t* ends
    cdef Slot* slots
    cdef size_t slot_count

    cdef int find(self, Word name) noexcept nogil
    cdef void prefetch(self, const Word* names, int count) noexcept nogil
    cdef int add(self, Word name) except -1 nogil
    cdef Word at(self, int index) noexcept nogil
    cdef list as_list(self)
    cdef void enter(self, Slot slot) noexcept nogil
    cdef int double_slots(self) except -1 nogil


cdef inline void* with_room(Arena arena, void* block, int count, size_t size) except NULL nogil:
    """The block, with room for one item after `count`. It doubles at each power of two."""
    if block == NULL:
        return arena.take(FIRST_CAPACITY * size)
    if count >= FIRST_CAPACITY and count & (count - 1) == 0:
        return arena.resize(block, 2 * size * count)
    return block
