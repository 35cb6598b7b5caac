"""Distributions over the nodes and edges of the datasets."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from gamine.replication.drawing.names import describe, describe_setting
from gamine.replication.drawing.style import (
    BLUE,
    add_note,
    explain,
    groups,
    kind_of,
    look,
    panels,
    shades,
    shared_legend,
    slanted_labels,
)

BOXES = "A box spans the middle half, with a line at the median. Whiskers reach the extremes."
LINEAR_NEAR_ZERO = "The axis is logarithmic, but linear within 0.01 of zero."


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
    explain(figure, BOXES, LINEAR_NEAR_ZERO if axes[0].get_yscale() == "symlog" else "")
    return figure


def in_degrees(degrees: pd.DataFrame) -> Figure:
    """Draw the share of nodes with each in-degree, with a panel for each kind of graph."""
    figure, axes = panels(1, degrees.kind.nunique(), sharex=True, sharey=True)
    for panel, (_, part) in zip(axes, degrees.groupby("kind"), strict=True):
        panel.plot(part.in_degree, part.share, "o", markersize=2, color=BLUE)
        panel.set_xscale("symlog", linthresh=1, linscale=0.4)
        unlisted, nodes = part["count"][part.in_degree == 0].sum(), part["count"].sum()
        title = f"{part.dataset.iloc[0]}\n{unlisted:,} of {nodes:,} nodes have in-degree 0"
        panel.set(
            title=title,
            xlabel="In-degree",
            yscale="log",
            xlim=(-0.3, 1.5 * degrees.in_degree.max()),
        )
    axes[0].set_ylabel("Share of nodes")
    return figure


def nonzero_in_degrees(degrees: pd.DataFrame) -> Figure:
    """Draw the tail of each dataset's in-degrees, with a panel for each out-degree."""
    figure, axes = panels(1, degrees.d.nunique(), 2.4, sharex=True, sharey=True)
    datasets = list(degrees.dataset.unique())
    for panel, (d, graphs) in zip(axes, groups(degrees, "d"), strict=True):
        for dataset, graph in groups(graphs, "dataset"):
            style = _with_spaced_markers(datasets.index(dataset))
            panel.plot(graph.share_of_edges, graph.at_least, label=dataset, **style)
        panel.set(title=describe("d", d), xscale="log", yscale="log")
        panel.set_xlabel("In-degree / number of edges")
        panel.xaxis.set_minor_formatter(NullFormatter())
    axes[0].set_ylabel("Share of nodes with at least this")
    shared_legend(figure, below=True)
    explain(
        figure,
        "Nodes of in-degree 0 are left out. The further right a curve ends, the larger the share",
        "of all edges that the most recommended node receives.",
    )
    return figure


def relevance_scores(scores: pd.DataFrame) -> Figure:
    """Draw the cumulative distribution of each dataset's relevance scores."""
    figure, (panel,) = panels(1, 1)
    for number, (dataset, part) in enumerate(groups(scores, "dataset")):
        panel.plot(part.value, part["quantile"], label=dataset, **_with_spaced_markers(number))
    panel.set(xlabel="Relevance score", ylabel="Share of scores that are at most this")
    panel.grid(alpha=0.4)
    shared_legend(figure)
    explain(figure, "Relevance is the recommender's score for a candidate, a possible target.")
    return figure


def cost_noise(changes: pd.DataFrame) -> Figure:
    """Draw box plots of how far noise in the costs moves the nodes' exposures."""
    figure, axes = panels(1, 2, 2.7, sharey=True)
    for panel, (noise, part) in zip(axes, groups(changes, "noise"), strict=True):
        boxes(panel, part.assign(share=part.share.map("{:.1%}".format)), "share", "shape")
        panel.set_yscale("symlog", linthresh=0.01)
        panel.set(
            title=f"cost {noise}",
            xlabel="Nodes with a changed cost",
            ylabel="Change in a node's exposure",
        )
    shared_legend(figure, "Shape")
    explain(
        figure,
        "A flip turns a cost c into 1 − c. A swap exchanges a harmful and a harmless node's costs.",
        BOXES,
        LINEAR_NEAR_ZERO,
    )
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
    explain(figure, "The sum is over an edge's two ends, before Gamine rewires any edge.", BOXES)
    return figure


def _with_spaced_markers(number: int) -> dict[str, Any]:
    """Return the style of a dense curve, with a few markers that avoid those of other curves."""
    return look(number, markevery=(0.035 * number, 0.18), linewidth=1)
