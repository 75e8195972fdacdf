"""The distinct strings of a document, each with a number."""

cimport cython

from formats.words cimport NONE, no_word


@cython.final
cdef class Strings:
    """The empty string is number 0."""

    def __cinit__(self):
        self.names = Names()
        self.names.add(no_word())

    @property
    def count(self):
        return self.names.count

    cdef int intern(self, Word word) except -1 nogil:
        cdef int id = self.names.find(word) if word.length else 0
        return self.names.add(word) if id == NONE else id

    cdef int intern_later(self, Word word, int* destination) except -1 nogil:
        """Write the id by the next `flush`. A batch is looked up much faster than its words."""
        self.waiting[self.waiting_count] = word
        self.destinations[self.waiting_count] = destination
        self.waiting_count += 1
        return self.flush() if self.waiting_count == MOST_PREFETCHED else 0

    cdef int flush(self) except -1 nogil:
        cdef int place
        self.names.prefetch(self.waiting, self.waiting_count)
        for place in range(self.waiting_count):
            self.destinations[place][0] = self.intern(self.waiting[place])
        self.waiting_count = 0
        return 0

    cpdef str text(self, int id):
        if not 0 <= id < self.names.count:
            raise IndexError(id)
        cdef Word word = self.names.at(id)
        return word.start[:word.length].decode()

    def texts(self, list ids):
        return [self.text(id) for id in ids]

    def find(self, str text):
        """The id of a string that is not empty, or -1 if the document does not hold it."""
        cdef bytes wanted = text.encode()
        return self.names.find(Word(wanted, len(wanted)))
