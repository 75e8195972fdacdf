from solver.simplex.state cimport State

cdef void perturb_costs(State state) noexcept nogil
cdef bint force_dual_feasibility(State state, bint may_flip) noexcept nogil
cdef void set_reduced_cost(State state, int variable, double wanted) noexcept nogil
cdef void widen_bounds(State state, int position) noexcept nogil
cdef void stretch_bound(State state, int position) noexcept nogil
