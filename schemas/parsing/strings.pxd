from formats.names cimport MOST_PREFETCHED, Names
from formats.words cimport Word


cdef class Strings:
    cdef Names names
    cdef Word waiting[MOST_PREFETCHED]
    cdef int* destinations[MOST_PREFETCHED]
    cdef int waiting_count

    cdef int intern(self, Word word) except -1 nogil
    cdef int intern_later(self, Word word, int* destination) except -1 nogil
    cdef int flush(self) except -1 nogil
    cpdef str text(self, int id)
