from solver.model import Model, Vector
from solver.result import Basis

def ranged_sides(model: Model, x: Vector, standings: Basis, leeway: Vector) -> Vector: ...
