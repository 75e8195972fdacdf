from solver.model import Flags
from solver.program import Program

class Layout:
    program: Program
    def __init__(self, program: Program, integer: Flags) -> None: ...
