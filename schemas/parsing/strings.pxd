from formats.names cimport Names


cdef class Strings:
    cdef Names names

    cdef int intern(self, const char* start, Py_ssize_t length) except -1 nogil
    cpdef str text(self, int id)
