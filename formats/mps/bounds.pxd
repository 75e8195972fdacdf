from formats.draft cimport Draft
from formats.words cimport Word


cdef int needs_value(Draft draft, Word kind) except -1 nogil
cdef int apply_bound(Draft draft, Word kind, int column, Word name, Word value) except -1 nogil
cdef void settle_bounds(Draft draft) noexcept nogil
