from solver.simplex.breakpoints cimport Breakpoints
from solver.simplex.primal_pricing cimport Rule
from solver.simplex.state cimport State

cdef struct Step:
    double length  # infinite if nothing ends it
    int position  # NONE if the entering variable just goes to its other bound
    int side
    double pivot


cdef Step choose_leaving(
    State state, Breakpoints points, int entering, int phase, Rule rule
) noexcept nogil
