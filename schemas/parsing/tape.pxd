from schemas.parsing.strings cimport Strings


cdef enum:
    ABSENT
    NOTHING
    FALSE
    TRUE
    STRING
    ARRAY
    OBJECT
    INTEGER
    DECIMAL
    LONG_NUMBER


cdef class Tape:
    cdef readonly bytes text
    cdef readonly Strings strings
    cdef readonly object kinds, keys, values
    cdef readonly int long_numbers
    cdef object offsets
    cdef int length
    cdef signed char* kind
    cdef int* key
    cdef double* value
    cdef int* offset

    cdef inline int after(self, int node) noexcept nogil:
        """The first node that is neither this one nor inside it."""
        return <int> self.value[node] if ARRAY <= self.kind[node] <= OBJECT else node + 1

    cdef object convert(self, int node, read_long)
