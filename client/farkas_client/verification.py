"""Check a result against its model, trusting nothing that the service says of it.

The same arithmetic runs on floats, with a tolerance, and on the fractions of an exact answer,
with none. Each comparison is written so that NaN fails it.
"""

import math
from collections.abc import Mapping, Sequence, Sized
from typing import Any, Unpack

from farkas_client.encoding import read_fraction
from farkas_client.errors import VerificationError
from farkas_client.options import Options
from farkas_client.program import Number, Program, Span, read_float, read_program

TOLERANCE = 1e-7
"""The violation that is let pass, relative to the terms that make it up."""
_CANCELLATION = 1e-9
"""A sum this small beside its terms is taken for zero."""


def verify(model: Mapping[str, Any], result: Mapping[str, Any], **options: Unpack[Options]) -> str:
    """Return a sentence that says what is proven, or raise `VerificationError`.

    `model` is in either JSON spelling. Pass the options of the solve, since `sense` and `relax`
    change the question.
    """
    if not isinstance(model, Mapping):
        raise TypeError("verify needs the model as a dict; for a file, pass job.model().")
    claim = {**(result.get("certificate") or {}), **result}
    proven = _Check(model, options, claim, exact=False).run()
    if not result.get("exact"):
        return proven
    labels = {key: claim.get(key) for key in ("status", "kind")}
    return _Check(model, options, {**result["exact"], **labels}, exact=True).run()


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise VerificationError(f"The result is not proven: {fault}.")


def _dot(left: Sequence[Number], right: Sequence[Number]) -> Number:
    return sum(a * b for a, b in zip(left, right, strict=True))


def _limit(span: Span, direction: Number) -> Number:
    """The limit that a move in this direction runs into."""
    return span.upper if direction > 0 else span.lower


def _is_open(limit: Number) -> bool:
    return limit in (math.inf, -math.inf)


