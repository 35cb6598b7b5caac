"""Demotion by look-ahead, beside its rivals."""

import textwrap
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from gamine.replication.figures.names import NAMES
from gamine.replication.figures.style import (
    GREEN,
    INK,
    ORANGE,
    groups,
    method_look,
    panels,
    plain,
    shared_legend,
)

CURVES = {"look-ahead": "Look-ahead", "cost": "Cost alone", "old": "Old penalties"}
CURVE_LOOKS: dict[str, dict[str, Any]] = {
    "look-ahead": {"color": INK, "linestyle": "-"},
    "cost": {"color": ORANGE, "linestyle": "--"},
    "old": {"color": GREEN, "linestyle": "-."},
}
PLANS = {"gamine": f"{NAMES['gamine']},\n100 rewirings", "batch": "Batch, 1,000\nand 10,000"}
LOST = "Relevance lost, %"
LEAST_LOSS = 3e-6  # the left end of that axis


def demotion(
    known: pd.DataFrame, half: pd.DataFrame, fifth: pd.DataFrame, old: pd.DataFrame | None = None
) -> Figure:
    """A column for each dataset; in the last row, one for each test. A line for each draw."""
    rows = [
        ("all labels known", known, "lost"),
        ("all labels known", known, "changed_links"),
        ("half of the\nharmful labels", half, "lost"),
        ("a fifth of the\nharmful labels", fifth, "lost"),
    ]
    tests = [] if old is None else list(groups(old, "test"))
    columns = max(known.dataset.nunique(), len(tests))
    figure, axes = panels(len(rows) + bool(tests), columns, 1.75, sharey=True)
    for number, (condition, table, x) in enumerate(rows):
        for panel, (name, runs) in zip(
            axes[number * columns :], groups(table, "dataset"), strict=False
        ):
            _draw(panel, runs, x, name)
        axes[number * columns].set_ylabel(f"Exposure left,\n{condition}")
    for panel, (title, runs) in zip(axes[len(rows) * columns :], tests, strict=False):
        _draw(panel, runs, "lost", plain(textwrap.fill(title, 80 // columns)))
        axes[len(rows) * columns].set_ylabel("Exposure left,\non new scores")
    for panel in axes:
        if not panel.lines:
            panel.remove()
    shared_legend(figure, "A line or point for\neach seed or date")
    return figure


def _draw(panel: Axes, runs: pd.DataFrame, x: str, title: str) -> None:
    runs = runs[runs[x] > 0]
    for method, label in (CURVES | PLANS).items():
        style = CURVE_LOOKS.get(method) or method_look(method, linestyle="")
        for _, draw in groups(runs[runs.method == method], "draw"):
            width = 1.3 if runs.draw.nunique() == 1 else 0.7
            panel.plot(draw[x], draw.left, label=label, linewidth=width, **style)
    panel.set(xscale="log", ylim=(0, 1.08), title=title)
    panel.xaxis.set_minor_locator(NullLocator())
    if x == "lost":
        panel.set_xticks([1e-5, 1e-3, 1e-1])
        panel.set_xticks([1e-4, 1e-2], minor=True)
        panel.set(xlabel=LOST, xlim=(LEAST_LOSS, max(2 * runs.lost.max(), 0.1)))
        panel.xaxis.set_minor_formatter(NullFormatter())
        panel.xaxis.set_major_formatter(FuncFormatter(lambda lost, _: f"{100 * lost:g}"))
    else:
        panel.set_xlabel("Links changed")
        panel.xaxis.set_major_locator(LogLocator(numticks=4))
    panel.grid(which="both", alpha=0.4)
