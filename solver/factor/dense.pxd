from solver.factor.elimination cimport Elimination
from solver.factor.lines cimport Lines

cdef int finish_densely(Elimination elimination, Lines columns) except -1 nogil
