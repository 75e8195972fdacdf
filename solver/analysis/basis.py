"""A stored basis, factored again, for analyses that solve with it."""

import numpy as np

from solver.model import Indices, Model, Vector
from solver.program import Program
from solver.result import Basis
from solver.scaling import scaled
from solver.simplex.refinement import basic_variables, solve_accurately, solve_transposed_accurately
from solver.simplex.state import State


class FactoredBasis:
    """B holds the columns `basic` of [A, -I]. Vectors are dense, and in the user's units."""

    def __init__(self, model: Model, basis: Basis) -> None:
        self.scaling, program = scaled(Program.of(model))
        self.state = State(program)
        self.state.start_from(basis)
        self.basic: Indices = basic_variables(self.state)
        self._units = self.scaling.units[self.basic]

    def solve(self, side: Vector) -> Vector:
        """B⁻¹ side."""
        return self._units * solve_accurately(self.state, side * self.scaling.row)[self.basic]

    def solve_transposed(self, side: Vector) -> Vector:
        """B⁻ᵀ side."""
        costs = np.zeros(len(self.scaling.column) + len(self.scaling.row))
        costs[self.basic] = side * self._units
        return self.scaling.row * solve_transposed_accurately(self.state, costs)
