from solver.simplex.state import State

class DualPricing:
    def __init__(self, state: State) -> None: ...
