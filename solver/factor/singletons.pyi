from solver.factor.elimination import Elimination

class Singletons:
    def __init__(self, elimination: Elimination) -> None: ...
