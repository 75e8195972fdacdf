"""How a simplex run starts when there is no basis yet."""

from solver.options import Method, Options, PivotRule
from solver.program import Program
from solver.simplex.crash import crash
from solver.simplex.engine import Simplex
from solver.simplex.limits import Outcome


def run_cold(simplex: Simplex, program: Program, options: Options) -> tuple[Method, Outcome]:
    if options.pivot_rule != PivotRule.AUTO:
        return Method.PRIMAL, simplex.run(Method.PRIMAL)
    method = choose_method(program) if options.method == Method.AUTO else options.method
    if method == Method.PRIMAL:
        crash(simplex.state, program, costless_only=False)
    return method, simplex.run(method, perturbed=True)


def choose_method(program: Program) -> Method:
    return Method.DUAL