class _Check:
    def __init__(
        self, model: Mapping[str, Any], options: Options, claim: Mapping[str, Any], *, exact: bool
    ) -> None:
        self.number = read_fraction if exact else read_float
        self.tolerance = 0 if exact else TOLERANCE
        self.cancellation = 0 if exact else _CANCELLATION
        self.program: Program = read_program(model, self.number, options)
        self.spans = self.program.variables + self.program.rows
        self.claim = claim

    def run(self) -> str:
        status, kind = self.claim.get("status"), self.claim.get("kind")
        if status == "optimal" and kind == "branch_and_bound" and self.program.integers:
            self.objective(self.point())
            return "x is feasible and whole; that no point is better rests on the service's search."
        if status == "optimal":
            self.optimum()
            return "x is feasible, and y proves that no point is better."
        if status == "infeasible" and kind == "crossed_bounds":
            crossed = [span.name for span in self.spans if span.lower > span.upper]
            _require(bool(crossed), "no lower bound exceeds its upper bound")
            return f"The bounds of {crossed[0]} cross, so no point is feasible."
        if status == "infeasible" and kind != "branch_and_bound":
            self.contradiction()
            return "The rows, weighted by y, add up to what no point satisfies."
        if status == "unbounded":
            self.runaway()
            return "x is feasible, and the objective improves without end along the ray."
        raise VerificationError(f"This {status} result has no certificate that can be checked.")

    def point(self) -> list[Number]:
        """The claimed x, shown to keep every bound and row, and to be whole where it must."""
        x = self.vector("x", self.program.variables)
        for span, value, size in zip(self.spans, *self.extend(x), strict=True):
            room = self.tolerance * (1 + size)
            _require(span.lower - room <= value <= span.upper + room, f"x breaks {span.name}")
        for j in self.program.integers:
            is_whole = abs(x[j] - round(x[j])) <= self.tolerance
            _require(is_whole, f"{self.spans[j].name} is not whole")
        return x

    def objective(self, x: list[Number]) -> Number:
        value = _dot(self.program.costs, x)
        total = value + self.program.constant
        error = abs(self.scalar(self.claim.get("objective"), "objective") - total)
        _require(error <= self.tolerance * (1 + abs(value) + abs(total)), "x has another objective")
        return value

    def optimum(self) -> None:
        """Each price leans on a limit, and what x leaves unused of those is worth nothing."""
        x, y = self.point(), self.vector("y", self.program.rows)
        value = self.objective(x)
        charged, sizes = self.combine(y)
        costs = self.program.costs
        reduced = [cost - charge for cost, charge in zip(costs, charged, strict=True)]
        sizes = [abs(cost) + size for cost, size in zip(costs, sizes, strict=True)]
        gap: Number = 0
        for span, price, size, level in zip(
            self.spans, reduced + y, sizes + [abs(p) for p in y], self.extend(x)[0], strict=True
        ):
            limit = _limit(span, -self.program.sign * price)
            if _is_open(limit):
                is_zero = abs(price) <= self.tolerance * (1 + size)
                _require(is_zero, f"the price of {span.name} has the wrong sign")
            else:
                gap += price * (level - limit)
        _require(abs(gap) <= self.tolerance * (1 + abs(value)), "y leaves room for a better point")
        if self.claim.get("reduced_costs") is not None:
            claimed = self.vector("reduced_costs", self.program.variables)
            for said, true, size in zip(claimed, reduced, sizes, strict=True):
                _require(abs(said - true) <= self.tolerance * (1 + size), "a reduced cost is off")

    def contradiction(self) -> None:
        """The weighted rows cap a sum that the variables' bounds keep above the cap."""
        y = self.vector("y", self.program.rows)
        cap = sum(w * _limit(row, w) for row, w in zip(self.program.rows, y, strict=True) if w)
        floor: Number = 0
        for variable, weight, size in zip(self.program.variables, *self.combine(y), strict=True):
            limit = _limit(variable, -weight)
            if not (_is_open(limit) and abs(weight) <= self.cancellation * size):
                floor += weight * limit
        _require(floor > cap, "the weighted rows add up to no contradiction")

    def runaway(self) -> None:
        self.point()
        ray = self.vector("ray", self.program.variables)
        terms = [cost * step for cost, step in zip(self.program.costs, ray, strict=True)]
        gain = -self.program.sign * sum(terms)
        _require(gain > self.cancellation * sum(map(abs, terms)), "the ray improves nothing")
        for span, step, size in zip(self.spans, *self.extend(ray), strict=True):
            is_still = abs(step) <= self.cancellation * size
            _require(is_still or _is_open(_limit(span, step)), f"the ray runs into {span.name}")

    def extend(self, x: list[Number]) -> tuple[list[Number], list[Number]]:
        """x followed by Ax, and the size of the terms in each."""
        sums, sizes = self.multiply(self.program.entries, x, len(self.program.rows))
        return x + sums, [abs(value) for value in x] + sizes

    def combine(self, y: list[Number]) -> tuple[list[Number], list[Number]]:
        """Aᵀy, and the size of the terms in each entry."""
        transposed = [(j, i, a) for i, j, a in self.program.entries]
        return self.multiply(transposed, y, len(self.program.variables))

    @staticmethod
    def multiply(
        entries: list[tuple[int, int, Number]], vector: list[Number], height: int
    ) -> tuple[list[Number], list[Number]]:
        sums: list[Number] = [0] * height
        sizes = sums.copy()
        for i, j, a in entries:
            term = a * vector[j]
            sums[i] += term
            sizes[i] += abs(term)
        _require(math.inf not in sizes, "its numbers overflow")
        return sums, sizes

    def vector(self, key: str, spans: list[Span]) -> list[Number]:
        values: Any = self.claim.get(key)
        is_complete = isinstance(values, Sized) and len(values) == len(spans)
        _require(is_complete, f"{key} must have {len(spans)} entries")
        if isinstance(values, Mapping):
            values = [values.get(span.name) for span in spans]
        return [self.scalar(v, f"{key}[{s.name}]") for v, s in zip(values, spans, strict=True)]

    def scalar(self, value: object, label: str) -> Number:
        try:
            number: Number = self.number(value)
        except (TypeError, ValueError, ArithmeticError):
            number = math.nan
        _require(-math.inf < number < math.inf, f"{label} is not a number")
        return number
