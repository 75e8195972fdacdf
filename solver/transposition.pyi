from solver.model import Indices, Vector

def transpose(
    data: Vector, indices: Indices, indptr: Indices, columns: int
) -> tuple[Vector, Indices, Indices]: ...
