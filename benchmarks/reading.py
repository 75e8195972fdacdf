"""Time the reading of MPS and LP files beside HiGHS's readModel, both from an unpacked copy."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import highspy

from benchmarks.measuring import (
    SUMMARY_HEADINGS,
    Comparison,
    best_time,
    model_files,
    print_heading,
    print_row,
)
from formats.detection import detect
from formats.reading import read_file
from formats.text import decode

SHIFT_MILLISECONDS = 1.0


def highs_reading(path: Path) -> Callable[[], highspy.Highs]:
    peer = highspy.Highs()  # type: ignore[no-untyped-call]
    peer.setOptionValue("output_flag", False)

    def run() -> highspy.Highs:
        peer.readModel(str(path))
        return peer

    return run


def time_both(path: Path) -> tuple[float, float] | None:
    """Our milliseconds and HiGHS's; None unless both find as many rows and variables."""
    ours = best_time(lambda: partial(read_file, path))
    theirs = best_time(partial(highs_reading, path))
    model, peer = ours.value.model, theirs.value
    if model.matrix.shape != (peer.getNumRow(), peer.getNumCol()):
        return None
    return 1e3 * ours.seconds, 1e3 * theirs.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="folders or files")
    places = parser.parse_args().models

    pairs = {}
    print_heading(["model", "kB", "Farkas ms", "HiGHS ms"])
    with TemporaryDirectory() as folder:
        for name, packed in model_files(places):
            text = decode(packed.read_bytes())
            path = Path(folder, f"model.{detect(text)}")
            path.write_bytes(text)
            size = f"{len(text) / 1e3:,.0f}"
            if times := time_both(path):
                pairs[name] = times
                print_row([name, size, *(f"{milliseconds:,.2f}" for milliseconds in times)])
            else:
                print_row([name, size, "HiGHS reads another model", ""])
    comparison = Comparison(pairs, SHIFT_MILLISECONDS)
    print_heading([f"as a ratio to HiGHS, on {len(pairs)} models", *SUMMARY_HEADINGS])
    print_row(["reading", *comparison.summary()])
    print(f"\nSlower than HiGHS: {comparison.losses()}.")


if __name__ == "__main__":
    main()
