"""Names numbered in order of arrival, found again through a hash table that needs no GIL."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from formats.words cimport NONE, Word, same
from solver.memory cimport Arena


cdef extern from *:
    void __builtin_prefetch(const void* address) noexcept nogil

# Python's own random seed, so that no file can be made to fill one chain of the table.
cdef uint64_t SEED = hash(__name__) % 2**63
cdef uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15


cdef inline unsigned int hash_of(Word name) noexcept nogil:
    cdef uint64_t state = SEED
    cdef Py_ssize_t position
    for position in range(name.length):
        state = ((state << 5 | state >> 59) ^ <unsigned char> name.start[position]) * GOLDEN_RATIO
    return state >> 32


@cython.final
cdef class Names:
    """`letters` holds every name with a line feed after it; `slots` is at most half full."""

    def __cinit__(self):
        self.arena = Arena()
        self.letters = <char*> self.arena.take(0)
        self.slot_count = FIRST_CAPACITY
        self.slots = <Slot*> self.arena.take(self.slot_count * sizeof(Slot))

    cdef int find(self, Word name) noexcept nogil:
        """The name's index, or NONE."""
        cdef unsigned int wanted = hash_of(name)
        cdef size_t position = wanted & (self.slot_count - 1)
        cdef Slot slot = self.slots[position]
        while slot.number:
            if slot.hash == wanted and same(self.at(slot.number - 1), name):
                return slot.number - 1
            position = (position + 1) & (self.slot_count - 1)
            slot = self.slots[position]
        return NONE

    cdef void prefetch(self, const Word* names, int count) noexcept nogil:
        """Finding a name misses the cache three times in a row; this overlaps those of many."""
        cdef const Slot* slot[MOST_PREFETCHED]
        cdef int place
        for place in range(count):
            slot[place] = self.slots + (hash_of(names[place]) & (self.slot_count - 1))
            __builtin_prefetch(slot[place])
        for place in range(count):
            __builtin_prefetch(self.ends + slot[place].number - 1)
        for place in range(count):
            if slot[place].number:
                __builtin_prefetch(self.at(slot[place].number - 1).start)

    cdef int add(self, Word name) except -1 nogil:
        """Number a name that is not here yet. An empty one only holds a place."""
        cdef size_t start = self.ends[self.count - 1] if self.count else 0
        cdef size_t end = start + name.length + 1
        if end > self.letters_capacity:
            self.letters = <char*> self.arena.resize(self.letters, 2 * end)
            self.letters_capacity = 2 * end
        memcpy(self.letters + start, name.start, name.length)
        self.letters[end - 1] = c"\n"
        self.ends = <size_t*> with_room(self.arena, self.ends, self.count, sizeof(size_t))
        self.ends[self.count] = end
        self.count += 1
        if 2 * <size_t> self.count > self.slot_count:
            self.double_slots()
        if name.length:
            self.enter(Slot(hash_of(name), self.count))
        return self.count - 1

    cdef Word at(self, int index) noexcept nogil:
        cdef size_t start = self.ends[index - 1] if index else 0
        return Word(self.letters + start, self.ends[index] - start - 1)

    cdef list as_list(self):
        if not self.count:
            return []
        return self.letters[:self.ends[self.count - 1] - 1].decode("utf-8", "replace").split("\n")

    cdef void enter(self, Slot slot) noexcept nogil:
        cdef size_t position = slot.hash & (self.slot_count - 1)
        while self.slots[position].number:
            position = (position + 1) & (self.slot_count - 1)
        self.slots[position] = slot

    cdef int double_slots(self) except -1 nogil:
        cdef Slot* old = self.slots
        cdef size_t position, old_count = self.slot_count
        self.slots = <Slot*> self.arena.take(2 * old_count * sizeof(Slot))
        self.slot_count = 2 * old_count
        for position in range(old_count):
            if old[position].number:
                self.enter(old[position])
        self.arena.resize(old, 0)
        return 0
