"""Running times."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from gamine.replication.drawing.names import NAMES, describe
from gamine.replication.drawing.style import (
    GREY,
    groups,
    label_edges,
    look,
    method_look,
    panels,
    shared_legend,
)
from gamine.replication.studies.timing.quantities import power_of_n

SCALED = "scaled from a sample"
PLAIN_LOOK = look(2, marker="s", linestyle=":")
IMPLEMENTATIONS = {"plain": "The plain algorithm", "gamine": "Our engine"}


def time_per_rewiring(timing: pd.DataFrame) -> Figure:
    """Draw the time that each method takes for one rewiring, against the size of the graph."""
    return _by_problem(timing, "rewiring_seconds", "Milliseconds per rewiring", "edges")


def precomputation_time(timing: pd.DataFrame) -> Figure:
    """Draw the time that each method takes before its first rewiring."""
    return _by_problem(timing, "precomputation_seconds", "Milliseconds", "nodes")


def time_by_quality(timing: pd.DataFrame) -> Figure:
    """Draw each implementation's time against q, with a line for each out-degree."""
    timing = timing.assign(ms=1000 * timing.rewiring_seconds).query("quality > 0")
    shown, degrees = [n for n in IMPLEMENTATIONS if n in {*timing.algorithm}], [*timing.d.unique()]
    figure, axes = panels(1, len(shown))
    for panel, algorithm in zip(axes, shown, strict=True):
        own = timing[timing.algorithm == algorithm]
        for d, runs in groups(own, "d"):
            panel.plot(runs.quality, runs.ms, label=describe("d", d), **look(degrees.index(d)))
        _mark_idle(panel, own, "quality")
        panel.set(title=IMPLEMENTATIONS[algorithm], ylim=(0, 1.1 * own.ms.max()))
        panel.grid(axis="y", alpha=0.4)
    label_edges(axes, "Quality threshold q", "Milliseconds per rewiring")
    shared_legend(figure)
    return figure


def time_by_size(timing: pd.DataFrame) -> Figure:
    """Draw each method's time against the number of nodes, on logarithmic axes."""
    figure, (panel,) = panels(1, 1)
    for algorithm, runs in groups(timing, "algorithm"):
        medians = runs.groupby("nodes").rewiring_seconds.median()
        powers = (f"power {power:.2f}" for power in power_of_n(runs, algorithm))
        label = ": ".join([NAMES[algorithm], *powers])
        panel.plot(medians.index, medians, label=label, **method_look(algorithm))
        panel.plot(
            runs.nodes, runs.rewiring_seconds, alpha=0.3, **method_look(algorithm, linestyle="")
        )
    panel.set(xscale="log", yscale="log", xlabel="Nodes", ylabel="Seconds per round")
    panel.grid(alpha=0.4)
    shared_legend(figure)
    return figure


def _by_problem(timing: pd.DataFrame, seconds: str, label: str, size_for_rem: str) -> Figure:
    """Draw a panel for REM and one for QREM, each with all graphs on one axis of size."""
    timing = timing.assign(ms=1000 * timing[seconds])
    figure, axes = panels(1, 2, 2.7, sharey=True)
    problems = (("REM", size_for_rem, timing.quality == 0), ("QREM", "edges", timing.quality > 0))
    for panel, (problem, size, rows) in zip(axes, problems, strict=True):
        runs = timing[rows]
        for (algorithm, _), line in groups(runs, ["algorithm", "dataset"]):
            is_plain = algorithm == "plain"
            look = PLAIN_LOOK if is_plain else method_look(algorithm)
            style: dict[str, Any] = look | {"linewidth": 0.8}
            panel.plot([], [], label="Gamine, plain" if is_plain else NAMES[algorithm], **style)
            hollow: dict[str, Any] = {"markerfacecolor": "white"} if line.too_large.any() else {}
            panel.plot(line[size], line.ms, **style | hollow)
        _mark_idle(panel, runs, size)
        title = f"{problem}, {describe('quality', runs.quality.max())}"
        panel.set(title=title, xlabel=size.capitalize(), xscale="log", yscale="log")
        panel.set_xlim(runs[size].min() / 2.5, runs[size].max() * 2.5)
        panel.xaxis.set_minor_formatter(NullFormatter())
        panel.grid(alpha=0.4)
    if timing.ms.max() < 30 * timing.ms.min():
        axes[0].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes[0].yaxis.set_major_formatter(FuncFormatter(lambda ms, _: f"{ms:,g}"))
    axes[0].yaxis.set_minor_formatter(NullFormatter())
    axes[0].set_ylabel(label)
    if timing.too_large.any():
        axes[0].plot([], [], "o", color=GREY, markerfacecolor="white", label=SCALED)
    shared_legend(figure)
    return figure


def _mark_idle(axes: Axes, runs: pd.DataFrame, x: str) -> None:
    """Circle the runs that found no rewiring, whose time is that of the failed search."""
    if len(idle := runs[runs.rewirings == 0]):
        style: dict[str, Any] = {
            "markerfacecolor": "none",
            "markeredgecolor": "black",
            "markersize": 9,
            "markeredgewidth": 0.6,
        }
        axes.plot(idle[x], idle.ms, "o", label="found no rewiring", **style)
