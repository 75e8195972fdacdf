from solver.factor.elimination import Elimination

class Markowitz:
    def __init__(self, elimination: Elimination) -> None: ...
