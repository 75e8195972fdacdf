"""The process that `writers.with_ortools` starts."""

import pickle
import sys

from ortools.linear_solver import pywraplp


def main():
    for path, model in pickle.load(sys.stdin.buffer).items():
        peer = pywraplp.Solver.CreateSolver("SCIP")
        columns = model.lower, model.upper, model.integer.tolist(), model.variable_names
        variables = list(map(peer.Var, *columns))
        rows = map(peer.Constraint, model.row_lower, model.row_upper, model.constraint_names)
        sums = zip([peer.Objective(), *rows], [model.cost, *model.matrix.toarray()], strict=True)
        for total, factors in sums:
            for variable, factor in zip(variables, factors, strict=True):
                total.SetCoefficient(variable, factor)
        peer.Objective().SetOffset(model.constant)
        peer.Objective().SetOptimizationDirection(model.maximise)
        if path.suffix == ".lp":
            path.write_text(peer.ExportModelAsLpFormat(obfuscate=False))
        else:
            path.write_text(peer.ExportModelAsMpsFormat(fixed_format=False, obfuscate=False))
