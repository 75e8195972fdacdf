"""Shadow prices and ranges, from the stored basis and with no new solve."""

import numpy as np

from solver.analysis.basis import FactoredBasis
from solver.analysis.ranging_ratios import leeways
from solver.analysis.report import ConstraintReport, Sensitivity, VariableReport
from solver.analysis.sides import ranged_sides
from solver.editing import with_integers_fixed
from solver.matrices import transposed
from solver.model import Model, Vector
from solver.result import Basis, Kind, Result, Standing

BASIC = int(Standing.BASIC)  # NumPy compares several times faster with a plain number


def sensitivity(model: Model, result: Result) -> Sensitivity:
    """The report of an optimal result; for an integer model, with the integers fixed."""
    x, basis, proof = result.x, result.basis, result.certificate
    if x is None or basis is None or proof is None or result.objective is None:
        raise ValueError("only an optimal result has a sensitivity report")
    integers_fixed = proof.kind == Kind.BRANCH_AND_BOUND
    if integers_fixed:
        model = with_integers_fixed(model, x)

    factored = FactoredBasis(model, basis)
    y = proof.y
    if y is None:
        costs = np.concatenate([model.cost, np.zeros(model.rows)])
        y = factored.solve_transposed(costs[factored.basic]) + 0.0
    cost_leeway, side_leeway, degenerate = leeways(factored.state)
    cost_leeway /= factored.scaling.column * factored.scaling.cost
    side_leeway /= factored.scaling.row
    return Sensitivity(
        objective=result.objective,
        degenerate=degenerate,
        integers_fixed=integers_fixed,
        constraints=_constraints(model, x, y, basis[model.columns :], side_leeway),
        variables=_variables(model, x, y, basis[: model.columns], cost_leeway),
    )


def _constraints(
    model: Model, x: Vector, y: Vector, standing: Basis, leeway: Vector
) -> ConstraintReport:
    activity, rhs, low, high = ranged_sides(model, x, standing, leeway)
    return ConstraintReport(
        activity=activity,
        rhs=rhs,
        slack=np.abs(rhs - activity),
        binding=activity == rhs,
        basic=standing == BASIC,
        shadow_price=y,
        rhs_low=low,
        rhs_high=high,
    )


def _variables(
    model: Model, x: Vector, y: Vector, standing: Basis, leeway: Vector
) -> VariableReport:
    basic = standing == BASIC
    down, up = leeway[::-1] if model.maximise else leeway
    return VariableReport(
        value=x,
        cost=model.cost,
        reduced_cost=np.where(basic, 0.0, model.cost - transposed(model.matrix) @ y) + 0.0,
        basic=basic,
        cost_low=model.cost - down,
        cost_high=model.cost + up,
    )
