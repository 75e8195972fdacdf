from solver.program import Program
from solver.result import Basis

class State:
    primal_tolerance: float
    dual_tolerance: float
    def __init__(self, program: Program) -> None: ...
    def start_from(self, basis: Basis) -> None: ...
