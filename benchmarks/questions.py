"""Ask one kind of question of many models, and have HiGHS confirm each answer."""

import argparse
import math
import shutil
import statistics
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

import numpy as np

from benchmarks.contenders import HIGHS_STATUSES, farkas, highs, load_highs
from benchmarks.measuring import print_heading, print_row, read_models
from formats.detection import Format
from formats.writing import write
from solver.analysis.conflict import Conflict, find_conflict, subsystem
from solver.analysis.curve import Curve, cost_curve, right_side_curve
from solver.analysis.prices import true_prices
from solver.analysis.repair import least_repair
from solver.analysis.right_side import right_side
from solver.analysis.what_if import Changes, apply_changes
from solver.editing import assign, feasibility_model, take_rows
from solver.model import Model, Place, Vector
from solver.monitor import Budget
from solver.options import Options
from solver.result import Result, Status
from solver.solve import solve

Models: TypeAlias = Iterator[tuple[str, Model]]

OPTIONS = Options(time_limit=60)
MOST_EXACT_ROWS = 1000
SAMPLE = 5
AGREEMENT = 1e-6
GLPK_VERDICTS = {
    Status.OPTIMAL: "OPTIMAL SOLUTION FOUND",
    Status.INFEASIBLE: "NO FEASIBLE SOLUTION",
}


def what_if(models: Models) -> int:
    """Move binding right sides by 1%, one at a time, and compare the pivots with a cold solve's."""
    shares, faults = [], 0
    print_heading(["model", "cold pivots", "warm pivots", "confirmed"])
    for name, model, result in _optimal(models):
        cold, warm, confirmed = [], [], True
        for places, value in _sample_of_right_sides(model, result):
            changes = Changes(dict.fromkeys(places, 1.01 * value))
            changed, start = apply_changes(model, result.basis, changes)
            resumed = solve(changed, OPTIONS, start=start)
            warm.append(resumed.stats.iterations)
            cold.append(solve(changed, OPTIONS).stats.iterations)
            confirmed &= _confirmed(changed, resumed.status, resumed.objective)
        shares += [w / max(c, 1) for w, c in zip(warm, cold, strict=True)]
        faults += not confirmed
        print_row([name, f"{sum(cold):,}", f"{sum(warm):,}", _yes(confirmed)])
    print(
        f"\nOf a cold solve's pivots, {len(shares)} warm starts took a median of "
        f"{statistics.median(shares):.1%} and a mean of {statistics.mean(shares):.1%}."
    )
    return faults


def slopes(models: Models) -> int:
    """Check value curves against cold solves, and true prices against the curves."""
    faults = 0
    print_heading(["model", "curves", "pieces", "cut short", "confirmed"])
    for name, model, result in _optimal(models):
        curves = list(_sample_of_curves(model, result))
        confirmed = all(holds for _, holds in curves)
        pieces = sum(len(curve.pieces) for curve, _ in curves)
        short = sum("unknown" in (curve.below, curve.above) for curve, _ in curves)
        faults += not confirmed
        print_row([name, str(len(curves)), f"{pieces:,}", str(short), _yes(confirmed)])
    return faults


def conflict(models: Models) -> int:
    """Find a conflict and a repair; HiGHS then tries the set without each member in turn."""
    faults = 0
    headings = ["rows", "bounds", "called minimal", "infeasible", "needless", "by GLPK"]
    headings += ["repair", "mends"]
    print_heading(["model", *headings, "seconds"])
    for name, model in models:
        budget, result = Budget(OPTIONS), solve(model, OPTIONS)
        if result.status is not Status.INFEASIBLE or result.certificate is None:
            print_row([name, result.status, *[""] * len(headings)])
            faults += 1
            continue
        found = find_conflict(model, result.certificate, budget)
        repair = least_repair(model, budget)
        seconds = budget.seconds_used
        judge, part = _Judge(), subsystem(model, found)
        infeasible = judge.finds(part, Status.INFEASIBLE)
        smaller = _without_each_member(part, found)
        needless = sum(not judge.finds(each, Status.OPTIMAL) for each in smaller)
        mends = repair is not None and _mends(model, repair)
        faults += not (found.minimal and infeasible and mends) or needless > 0
        sizes = len(found.rows), len(found.lower_bounds) + len(found.upper_bounds)
        total = "none" if repair is None else f"{abs(repair).sum():.6g}"
        verdicts = [_yes(found.minimal), _yes(infeasible), str(needless), str(judge.appeals)]
        print_row([name, *map(str, sizes), *verdicts, total, _yes(mends), f"{seconds:.2f}"])
    return faults


def exact(models: Models) -> int:
    """Solve each model of up to 1,000 rows in fractions."""
    faults = 0
    print_heading(["model", "status", "digits of the denominator", "confirmed", "seconds"])
    for name, model in models:
        if model.rows <= MOST_EXACT_ROWS:
            result = solve(model, replace(OPTIONS, exact=True))
            optimum = result.exact.objective if result.exact else None
            value = None if optimum is None else float(optimum)
            confirmed = result.exact is not None and _confirmed(model, result.status, value)
            digits = "" if optimum is None else f"{int(math.log10(optimum.denominator)) + 1:,}"
            faults += not confirmed
            seconds = f"{result.stats.solve_seconds:.2f}"
            print_row([name, result.status, digits, _yes(confirmed), seconds])
    return faults


def _optimal(models: Models) -> Iterator[tuple[str, Model, Result]]:
    for name, model in models:
        if (result := solve(model, OPTIONS)).status is Status.OPTIMAL:
            yield name, model, result


