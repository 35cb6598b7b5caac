"""Distributions over the nodes and edges of the datasets."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from gamine.replication.drawing.names import describe, describe_setting
from gamine.replication.drawing.style import (
    BLUE,
    DASHES,
    GREY,
    add_note,
    groups,
    kind_of,
    label_edges,
    look,
    panels,
    shades,
    shared_legend,
    slanted_labels,
)


def boxes(axes: Axes, table: pd.DataFrame, x: str, hue: str | None = None, **options: Any) -> None:
    """Draw box plots whose whiskers reach the extremes.

    They show no outliers, since the tables hold quantiles and not samples.
    """
    import seaborn as sns  # Importing it takes a second, which other figures are spared.

    colours = {"palette": shades(table[hue].nunique(), 0.65)} if hue else {"color": BLUE}
    sns.boxplot(
        table,
        x=x,
        y="value",
        hue=hue,
        whis=(0, 100),
        gap=0.15,
        linewidth=0.7,
        saturation=1,
        linecolor="black",
        ax=axes,
        **colours,
        **options,
    )
    axes.set_xlabel("")
    axes.grid(axis="y", alpha=0.4)


def initial_exposures(exposures: pd.DataFrame) -> Figure:
    """Draw box plots of the nodes' exposures before any rewiring."""
    middles = exposures.value[exposures["quantile"] == 0.75]
    parts = list(groups(exposures, ["cost", "shape"]))
    figure, axes = panels(1, len(parts), 2.7, sharey=True)
    for panel, ((cost, shape), part) in zip(axes, parts, strict=True):
        boxes(panel, part, "dataset", "d")
        panel.set(
            title=describe_setting({"cost": cost, "shape": shape}),
            ylabel="Exposure from one starting node",
        )
        # On a linear axis, the boxes of very small exposures would be too flat to see.
        if middles.min() < 0.05 * middles.max():
            panel.set_yscale("symlog", linthresh=0.01, linscale=0.5)
            panel.set_ylim(0, 1.5 * exposures.value.max())
        slanted_labels(panel)
    shared_legend(figure, "Out-degree d")
    return figure


def in_degrees(degrees: pd.DataFrame) -> Figure:
    """Draw the share of nodes with each in-degree, with a panel for each kind of graph."""
    figure, axes = panels(1, degrees.kind.nunique(), sharex=True, sharey=True)
    for panel, (_, part) in zip(axes, degrees.groupby("kind"), strict=True):
        panel.plot(part.in_degree, part.share, "o", markersize=2, color=BLUE)
        panel.set_xscale("symlog", linthresh=1, linscale=0.4)
        panel.set(
            title=part.dataset.iloc[0],
            xlabel="In-degree",
            yscale="log",
            xlim=(-0.3, 1.5 * degrees.in_degree.max()),
        )
    axes[0].set_ylabel("Share of nodes")
    return figure


def nonzero_in_degrees(degrees: pd.DataFrame) -> Figure:
    """Draw the tail of each graph's in-degrees, with a panel for each kind of graph."""
    figure, axes = panels(1, degrees.kind.nunique(), 2.4, sharex=True, sharey=True)
    datasets, dashes = list(degrees.dataset.unique()), list(degrees.d.unique())
    for panel, (_, graphs) in zip(axes, degrees.groupby("kind"), strict=True):
        for (dataset, d), graph in groups(graphs, ["dataset", "d"]):
            style = look(datasets.index(dataset), markevery=[-1], linewidth=1)
            style["linestyle"] = DASHES[dashes.index(d) % len(DASHES)]
            panel.plot(graph.share_of_edges, graph.at_least, **style)
        panel.set(title=kind_of(graphs), xscale="log", yscale="log")
        panel.xaxis.set_minor_formatter(NullFormatter())
    for number, dataset in enumerate(datasets):
        axes[0].plot([], [], label=dataset, **look(number, linestyle=""))
    for d, pattern in zip(dashes, DASHES, strict=False):
        axes[0].plot([], [], label=describe("d", d), color=GREY, linestyle=pattern)
    label_edges(axes, "In-degree / number of edges", "Share of nodes with at least this")
    shared_legend(figure)
    return figure


def relevance_scores(scores: pd.DataFrame) -> Figure:
    """Draw the cumulative distribution of each dataset's relevance scores."""
    figure, (panel,) = panels(1, 1)
    for number, (dataset, part) in enumerate(groups(scores, "dataset")):
        panel.plot(part.value, part["quantile"], label=dataset, **_with_spaced_markers(number))
    panel.set(xlabel="Relevance score", ylabel="Share of scores that are at most this")
    panel.grid(alpha=0.4)
    shared_legend(figure)
    return figure


def cost_noise(changes: pd.DataFrame) -> Figure:
    """Draw box plots of how far noise in the costs moves the nodes' exposures."""
    figure, axes = panels(1, 2, 2.7, sharey=True)
    for panel, (noise, part) in zip(axes, groups(changes, "noise"), strict=True):
        boxes(panel, part.assign(share=part.share.map("{:.1%}".format)), "share", "shape")
        panel.set_title(f"cost {noise}")
    label_edges(axes, "Nodes with a changed cost", "Change in a node's exposure")
    shared_legend(figure, "Shape")
    return figure


def in_degree_sums(sums: pd.DataFrame) -> Figure:
    """Draw box plots of the in-degrees at an edge's ends, for all edges and for rewired ones."""
    figure, axes = panels(1, sums.quality.nunique(), 2.7, sharey=True)
    for panel, (quality, part) in zip(axes, groups(sums, "quality"), strict=True):
        boxes(panel, part, "dataset", "edges")
        panel.set(
            title=f"{kind_of(part)}, q = {quality:g}",
            yscale="log",
            ylabel="In-degree sum / number of edges",
        )
        idle = [dataset for dataset, rows in groups(part, "dataset") if rows.edges.nunique() == 1]
        add_note(panel, f"no rewiring made: {', '.join(idle)}" if idle else "")
        slanted_labels(panel)
    shared_legend(figure, "Edges")
    return figure


def _with_spaced_markers(number: int) -> dict[str, Any]:
    """Return the style of a dense curve, with a few markers that avoid those of other curves."""
    return look(number, markevery=(0.035 * number, 0.18), linewidth=1)
