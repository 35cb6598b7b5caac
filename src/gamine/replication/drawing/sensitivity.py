"""What the findings depend on: ALS, the share of harm, and the size of a graph."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, PercentFormatter, StrMethodFormatter

from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.style import (
    GREEN,
    GREY,
    MARKERS,
    flowing_panels,
    groups,
    look,
    panels,
    shared_legend,
)
from gamine.replication.judging.criterion import Criterion

Parts = dict[
    str, tuple[str, str, Criterion]
]  # by name: a statement, its quantity and its criterion


def by_als(findings: pd.DataFrame, criterion: Criterion) -> Figure:
    """Draw the exposure left under each ALS setting, with a point for each seed."""
    figure, (panel,) = panels(1, 1)
    datasets = list(findings.dataset.unique())
    for number, (variant, rows) in enumerate(groups(findings, "variant")):
        places = rows.dataset.map(datasets.index) + 0.25 * (number - 1)
        places += 0.025 * (rows.seed - rows.seed.mean())
        panel.plot(places, rows.value, label=variant, **look(number, linestyle=""))
    panel.set_xticks(range(len(datasets)), datasets)
    panel.set(xlim=(-0.5, len(datasets) - 0.5), ylim=(0, 1), ylabel=LEFT)
    _shade_where_it_holds(panel, criterion)
    shared_legend(figure, "ALS setting")
    return figure


def by_harm(findings: pd.DataFrame, parts: Parts) -> Figure:
    """Draw the quantity behind each part of a claim against the share of harmful nodes."""
    figure, axes = _sweep(findings, parts, "harm_share", "Harmful nodes, %", 3)
    for panel in axes:
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panel.xaxis.set_major_formatter(PercentFormatter(1, decimals=0, symbol=""))
    shared_legend(figure, "ALS setting", below=True)
    return figure


def by_size(findings: pd.DataFrame, parts: Parts) -> Figure:
    """Draw the quantity behind each part of a claim against the number of articles."""
    figure, axes = _sweep(findings, parts, "nodes", "Articles", 2)
    for panel in axes:
        panel.set_xticks(findings.nodes[findings.swept].unique())
        panel.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        panel.tick_params(axis="x", rotation=45)
    shared_legend(figure, below=True)
    return figure


def _sweep(
    findings: pd.DataFrame, parts: Parts, x: str, label: str, columns: int
) -> tuple[Figure, list[Axes]]:
    """Draw a panel for each part of a claim, against the column `x`.

    Datasets in which `x` was not varied appear as grey points, for comparison.
    """
    by_part = list(groups(findings.sort_values("claim", kind="stable"), "part"))
    figure, axes = flowing_panels(len(by_part), 2.3, (columns, 2))
    for panel, (name, rows) in zip(axes, by_part, strict=False):
        for number, (variant, points) in enumerate(groups(rows[rows.swept], "variant")):
            medians = points.groupby(x).value.median()
            series_name = variant if rows.variant.nunique() > 1 else points.dataset.iloc[-1]
            panel.plot(medians.index, medians, label=series_name, **look(number))
            panel.plot(
                points[x],
                points.value,
                alpha=0.5,
                **look(number, linestyle="", markersize=2),
            )
        for marker, (dataset, points) in zip(
            MARKERS[3:], groups(rows[~rows.swept], "dataset"), strict=False
        ):
            panel.plot(points[x], points.value, marker, color=GREY, markersize=5, label=dataset)
        statement, quantity, criterion = parts[name]
        panel.set_title(f"{name}: {statement}")
        panel.set_ylabel(quantity[0].upper() + quantity[1:])
        panel.set(xscale="log", xlabel=label)
        panel.set_xticks([], minor=True)
        if rows.value.min() >= 0 and rows.value.max() > 20 * criterion.threshold > 0:
            linear_below = 10 ** np.floor(np.log10(criterion.threshold))
            panel.set_yscale("symlog", linthresh=linear_below, linscale=0.5)
            panel.set_ylim(-0.1 * linear_below, 2 * rows.value.max())
        _shade_where_it_holds(panel, criterion)
    return figure, axes


def _shade_where_it_holds(axes: Axes, criterion: Criterion) -> None:
    """Shade the range of values that meet the criterion."""
    axes.axhline(criterion.threshold, color=GREY, linewidth=0.5)
    ends = axes.get_ylim()
    low, high = np.clip([criterion.low, criterion.high], *ends)
    axes.axhspan(low, high, color=GREEN, alpha=0.15, linewidth=0, label="the claim holds")
    axes.set_ylim(ends)
