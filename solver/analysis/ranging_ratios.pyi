from solver.model import Vector
from solver.simplex.state import State

def leeways(state: State) -> tuple[Vector, Vector, bool]: ...
