from solver.model import Vector
from solver.monitor import Monitor
from solver.program import Program
from solver.result import Basis

class Reduction:
    @property
    def program(self) -> Program: ...
    @property
    def effort(self) -> int: ...
    def restore(self, x: Vector, y: Vector, basis: Basis) -> tuple[Vector, Vector, Basis]: ...

def presolve(
    program: Program, monitor: Monitor | None = None, seconds: float = ..., *, boxed: bool = True
) -> Reduction: ...
