# The slots of a work vector that may be nonzero, a bit for each.
#
# Empty blocks are passed with one test. A flag kept for each block would be read faster still, but
# setting it costs a typical solve more than that saves.

from libc.stdint cimport uint64_t

from solver.memory cimport Arena

cdef enum:
    BLOCK_WORDS = 8


cdef inline int blocks_for(int slots) noexcept nogil:
    return slots // (64 * BLOCK_WORDS) + 1


cdef inline uint64_t* new_marks(Arena arena, int slots) except NULL:
    return <uint64_t*> arena.take(blocks_for(slots) * BLOCK_WORDS * sizeof(uint64_t))


cdef inline void mark(uint64_t* marks, unsigned int slot) noexcept nogil:
    marks[slot >> 6] |= (<uint64_t> 1) << (slot & 63)


cdef inline bint any_marked(const uint64_t* marks, int block) noexcept nogil:
    cdef uint64_t found = 0
    cdef int word
    marks += block * BLOCK_WORDS
    for word in range(BLOCK_WORDS):
        found |= marks[word]
    return found != 0


cdef inline void unmark_all(uint64_t* marks, int slots) noexcept nogil:
    cdef int word
    for word in range((slots + 63) >> 6):
        marks[word] = 0
