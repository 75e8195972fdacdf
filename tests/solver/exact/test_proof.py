import pytest
from flint import fmpq

from solver.exact.proof import Claim, holds
from solver.exact.rational import RationalProgram
from solver.model import Model
from solver.result import Status
from tests.support.analysis import INF, furniture

HAIR = fmpq(1, 10**40)
CONTRADICTION = Model.build([0], [[1], [2]], [-INF, 3], [1, INF], lower=-INF)
TOUCHING = Model.build([0], [[1], [2]], [-INF, 2], [1, INF], lower=-INF)
OPEN = Model.build([-1, 0, 0], [[1, -1, 0]], row_upper=1)


@pytest.mark.parametrize(
    ("model", "status", "vectors", "expected"),
    [
        (furniture(), Status.OPTIMAL, {"x": [720, 160], "y": [-3, -4]}, True),
        (furniture(), Status.OPTIMAL, {"x": [720 + HAIR, 160], "y": [-3, -4]}, False),
        (furniture(), Status.OPTIMAL, {"x": [720 - HAIR, 160], "y": [-3, -4]}, False),
        (furniture(), Status.OPTIMAL, {"x": [720, 160], "y": [-3, -4 + HAIR]}, False),
        (furniture(), Status.OPTIMAL, {"x": [720, 160], "y": [-3, -4 - HAIR]}, False),
        (CONTRADICTION, Status.INFEASIBLE, {"y": [2, -1]}, True),
        (CONTRADICTION, Status.INFEASIBLE, {"y": [2 + HAIR, -1]}, False),
        (CONTRADICTION, Status.INFEASIBLE, {"y": [-2, 1]}, False),
        (CONTRADICTION, Status.INFEASIBLE, {"y": [0, 0]}, False),
        (TOUCHING, Status.INFEASIBLE, {"y": [2, -1]}, False),
        (OPEN, Status.UNBOUNDED, {"x": [0, 0, 0], "ray": [1, 1, 0]}, True),
        (OPEN, Status.UNBOUNDED, {"x": [0, 0, 0], "ray": [1 + HAIR, 1, 0]}, False),
        (OPEN, Status.UNBOUNDED, {"x": [0, 0, 0], "ray": [1, 1, -HAIR]}, False),
        (OPEN, Status.UNBOUNDED, {"x": [0, 0, 0], "ray": [0, 1, 0]}, False),
        (OPEN, Status.UNBOUNDED, {"x": [0, -HAIR, 0], "ray": [1, 1, 0]}, False),
    ],
)
def test_a_true_claim_holds_and_one_that_is_off_by_a_hair_does_not(
    model, status, vectors, expected
):
    claim = Claim(status, **{name: list(map(fmpq, vector)) for name, vector in vectors.items()})
    assert holds(RationalProgram.of(model, lambda: None), claim, lambda: None) is expected
