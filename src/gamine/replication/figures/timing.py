"""Running times."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from gamine.replication.claims.quantities import power_of_n
from gamine.replication.figures.names import NAMES
from gamine.replication.figures.style import (
    GREY,
    groups,
    look,
    method_look,
    panels,
    shared_legend,
)


def time_per_rewiring(timing: pd.DataFrame) -> Figure:
    return _by_size(_least_times(timing), "rewiring_seconds", "edges")


def precomputation_time(timing: pd.DataFrame) -> Figure:
    return _by_size(_least_times(timing), "precomputation_seconds", "nodes")


def time_by_quality(timing: pd.DataFrame) -> Figure:
    timing = _least_times(timing)
    figure, (panel,) = panels(1, 1)
    for number, (d, runs) in enumerate(groups(timing, "d")):
        panel.plot(runs.quality, 1000 * runs.rewiring_seconds, label=f"d = {d}", **look(number))
    _mark_idle(
        panel,
        timing.assign(ms=1000 * timing.rewiring_seconds).query("rewirings == 0"),
        "quality",
        "ms",
    )
    panel.set(xlabel="Quality threshold q", ylabel="Milliseconds per rewiring", ylim=(0, None))
    shared_legend(figure)
    return figure


def time_by_size(timing: pd.DataFrame) -> Figure:
    figure, (panel,) = panels(1, 1)
    for algorithm, runs in groups(timing, "algorithm"):
        medians = runs.groupby("nodes").rewiring_seconds.median()
        powers = (f"power {power:.2f}" for power in power_of_n(algorithm, runs))
        label = ": ".join([NAMES[algorithm], *powers])
        panel.plot(medians.index, medians, label=label, **method_look(algorithm))
        panel.plot(
            runs.nodes, runs.rewiring_seconds, alpha=0.3, **method_look(algorithm, linestyle="")
        )
    panel.set(xscale="log", yscale="log", xlabel="Nodes", ylabel="Seconds per round")
    panel.grid(alpha=0.4)
    shared_legend(figure, "Median, and\na point per timing")
    return figure


def _least_times(timed: pd.DataFrame) -> pd.DataFrame:
    return timed.groupby(["dataset", "algorithm", "d", "quality"], sort=False).min().reset_index()


def _by_size(timing: pd.DataFrame, seconds: str, rem_size: str) -> Figure:
    """A line joins the out-degrees of one dataset, whose name stands at the end of Gamine's."""
    figure, (rem, qrem) = panels(1, 2, 3.0, sharey=True)
    for panel, runs, size in (
        (rem, timing[timing.quality == 0], rem_size),
        (qrem, timing[timing.quality > 0], "edges"),
    ):
        for algorithm, timed in groups(runs, "algorithm"):
            style = method_look(algorithm, linewidth=0.8)
            panel.plot([], [], label=NAMES[algorithm], **style)
            for _, line in groups(timed.dropna(subset=seconds), "dataset"):
                style["markerfacecolor"] = "white" if line.too_large.any() else style["color"]
                panel.plot(line[size], line[seconds], **style)
        _mark_idle(panel, runs[runs.rewirings == 0], size, seconds)
        panel.set(xscale="log", yscale="log", xlabel=size.capitalize())
        panel.xaxis.set_minor_formatter(NullFormatter())
        panel.grid(alpha=0.4)
    _name_datasets(rem, timing[timing.quality == 0], rem_size, seconds)
    large = timing[timing.too_large]
    if large[seconds].notna().any():
        qrem.plot([], [], "o", color=GREY, markerfacecolor="white", label="scaled from\na sample")
    skipped = ", ".join(large.dataset[large[seconds].isna()].unique())
    note = textwrap.fill(f"unpruned MMS not timed: {skipped}", 42) if skipped else ""
    rem.set(title="REM (q = 0)", ylabel="Seconds")
    qrem.set_title(f"QREM (q = {timing.quality.max():g})\n{note}".strip())
    degrees = ", ".join(map(str, timing.d.unique()))
    shared_legend(figure, f"A line's points are\nd = {degrees}")
    return figure


def _name_datasets(panel: Axes, runs: pd.DataFrame, x: str, y: str) -> None:
    """Write the names in a column at the panel's right, each tied to its dataset's last point."""
    ends = runs.groupby("dataset", sort=False).last().sort_values(y)
    panel.set_xlim(runs[x].min() / 1.5, runs[x].max() * (runs[x].max() / runs[x].min() + 1) ** 0.7)
    for height, (name, end) in zip(np.linspace(0.1, 0.9, len(ends)), ends.iterrows(), strict=True):
        tie = {"arrowstyle": "-", "color": "0.7", "linewidth": 0.5, "relpos": (0, 0.5)}
        place: dict[str, Any] = {
            "xytext": (0.66, height),
            "textcoords": "axes fraction",
            "va": "center",
        }
        panel.annotate(str(name), (end[x], end[y]), fontsize="small", arrowprops=tie, **place)


def _mark_idle(axes: Axes, idle: pd.DataFrame, x: str, y: str) -> None:
    if len(idle):
        style: dict[str, Any] = {
            "markerfacecolor": "none",
            "markeredgecolor": "black",
            "markersize": 8,
            "markeredgewidth": 0.6,
        }
        axes.plot(idle[x], idle[y], "o", label="found no rewiring", **style)
