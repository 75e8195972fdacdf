from formats.limits import Limits
from solver.model import Model

def read_lp(text: bytes, limits: Limits) -> tuple[Model, tuple[str, ...]]: ...
