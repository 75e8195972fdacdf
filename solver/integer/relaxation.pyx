"""The LP of the current node: the simplex proposes, and a `Proof` or the referee decides."""

cimport cython
from libc.limits cimport LLONG_MAX
from libc.math cimport INFINITY, fabs, floor
from libc.string cimport memcmp, memcpy

from solver.memory cimport chars_of, doubles_of
from solver.simplex cimport limits as outcomes
from solver.simplex.limits cimport iterations_of
from solver.simplex.refinement cimport complete_dual

from solver.result import Status
from solver.scaling import Scaling

cdef double NEARLY_WHOLE = 1e-6
cdef double NOISE = 1e-13  # in a scaled dual
cdef int PIVOTS_A_SOLVE = 3  # what entering the simplex and checking its answer cost


@cython.final
cdef class Relaxation:
    def __init__(self, Domain domain, Limits limits, referee, root):
        cdef int rows = domain.layout.rows, columns = domain.layout.columns
        scaling = Scaling.of(domain.layout.program)
        self.arena, self.layout = Arena(), domain.layout
        self.domain, self.limits, self.referee = domain, limits, referee
        self.model, self.proof = root.model, Proof(domain)
        self.simplex = Simplex(scaling.apply(domain.layout.program), limits)
        self.simplex.start_from(root.basis)
        self.state = self.simplex.state
        self.units = scaling.column, scaling.row / scaling.cost
        self.column_unit = doubles_of(self.units[0], columns)
        self.dual_unit = doubles_of(self.units[1], rows)
        self.objective_unit = 1 / scaling.cost
        self.x = self.arena.doubles(columns)
        self.fractional = <Fractional*> self.arena.take(columns * sizeof(Fractional))
        self.saved_standing = self.arena.chars(columns + rows)
        self.saved_basic, self.saved_weight = self.arena.ints(rows), self.arena.doubles(rows)

    cdef int solve(self, double cutoff, long long pivots) except -1 nogil:
        """Sets `objective` and `bound`; after SOLVED also `x` and `fractional`."""
        cdef int columns = self.layout.columns, column, position
        cdef int outcome = self.run(cutoff, pivots)
        self.objective = self.state.objective * self.objective_unit
        if outcome == outcomes.INFEASIBLE:
            complete_dual(self.state, self.state.evidence, self.proof.y)
            self.take_duals(self.proof.y)
            if self.proof.shows_infeasible():
                self.objective = self.bound = INFINITY
                return CLOSED
        self.take_duals(self.state.reduced + columns)  # a logical's reduced cost is its row's dual
        self.bound = self.proof.bound_objective()
        if self.bound > cutoff:
            return CLOSED
        if outcome == outcomes.CUT_OFF:
            # The simplex saw it with perturbed costs; its optimum will tell for the true ones.
            outcome = self.solve(INFINITY, pivots)
            return CLOSED if self.bound > cutoff else outcome
        if outcome in (outcomes.TIME_LIMIT, outcomes.ITERATION_LIMIT, outcomes.STOPPED):
            return UNFINISHED
        if outcome != outcomes.OPTIMAL:
            return DOUBTFUL
        for column in range(columns):
            self.x[column] = self.state.value[column] * self.column_unit[column]
        for position in range(self.state.rows):
            column = self.state.basic[position]
            if column < columns:
                self.x[column] = self.state.basic_value[position] * self.column_unit[column]
        self.find_fractional()
        return SOLVED

    cdef int solve_surely(self, double cutoff) except -1 nogil:
        """With no cap on the pivots, and the referee's word wherever the proof falls short."""
        cdef int verdict = self.solve(cutoff, LLONG_MAX)
        if verdict == DOUBTFUL or (
            verdict == SOLVED and self.objective > cutoff and self.bound == -INFINITY
        ):
            return self.consult(cutoff)
        return verdict

    cdef int consult(self, double cutoff) except -1 nogil:
        """Have the node solved afresh by the whole solver, which checks its answer."""
        cdef int columns = self.layout.columns
        self.proof.bound = self.bound = -INFINITY
        with gil:
            result = self.referee.relax(self.model, *self.domain.bounds())
            if result.status is Status.INFEASIBLE:
                self.objective = self.bound = INFINITY
                return CLOSED
            if result.status in (Status.TIME_LIMIT, Status.ITERATION_LIMIT):
                return UNFINISHED
            if result.status is not Status.OPTIMAL:
                return DOUBTFUL
            self.objective = self.bound = result.objective
            memcpy(self.x, doubles_of(result.x, columns), columns * sizeof(double))
            self.state.set_basis(chars_of(result.basis, self.state.variables))
        self.find_fractional()
        return CLOSED if self.bound > cutoff else SOLVED

    cdef bint point_is_cut_off(self) noexcept nogil:
        """Whether the bounds that moved since the solve leave `x` outside."""
        cdef int k, column
        for k in range(self.domain.moved_count):
            column = self.domain.moved[k]
            if not (
                self.domain.lower[column] - NEARLY_WHOLE
                <= self.x[column]
                <= self.domain.upper[column] + NEARLY_WHOLE
            ):
                return True
        return False

    cdef void save_basis(self) noexcept nogil:
        memcpy(self.saved_standing, self.state.standing, self.state.variables)
        memcpy(self.saved_basic, self.state.basic, self.state.rows * sizeof(int))
        memcpy(self.saved_weight, self.state.edge_weight, self.state.rows * sizeof(double))

    cdef void restore_basis(self) noexcept nogil:
        """Unlike `State.set_basis`, this brings back the edge weights too."""
        if memcmp(self.state.basic, self.saved_basic, self.state.rows * sizeof(int)):
            self.state.factored = False
        memcpy(self.state.standing, self.saved_standing, self.state.variables)
        memcpy(self.state.basic, self.saved_basic, self.state.rows * sizeof(int))
        memcpy(self.state.edge_weight, self.saved_weight, self.state.rows * sizeof(double))

    cdef int run(self, double cutoff, long long pivots) except -1 nogil:
        cdef long long limit = self.limits.iteration_limit, before = iterations_of(self.limits)
        self.copy_bounds()
        self.simplex.dual.cutoff = cutoff / self.objective_unit
        self.limits.iteration_limit = before + min(pivots, limit - before)
        cdef int outcome = self.simplex.optimise(True, False)
        self.limits.iteration_limit = limit
        self.effort += iterations_of(self.limits) - before + PIVOTS_A_SOLVE
        return outcome

    cdef void copy_bounds(self) noexcept nogil:
        """Of the integer variables only: implied bounds on the others would just add ties."""
        cdef int k, column
        for k in range(self.domain.moved_count):
            column = self.domain.moved[k]
            self.state.true_lower[column] = self.domain.lower[column] / self.column_unit[column]
            self.state.true_upper[column] = self.domain.upper[column] / self.column_unit[column]
            self.domain.has_moved[column] = False
        self.domain.moved_count = 0

    cdef void take_duals(self, const double* duals) noexcept nogil:
        cdef int row
        for row in range(self.state.rows):
            self.proof.y[row] = duals[row] * self.dual_unit[row] if fabs(duals[row]) > NOISE else 0

    cdef void find_fractional(self) noexcept nogil:
        cdef double value
        cdef int k, column
        self.fractional_count = 0
        for k in range(self.layout.integer_count):
            column = self.layout.integers[k]
            value = min(max(self.x[column], self.domain.lower[column]), self.domain.upper[column])
            self.x[column] = value
            if value != 0 and NEARLY_WHOLE < value - floor(value) < 1 - NEARLY_WHOLE:
                self.fractional[self.fractional_count] = Fractional(column, value, 0)
                self.fractional_count += 1