def _sample_of_right_sides(model: Model, result: Result) -> list[tuple[list[Place], float]]:
    """Of those that have a price and are not zero: a change to any other does nothing."""
    assert result.x is not None
    assert result.certificate is not None
    assert result.certificate.y is not None
    activities, sample = np.asarray(model.matrix @ result.x), []
    for row in np.random.default_rng(0).permutation(np.flatnonzero(result.certificate.y)).tolist():
        sides = right_side(model, row, result.basis, activities)
        if sides and (value := float(getattr(model, sides[0])[row])):
            sample.append(([Place(side, row) for side in sides], value))
    return sample[:SAMPLE]


def _sample_of_curves(model: Model, result: Result) -> Iterator[tuple[Curve, bool]]:
    assert result.x is not None
    assert result.basis is not None
    for places, _ in _sample_of_right_sides(model, result)[:1]:
        row = places[0].row
        curve = right_side_curve(model, result.basis, result.x, row, Budget(OPTIONS))
        [prices] = true_prices(model, result.basis, [row], Budget(OPTIONS))
        up = next((p.slope for p in curve.pieces if p.end > curve.current), None)
        down = next((p.slope for p in reversed(curve.pieces) if p.start < curve.current), None)
        priced = _close(prices.up, up) and _close(prices.down, down)
        yield curve, priced and _curve_holds(model, places, curve)
    for column in np.random.default_rng(0).permutation(np.flatnonzero(result.x))[:1].tolist():
        curve = cost_curve(model, result.basis, column, Budget(OPTIONS))
        yield curve, _curve_holds(model, [Place("cost", column=column)], curve)


def _curve_holds(model: Model, places: list[Place], curve: Curve) -> bool:
    rng = np.random.default_rng(0)
    probes: list[tuple[float, Status, float | None]] = []
    for index in rng.permutation(len(curve.pieces))[:SAMPLE]:
        piece = curve.pieces[index]
        near = float(np.clip(curve.current, piece.start, piece.end))
        reach = 1 + abs(near)
        t = rng.uniform(max(piece.start, near - reach), min(piece.end, near + reach))
        probes.append((t, Status.OPTIMAL, piece.intercept + piece.slope * t))
    ends = (curve.pieces[0].start, curve.below, -1), (curve.pieces[-1].end, curve.above, 1)
    for end, beyond, way in ends:
        if beyond in ("infeasible", "unbounded"):
            probes.append((end + way * 0.01 * (1 + abs(end)), Status(beyond), None))
    return all(
        _confirmed(assign(model, dict.fromkeys(places, t)), status, value)
        for t, status, value in probes
    )


class _Judge:
    """HiGHS, and GLPK's rational simplex where HiGHS's tolerances do not give the verdict."""

    def __init__(self) -> None:
        self.appeals = 0

    def finds(self, model: Model, expected: Status) -> bool:
        if highs(model, OPTIONS)().status is expected:
            return True
        self.appeals += 1
        if not shutil.which("glpsol"):
            return False
        with TemporaryDirectory() as folder:
            path = Path(folder, "model.mps")
            path.write_text(write(model, Format.MPS).text)
            command = ["glpsol", "--exact", "--freemps", str(path)]
            report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        _, _, in_fractions = report.partition("glp_exact:")
        return GLPK_VERDICTS[expected] in in_fractions


def _mends(model: Model, repair: Vector) -> bool:
    """A least repair leaves no room for the rounding of a presolve, so HiGHS runs without.

    Where it reaches no verdict, a point that is feasible in fractions settles the matter.
    """
    equation = model.row_lower == model.row_upper
    mended = replace(
        feasibility_model(model),
        row_lower=model.row_lower + repair * (equation | (repair < 0)),
        row_upper=model.row_upper + repair * (equation | (repair > 0)),
    )
    peer = load_highs(mended, OPTIONS)
    peer.setOptionValue("presolve", "off")
    peer.run()
    if (verdict := HIGHS_STATUSES.get(peer.getModelStatus())) is not None:
        return verdict is Status.OPTIMAL
    proven = solve(mended, replace(OPTIONS, exact=True))
    return proven.status is Status.OPTIMAL and proven.exact is not None


def _without_each_member(part: Model, found: Conflict) -> Iterator[Model]:
    for row in range(part.rows):
        yield take_rows(part, np.delete(np.arange(part.rows), row))
    for column in found.lower_bounds.tolist():
        yield assign(part, {Place("lower", column=column): -np.inf})
    for column in found.upper_bounds.tolist():
        yield assign(part, {Place("upper", column=column): np.inf})


def _confirmed(model: Model, status: Status, objective: float | None) -> bool:
    """By HiGHS or, where that reaches no verdict, by a cold solve in fractions."""
    peer = highs(model, OPTIONS)()
    if peer.status is Status.UNPROVEN:
        peer = farkas(model, replace(OPTIONS, exact=True))()
    return peer.status is status and (
        status is not Status.OPTIMAL or _close(peer.objective, objective)
    )


def _close(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return first is second
    return math.isclose(first, second, rel_tol=AGREEMENT, abs_tol=AGREEMENT)


def _yes(holds: bool) -> str:
    return "yes" if holds else "NO"


RUNS: dict[str, Callable[[Models], int]] = {
    "what-if": what_if,
    "slopes": slopes,
    "conflict": conflict,
    "exact": exact,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("question", choices=RUNS)
    parser.add_argument("models", nargs="+", type=Path, help="folders or files")
    arguments = parser.parse_args()
    if faults := RUNS[arguments.question](read_models(arguments.models)):
        raise SystemExit(f"\n{faults} of the models were not confirmed.")


if __name__ == "__main__":
    main()
