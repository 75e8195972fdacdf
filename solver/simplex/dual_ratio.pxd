from solver.simplex.breakpoints cimport Breakpoints
from solver.simplex.state cimport State

cdef int choose_entering(State state, Breakpoints points, int position, int side) noexcept nogil
cdef bint flip_passed(State state, Breakpoints points) noexcept nogil
