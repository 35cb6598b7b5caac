"""The effect of each parameter, over the whole grid."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.replication.cells.cell import BOUND
from gamine.replication.degrees import most_edges
from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.names import method_name
from gamine.replication.drawing.style import (
    explain,
    groups,
    look,
    method_look,
    panels,
    shared_legend,
)

GRID_AXES = {
    "alpha": "α",
    "shape": "Shape",
    "d": "d",
    "quality": "q",
    "cost": "Cost function",
    "budget": "Budget",
}

Series = list[tuple[str, dict[str, Any], pd.DataFrame]]  # each has a label, a look and its cells


def grid_effects(runs: pd.DataFrame) -> Figure:
    """Draw a panel for each parameter, with the mean and the quartiles over the others.

    With one method, each dataset is a line. With several, each dataset gets a row of panels.
    """
    runs = runs[runs.algorithm != BOUND] if (runs.algorithm != BOUND).any() else runs
    varied = [axis for axis in GRID_AXES if runs[axis].nunique() > 1] or ["quality"]
    values = {axis: _levels(runs, axis) for axis in varied}
    rows = _rows(runs)
    widths = [len(levels) + 0.3 for levels in values.values()]
    height = 3.2 if len(rows) == 1 else 1.4
    figure, axes = panels(len(rows), len(values), height, sharey=True, width_ratios=widths)
    for number, (label, series) in enumerate(rows.items()):
        row = axes[number * len(values) :]
        for panel, (axis, levels) in zip(row, values.items(), strict=False):
            _draw(panel, axis, levels, series)
            panel.label_outer()
        row[0].set_ylabel(label)
    figure.align_xlabels()
    shared_legend(figure, below=True)
    explain(
        figure,
        "A marker is the mean over all settings of the other parameters, and its faint bar",
        "spans their middle half. Lower is better.",
    )
    return figure


def _levels(runs: pd.DataFrame, axis: str) -> list[Any]:
    key = most_edges if axis == "d" else None
    return sorted(runs[axis].unique(), key=key, reverse=axis == "shape")


def _rows(runs: pd.DataFrame) -> dict[str, Series]:
    """Return the lines of each row of panels, by the row's label."""
    if runs.algorithm.nunique() == 1:
        datasets = enumerate(groups(runs, "dataset"))
        series = [(name, look(number), cells) for number, (name, cells) in datasets]
        return {f"{LEFT} by {method_name(runs.algorithm.iloc[0])}": series}
    return {
        f"Exposure left,\n{dataset}": [
            (method_name(method), method_look(method), cells)
            for method, cells in groups(on_dataset, "algorithm")
        ]
        for dataset, on_dataset in groups(runs, "dataset")
    }


def _draw(panel: Axes, axis: str, levels: list[Any], series: Series) -> None:
    """Draw the mean and the quartiles of each series at each level of one parameter."""
    for number, (label, style, cells) in enumerate(series):
        left = cells.groupby(axis).left.describe()
        places = left.index.map(levels.index) + ((number + 0.5) / len(series) - 0.5) * 0.7
        panel.vlines(places, left["25%"], left["75%"], color=style["color"], alpha=0.35)
        # Cost functions have no order, so no line joins them.
        style = style | ({"linestyle": ""} if axis == "cost" else {})
        panel.plot(places, left["mean"], label=label, linewidth=1, **style)
    labels = [f"{level:g}" if isinstance(level, float) else str(level) for level in levels]
    panel.set_xticks(range(len(labels)), labels, rotation=45)
    panel.set(xlabel=GRID_AXES[axis], xlim=(-0.5, len(labels) - 0.5))
    panel.grid(axis="y", alpha=0.4)
