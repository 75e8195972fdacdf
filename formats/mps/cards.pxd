cimport cython

from formats.draft cimport Draft
from formats.words cimport Word

cdef enum:
    MOST_FIELDS = 7  # One more than any line may have.

cdef enum Section:
    NO_SECTION
    NAME
    OBJSENSE
    OBJNAME
    ROWS
    COLUMNS
    RHS
    RANGES
    BOUNDS
    ENDATA


@cython.final
cdef class Cards:
    cdef Draft draft
    cdef bint fixed
    cdef const char* position
    cdef const char* end

    cdef Section section
    cdef Word line
    cdef Word fields[MOST_FIELDS]
    cdef int count
    cdef const char* refused_feature

    cdef bint next_line(self) noexcept nogil
    cdef int advance(self) except -1 nogil
    cdef int enter_section(self) except -1 nogil
    cdef void split_at_blanks(self) noexcept nogil
    cdef int split_at_columns(self) except -1 nogil
    cdef bint opens_comment(self, Word field) noexcept nogil
