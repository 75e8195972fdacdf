from solver.simplex.state cimport State

cdef int complete_primal(State state, const double* side, double* point) except -1 nogil
cdef int complete_dual(State state, const double* cost, double* duals) except -1 nogil
