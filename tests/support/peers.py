"""HiGHS, as the independent source of right answers."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from solver.result import Status


class Answer(NamedTuple):
    status: Status
    objective: float | None = None
    x: np.ndarray | None = None


def highs(model):
    """Feasibility is asked apart, because HiGHS may answer "infeasible or unbounded"."""

    def run(cost):
        return milp(
            cost,
            constraints=LinearConstraint(model.matrix, model.row_lower, model.row_upper),
            bounds=Bounds(model.lower, model.upper),
            integrality=model.integer,
            options={"presolve": False, "mip_rel_gap": 0},
        )

    found = run(model.sign * model.cost)
    if found.success:
        return Answer(Status.OPTIMAL, model.sign * found.fun + model.constant, found.x)
    return Answer(Status.UNBOUNDED if run(np.zeros(model.columns)).success else Status.INFEASIBLE)
