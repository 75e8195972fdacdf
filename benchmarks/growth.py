"""Show how time and memory grow when a generated sparse model gets ten times the rows.

Linear work, too, takes more than ten times as long once the model outgrows the processor's caches.
SciPy's transposition of the matrix, which is linear, shows that effect on the machine at hand.
"""

import argparse
from collections.abc import Callable
from functools import partial

from benchmarks.generated import KINDS
from benchmarks.measuring import MEGABYTE, best_time, peak_memory, print_heading, print_row
from formats.detection import Format
from formats.reading import read
from formats.writing import write
from solver.model import Model
from solver.options import Options
from solver.presolve.reduce import presolve
from solver.program import Program
from solver.solve import solve
from store import Submission
from store.codec import read_model, write_model, write_names

FACTOR = 10
ITERATIONS = 1000
"""A whole solve takes more pivots as the model grows; these few show what it allocates."""


def transposing(model: Model) -> Callable[[], object]:
    return model.matrix.tocsr


def reading(model: Model) -> Callable[[], object]:
    return partial(read, write(model, Format.MPS).text.encode(), Format.MPS)


def storing(model: Model) -> Callable[[], object]:
    """To the bytes that Redis holds, and back."""
    submission = Submission(model, Options())
    return lambda: read_model(bytearray(write_model(submission)), bytearray(write_names(model)))


def presolving(model: Model) -> Callable[[], object]:
    return partial(presolve, Program.of(model))


def solving(model: Model) -> Callable[[], object]:
    return partial(solve, model, Options(iteration_limit=ITERATIONS))


STAGES = {
    "SciPy's transposition": transposing,
    "reading MPS": reading,
    "storing": storing,
    "presolve": presolving,
    f"solve, up to {ITERATIONS:,} pivots": solving,
}


def growth_cells(small: float, large: float) -> list[str]:
    return [f"{small:,.2f}", f"{large:,.2f}", f"{large / small:.1f}" if small else "-"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_000, help="of the smaller models")
    rows = parser.parse_args().rows

    sizes = (rows, FACTOR * rows)
    headings = [[*(f"{unit}, {size:,} rows" for size in sizes), "growth"] for unit in ("ms", "MB")]
    print_heading(["model and stage", *headings[0], *headings[1]])
    for kind, generate in KINDS.items():
        models = [generate(size) for size in sizes]
        for name, stage in STAGES.items():
            times = [1e3 * best_time(partial(stage, model)).seconds for model in models]
            memory = [peak_memory(stage, model) / MEGABYTE for model in models]
            print_row([f"{kind}: {name}", *growth_cells(*times), *growth_cells(*memory)])


if __name__ == "__main__":
    main()
