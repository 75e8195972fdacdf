from solver.integer.layout import Layout
from solver.model import Flags, Indices, Vector

class Separator:
    cuts: list[tuple[Indices, Vector, float]]
    def __init__(
        self, layout: Layout, lower: Vector, upper: Vector, point: Vector, integer: Flags
    ) -> None: ...
    def round_sum(self, weights: Vector) -> None: ...
    def round_path(self, row: int) -> None: ...
