"""Dolan and Moré's plot: on what share of the models is a solver within a factor of the best?"""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure


def draw_profile(seconds: Mapping[str, Sequence[float]], path: Path) -> None:
    """One time a model for each solver; infinity stands for a failure."""
    times = np.array(list(seconds.values()))
    factors = times / np.nan_to_num(times.min(axis=0), posinf=1)
    right_edge = 1.1 * np.max(factors, where=np.isfinite(factors), initial=2)
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, own in zip(seconds, factors, strict=True):
        steps = np.unique([1, *own[np.isfinite(own)], right_edge])
        axes.step(steps, (own <= steps[:, None]).mean(axis=1), where="post", label=name)
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set(xlim=(1, right_edge), ylim=(0, 1.02))
    axes.set(xlabel="time as a multiple of the fastest solver's", ylabel="share of the models")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path)
