"""Time a full sensitivity report beside HiGHS's getRanging, each after its own solve."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import highspy
from threadpoolctl import threadpool_limits

from benchmarks.contenders import load_highs
from benchmarks.measuring import (
    SUMMARY_HEADINGS,
    Comparison,
    best_time,
    print_heading,
    print_row,
    read_models,
)
from solver.analysis.ranging import sensitivity
from solver.model import Model
from solver.options import Options
from solver.result import Status
from solver.solve import solve

SHIFT_MILLISECONDS = 1.0


def highs_ranging(model: Model, basis: highspy.HighsBasis) -> Callable[[], None]:
    """HiGHS keeps a report once it is made, so each timing needs a solver of its own."""
    peer = load_highs(model, Options())
    peer.setBasis(basis)
    peer.run()

    def run() -> None:
        if peer.getRanging()[0] != highspy.HighsStatus.kOk:
            raise RuntimeError("HiGHS gave no ranging")

    return run


def time_both(model: Model) -> tuple[float, float] | None:
    """Our milliseconds and HiGHS's; None unless both find an optimum."""
    result, peer = solve(model), load_highs(model, Options())
    peer.run()
    if (
        result.status != Status.OPTIMAL
        or peer.getModelStatus() != highspy.HighsModelStatus.kOptimal
    ):
        return None
    ours = best_time(lambda: partial(sensitivity, model, result))
    theirs = best_time(partial(highs_ranging, model, peer.getBasis()))
    return 1e3 * ours.seconds, 1e3 * theirs.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="folders or files")
    places = parser.parse_args().models

    pairs = {}
    print_heading(["model", "Farkas ms", "HiGHS ms"])
    for name, model in read_models(places):
        with threadpool_limits(1):
            times = time_both(model)
        if times is None:
            print_row([name, "no optimum", ""])
        else:
            pairs[name] = times
            print_row([name, *(f"{milliseconds:,.2f}" for milliseconds in times)])
    comparison = Comparison(pairs, SHIFT_MILLISECONDS)
    print_heading([f"as a ratio to HiGHS, on {len(pairs)} models", *SUMMARY_HEADINGS])
    print_row(["sensitivity report", *comparison.summary()])
    print(f"\nSlower than HiGHS: {comparison.losses()}.")


if __name__ == "__main__":
    main()
