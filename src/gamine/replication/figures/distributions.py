"""Distributions over the nodes and edges of the datasets."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.replication.figures.style import (
    BLUE,
    COLOURS,
    DASHES,
    add_note,
    groups,
    kind_of,
    panels,
    shared_legend,
    slanted_labels,
)


def boxes(axes: Axes, table: pd.DataFrame, x: str, hue: str | None = None, **options: Any) -> None:
    """Quartiles, with whiskers to the extremes: the tables hold quantiles, not samples."""
    import seaborn as sns  # It takes a second to load, so only its figures do that.

    colours = {"palette": list(COLOURS[: table[hue].nunique()])} if hue else {"color": BLUE}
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
    figure, axes = panels(1, 2, 2.7, sharey=True)
    for panel, ((cost, shape), part) in zip(
        axes, groups(exposures, ["cost", "shape"]), strict=True
    ):
        boxes(panel, part, "dataset", "d")
        panel.set(title=f"cost {cost}, {shape} shape", ylabel="Node exposure (quartiles and range)")
        # On a linear axis, the boxes of very small exposures would be too flat to see.
        if exposures.value.quantile(0.2) < 0.05 * exposures.value.median():
            panel.set_yscale("symlog", linthresh=0.01, linscale=0.5)
            panel.set_ylim(0, 1.5 * exposures.value.max())
        slanted_labels(panel)
    shared_legend(figure, "d")
    return figure


def in_degrees(degrees: pd.DataFrame) -> Figure:
    figure, axes = panels(1, degrees.kind.nunique(), sharex=True, sharey=True)
    for panel, (_, part) in zip(axes, degrees.groupby("kind"), strict=True):
        shares = part["count"] / part["count"].sum()
        panel.plot(part.in_degree, shares, "o", markersize=2, color=BLUE)
        panel.set_xscale("symlog", linthresh=1, linscale=0.4)
        unlisted, nodes = part["count"][part.in_degree == 0].sum(), part["count"].sum()
        title = f"{part.dataset.iloc[0]}\nno in-edge: {unlisted:,} of {nodes:,} nodes"
        panel.set(
            title=title,
            xlabel="In-degree",
            yscale="log",
            xlim=(-0.3, 1.5 * degrees.in_degree.max()),
        )
    axes[0].set_ylabel("Share of nodes")
    return figure


def nonzero_in_degrees(degrees: pd.DataFrame) -> Figure:
    figure, axes = panels(1, degrees.kind.nunique(), 2.7, sharex=True, sharey=True)
    datasets = list(degrees.dataset.unique())
    for panel, (_, graphs) in zip(
        axes, degrees[degrees.in_degree > 0].groupby("kind"), strict=True
    ):
        for dataset, part in groups(graphs, "dataset"):
            colour = COLOURS[datasets.index(dataset)]
            for dashes, (_, graph) in zip(DASHES, groups(part, "d"), strict=False):
                at_least = np.cumsum(graph["count"].to_numpy()[::-1])[::-1] / graph["count"].sum()
                panel.step(
                    graph.in_degree / graph.edges,
                    at_least,
                    color=colour,
                    linestyle=dashes,
                    linewidth=1,
                )
            panel.plot([], [], color=colour, label=dataset)
        panel.set(title=kind_of(graphs), xscale="log", yscale="log", xlabel="In-degree / edges")
    for dashes, d in zip(DASHES, degrees.d.unique(), strict=False):
        axes[-1].plot([], [], color="black", linestyle=dashes, label=f"d = {d}")
    axes[0].set_ylabel("Share of these nodes with at least that")
    shared_legend(figure)
    return figure


def relevance_scores(scores: pd.DataFrame) -> Figure:
    figure, (panel,) = panels(1, 1)
    for number, (dataset, part) in enumerate(groups(scores, "dataset")):
        shares = np.linspace(0, 1, len(part))
        panel.plot(
            part.value, shares, label=dataset, color=COLOURS[number], linestyle=DASHES[number]
        )
    panel.set(xlabel="Relevance", ylabel="Share of scores up to that")
    panel.grid(alpha=0.4)
    shared_legend(figure)
    return figure


def cost_noise(changes: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, 2.7, sharey=True)
    for panel, (noise, part) in zip(axes, groups(changes, "noise"), strict=True):
        boxes(panel, part.assign(share=part.share.map("{:.1%}".format)), "share", "shape")
        panel.set_yscale("symlog", linthresh=0.01)
        panel.set(
            title=f"cost {noise}",
            xlabel="Nodes with a changed cost",
            ylabel="Change (quartiles and range)",
        )
    shared_legend(figure, "shape")
    return figure


def in_degree_sums(sums: pd.DataFrame) -> Figure:
    figure, axes = panels(1, sums.kind.nunique(), 2.7, sharey=True)
    for panel, ((_, quality), part) in zip(axes, groups(sums, ["kind", "quality"]), strict=True):
        boxes(panel, part, "dataset", "edges")
        panel.set(
            title=f"{kind_of(part)}, q = {quality:g}",
            yscale="log",
            ylabel="In-degree sum / edges (quartiles, range)",
        )
        idle = [dataset for dataset, rows in groups(part, "dataset") if rows.edges.nunique() == 1]
        add_note(panel, f"no rewiring made: {', '.join(idle)}" if idle else "")
        slanted_labels(panel)
    shared_legend(figure, "edges")
    return figure
