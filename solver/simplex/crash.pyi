from solver.program import Program
from solver.simplex.state import State

def crash(state: State, program: Program) -> None: ...
