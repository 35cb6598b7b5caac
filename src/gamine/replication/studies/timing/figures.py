"""Running times."""

import math
import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter, NullLocator

from gamine.replication.drawing.names import NAMES, describe
from gamine.replication.drawing.style import (
    GREY,
    characters_across,
    explain,
    groups,
    look,
    method_look,
    panels,
    shared_legend,
)
from gamine.replication.studies.timing.quantities import power_of_n

SCALED = "scaled from a sample"
LEAST = "Each point is the least of the repeated timings."


def time_per_rewiring(timing: pd.DataFrame) -> Figure:
    """Draw the time that each method takes for one rewiring, on each dataset."""
    return _by_dataset(timing, "rewiring_seconds", "Milliseconds per rewiring")


def precomputation_time(timing: pd.DataFrame) -> Figure:
    """Draw the time that each method takes before its first rewiring, on each dataset."""
    return _by_dataset(timing, "precomputation_seconds", "Milliseconds")


def time_by_quality(timing: pd.DataFrame) -> Figure:
    """Draw Gamine's time against the quality threshold, with a line for each out-degree."""
    figure, (panel,) = panels(1, 1)
    for number, (d, runs) in enumerate(groups(timing, "d")):
        panel.plot(
            runs.quality, 1000 * runs.rewiring_seconds, label=describe("d", d), **look(number)
        )
    _mark_idle(
        panel,
        timing.assign(ms=1000 * timing.rewiring_seconds).query("rewirings == 0"),
        "quality",
        "ms",
    )
    panel.set(xlabel="Quality threshold q", ylabel="Milliseconds per rewiring")
    panel.set_ylim(0, 1100 * timing.rewiring_seconds.max())
    panel.grid(axis="y", alpha=0.4)
    shared_legend(figure)
    explain(figure, LEAST)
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
    explain(
        figure,
        "A round finds one rewiring. Faint points are timings, and lines join their medians.",
        "The power is the fitted exponent of time against nodes: 1 is linear, 2 is quadratic.",
    )
    return figure


def _by_dataset(timing: pd.DataFrame, seconds: str, label: str) -> Figure:
    """Draw a panel for each dataset, from the smallest to the largest, on one scale of time.

    No line is fitted across datasets, since they differ in more than their size.
    """
    timing = timing.assign(ms=1000 * timing[seconds])
    datasets = sorted(groups(timing, "dataset"), key=lambda group: group[1].nodes.max())
    rows = math.ceil(len(datasets) / max(characters_across() // 15, 1))
    columns = math.ceil(len(datasets) / rows)
    figure, axes = panels(rows, columns, 2.8 if rows == 1 else 2.2, sharey=True)
    for panel, (dataset, runs) in zip(axes, datasets, strict=False):
        _draw_times(panel, runs, shift=1 + 0.013 * columns)
        name = textwrap.fill(dataset, characters_across(1 / columns))
        sizes = f"{runs.nodes.max():,} nodes\n{runs.harmful_nodes.max():,} harmful"
        panel.set_title(f"{name}\n{sizes}", fontsize="small")
    for panel in axes[::columns]:
        panel.set_ylabel(label)
    for panel in axes[len(datasets) :]:
        panel.remove()
    axes[0].set_yscale("log")
    axes[0].yaxis.set_major_formatter(FuncFormatter(lambda ms, _: f"{ms:,g}"))
    # An axis that spans less than a factor of ten needs labels between the powers of ten.
    is_short = timing.ms.max() < 10 * timing.ms.min()
    axes[0].yaxis.set_minor_formatter("{x:,g}" if is_short else NullFormatter())
    too_large = timing[timing.too_large]
    if too_large.ms.notna().any():
        axes[0].plot([], [], "o", color=GREY, markerfacecolor="white", label=SCALED)
    shared_legend(figure, below=True)
    degrees = ", ".join(map(str, timing.d.unique()))
    several = timing.d.nunique() > 1
    skipped = ", ".join(too_large.dataset[too_large.ms.isna()].unique())
    explain(
        figure,
        several * f"A line joins the graphs of one dataset, with d = {degrees} where it has them.",
        "Lines are shifted a little to the side, so that all show.",
        LEAST,
        skipped and f"Unpruned MMS was not timed on {skipped}.",
    )
    return figure


def _draw_times(panel: Axes, runs: pd.DataFrame, shift: float) -> None:
    """Draw one dataset's times against its edges, with a line for each method and threshold."""
    lines = list(groups(runs, ["algorithm", "quality"]))
    for number, ((algorithm, quality), line) in enumerate(lines):
        style = method_look(algorithm, linewidth=0.9)
        if quality == 0:
            style |= {
                "linestyle": ":",
                "fillstyle": "left",
                "markersize": 1.4 * style["markersize"],
            }
        panel.plot([], [], label=f"{NAMES[algorithm]}, q = {quality:g}", **style)
        if line.too_large.any():
            style["markerfacecolor"] = "white"
        # Each line stands a factor of `shift` beside the last, so that equal times all show.
        line = line.assign(x=line.edges * shift ** (number - (len(lines) - 1) / 2))
        panel.plot(line.x, line.ms, **style)
        _mark_idle(panel, line[line.rewirings == 0], "x", "ms")
    edges = np.sort(runs.edges.unique())
    panel.set(xscale="log", xlim=(edges[0] / 1.4, edges[-1] * 1.4), xlabel="Edges")
    thousands = [f"{n / 1000:,.0f}k" if n >= 10_000 else f"{n / 1000:.2g}k" for n in edges]
    panel.set_xticks(edges, thousands, fontsize="small")
    panel.xaxis.set_minor_locator(NullLocator())
    panel.grid(axis="y", alpha=0.4)


def _mark_idle(axes: Axes, idle: pd.DataFrame, x: str, y: str) -> None:
    """Circle the runs that found no rewiring, whose time is that of the failed search."""
    if len(idle):
        style: dict[str, Any] = {
            "markerfacecolor": "none",
            "markeredgecolor": "black",
            "markersize": 9,
            "markeredgewidth": 0.6,
        }
        axes.plot(idle[x], idle[y], "o", label="found no rewiring", **style)
