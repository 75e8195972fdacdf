from solver.simplex.limits import Limits
from solver.simplex.state import State

class Primal:
    def __init__(self, state: State, limits: Limits) -> None: ...
