"""The distinct strings of a document, numbered in order of first appearance."""

cimport cython

from formats.words cimport NONE, Word, no_word


@cython.final
cdef class Strings:
    """The empty string is number 0."""

    def __cinit__(self):
        self.names = Names()
        self.names.add(no_word())

    @property
    def count(self):
        return self.names.count

    cdef int intern(self, const char* start, Py_ssize_t length) except -1 nogil:
        cdef int id = self.names.find(Word(start, length)) if length else 0
        return self.names.add(Word(start, length)) if id == NONE else id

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
