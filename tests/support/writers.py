"""A model as other tools write it. The path's ending tells the format."""

import pickle
import subprocess
import sys

import highspy
import numpy as np

from tests.support.stack import ROOT


def variables_of(model):
    """Name, lower and upper bound (None for no bound), and whether it is an integer."""
    lower, upper = _finite(model.lower), _finite(model.upper)
    return zip(model.variable_names, lower, upper, model.integer.tolist(), strict=True)


def rows_of(model, variables):
    """Name, lower side, the sum in the tool's own variables, and upper side."""
    sums = [_sum(factors, variables) for factors in model.matrix.toarray()]
    lower, upper = _finite(model.row_lower), _finite(model.row_upper)
    return zip(model.constraint_names, lower, sums, upper, strict=True)


def _finite(bounds):
    return [bound if np.isfinite(bound) else None for bound in bounds.tolist()]


def _sum(factors, variables):
    return sum(factor * each for factor, each in zip(factors.tolist(), variables, strict=True))


def with_pulp(model, path):
    import pulp

    problem = pulp.LpProblem("sample", pulp.LpMaximize if model.maximise else pulp.LpMinimize)
    variables = [
        problem.add_variable(name, lower, upper, pulp.LpInteger if integer else pulp.LpContinuous)
        for name, lower, upper, integer in variables_of(model)
    ]
    problem += _sum(model.cost, variables) + model.constant
    for name, lower, total, upper in rows_of(model, variables):
        if lower is not None:
            problem += total == lower if lower == upper else total >= lower, name
        if upper not in (None, lower):
            problem += total <= upper, f"{name}_upper"
    (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(str(path))


def with_pyomo(model, path):
    import pyomo.environ as pyomo

    problem = pyomo.ConcreteModel()
    problem.x = pyomo.Var(list(model.variable_names))
    for name, lower, upper, integer in variables_of(model):
        problem.x[name].domain = pyomo.Integers if integer else pyomo.Reals
        problem.x[name].bounds = lower, upper
    variables = list(problem.x.values())
    problem.goal = pyomo.Objective(
        expr=_sum(model.cost, variables) + model.constant,
        sense=pyomo.maximize if model.maximise else pyomo.minimize,
    )
    for name, lower, total, upper in rows_of(model, variables):
        problem.add_component(name, pyomo.Constraint(expr=(lower, total, upper)))
    problem.write(str(path), io_options={"symbolic_solver_labels": True})


def with_highs(model, path):
    peer = quiet_highs()
    for cost, lower, upper in zip(model.cost, model.lower, model.upper, strict=True):
        peer.addCol(cost, lower, upper, 0, [], [])
    for column, (name, _, _, integer) in enumerate(variables_of(model)):
        peer.passColName(column, name)
        peer.changeColIntegrality(column, highspy.HighsVarType(integer))
    for row, factors in enumerate(model.matrix.toarray()):
        used = np.flatnonzero(factors)
        peer.addRow(model.row_lower[row], model.row_upper[row], len(used), used, factors[used])
        peer.passRowName(row, model.constraint_names[row])
    peer.changeObjectiveOffset(model.constant)
    peer.changeObjectiveSense(highspy.ObjSense(int(model.sign)))
    peer.writeModel(str(path))


def quiet_highs():
    peer = highspy.Highs()
    peer.setOptionValue("output_flag", False)
    return peer


def with_glpk(model, path, flag):
    """Through GLPK's modelling language; `flag` is --wlp, --wmps or --wfreemps."""

    def total(factors):
        return " + ".join(map("{} * {}".format, factors, model.variable_names))

    def declared(name, lower, upper, integer):
        bounds = {"=": lower} if lower == upper else {">=": lower, "<=": upper}
        stated = [f"{sign} {bound}" for sign, bound in bounds.items() if bound is not None]
        return f"var {name} {', '.join(['integer'] * integer + stated)};"

    def row(name, lower, factors, upper):
        if lower is None or upper is None:
            side = f"<= {upper}" if lower is None else f">= {lower}"
            return f"s.t. {name}: {total(factors)} {side};"
        return f"s.t. {name}: {lower} <= {total(factors)} <= {upper};"

    sense = "maximize" if model.maximise else "minimize"
    sides = _finite(model.row_lower), model.matrix.toarray(), _finite(model.row_upper)
    lines = [
        *(declared(*variable) for variable in variables_of(model)),
        f"{sense} goal: {total(model.cost)} + {model.constant};",
        *map(row, model.constraint_names, *sides),
        "end;",
    ]
    source = path.with_suffix(".mod")
    source.write_text("\n".join(lines))
    subprocess.run(["glpsol", "--check", "-m", source, flag, path], check=True, capture_output=True)


def with_ortools(models_by_path):
    """In a process of its own, since OR-Tools brings another HiGHS under the same library name."""
    script = "from tests.support.ortools_writer import main; main()"
    subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(models_by_path), cwd=ROOT, check=True
    )
