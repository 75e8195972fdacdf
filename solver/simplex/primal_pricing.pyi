from solver.model import Vector
from solver.options import PivotRule
from solver.simplex.state import State

class PrimalPricing:
    def __init__(self, state: State) -> None: ...
    def follow(self, rule: PivotRule, units: Vector) -> None: ...
