"""Figures on the paper's simulated graphs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.arrays import Floats
from gamine.replication.drawing.style import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    flowing_panels,
    groups,
    label_edges,
    look,
    panels,
    shared_legend,
)

BINS = 60
SIMILAR_FIRST = "skewed, most similar first"
SHAPE_COLOURS = {"uniform": "0.68", "skewed": BLUE, SIMILAR_FIRST: INK}


def beta_mixture(draws: pd.DataFrame) -> Figure:
    """Draw a histogram and a density curve of the costs of each kind of node."""
    figure, (panel,) = panels(1, 1)
    costs = np.linspace(0, 1, 101)
    for number, ((nodes, distribution), part) in enumerate(groups(draws, ["nodes", "dataset"])):
        panel.hist(
            part.cost, bins=50, range=(0, 1), density=True, color=COLOURS[number], alpha=0.45
        )
        label = f"nodes drawn as {nodes}: {distribution}"
        panel.plot(costs, _density(part.cost, costs), color=INK, ls=DASHES[number], label=label)
    panel.set(xlabel="Cost", ylabel="Density", xlim=(0, 1))
    shared_legend(figure, below=True)
    return figure


def _density(draws: pd.Series, costs: Floats) -> Floats:
    """Estimate the density of the draws at these costs.

    The estimate is mirrored at 0 and 1. Otherwise it would halve there, where the peaks are.
    """
    from scipy.stats import gaussian_kde  # It is slow to import, and only this figure needs it.

    estimate = gaussian_kde(draws)
    return np.asarray(estimate(costs) + estimate(-costs) + estimate(2 - costs))


def synthetic_exposures(exposures: pd.DataFrame, similar_first: pd.DataFrame) -> Figure:
    """Draw a panel for each model and cost function, all on one scale."""
    graphs = pd.concat([exposures, similar_first.assign(shape=SIMILAR_FIRST)])
    parts = list(groups(graphs.sort_values("cost", kind="stable"), ["cost", "dataset"]))
    figure, axes = flowing_panels(len(parts), 2.0, (2, 1), sharex=True, sharey=True)
    edges = np.linspace(0, graphs.value.max(), BINS + 1)
    for panel, ((cost, dataset), part) in zip(axes, parts, strict=True):
        _draw_histograms(panel, part, edges)
        panel.set_title(f"{dataset}, cost {cost}")
    label_edges(axes, "α above, and the harmful share β below", "Exposure from one node")
    shared_legend(figure, "Shape", below=True)
    return figure


def _draw_histograms(panel: Axes, graphs: pd.DataFrame, edges: Floats) -> None:
    """Draw each graph's histogram upright and mirrored. A box would hide a gap between peaks."""
    settings, shapes = (
        list(graphs.groupby(["alpha", "harmful_fraction"])),
        graphs["shape"].nunique(),
    )
    for place, (_, alike) in enumerate(settings):
        for number, (shape, graph) in enumerate(groups(alike, "shape")):
            counts = np.histogram(graph.value, edges)[0]
            middle = place + 0.9 * ((number + 0.5) / shapes - 0.5)
            halves = np.repeat(0.42 / shapes * counts / counts.max(), 2)
            style: dict[str, Any] = {"color": SHAPE_COLOURS[shape], "linewidth": 0.3}
            heights = np.repeat(edges, 2)[1:-1]
            panel.fill_betweenx(
                heights, middle - halves, middle + halves, halves > 0, label=shape, **style
            )
    labels = [f"{alpha:g}\n{share:g}" for (alpha, share), _ in settings]
    panel.set_xticks(range(len(settings)), labels, fontsize="small")
    panel.grid(axis="y", alpha=0.4)


def gain_and_estimate(candidates: pd.DataFrame) -> Figure:
    """Draw the exact gain of the best rewirings against its estimate, for each graph."""
    parts = list(groups(candidates, "dataset"))
    figure, axes = flowing_panels(len(parts), 2.2)
    for panel, (dataset, part) in zip(axes, parts, strict=True):
        points = panel.scatter(
            part.estimate,
            part.gain,
            s=11,
            c=part["round"],
            cmap="viridis",
            edgecolors=INK,
            linewidths=0.2,
        )
        limits = {"xlim": panel.get_xlim(), "ylim": panel.get_ylim()}
        panel.axline((0, 0), slope=1, color=GREY, linewidth=0.7, linestyle="--")
        panel.set(title=dataset, xlabel="Estimate στ", ylabel="Gain Δ", **limits)
    figure.colorbar(points, ax=axes, label="Round of greedy rewiring", aspect=35)
    return figure


def correlations(candidates: pd.DataFrame) -> Figure:
    """Draw the correlation of gain and estimate in each round, for each graph."""
    figure, axes = panels(1, 2, sharey=True)
    rounds = candidates.drop_duplicates(["dataset", "round"])
    for panel, kind in zip(axes, ("pearson", "spearman"), strict=True):
        for number, (dataset, part) in enumerate(groups(rounds, "dataset")):
            panel.plot(part["round"], part[kind], label=dataset, **look(number))
        panel.set(
            title=f"{kind.capitalize()}'s correlation",
            xlabel="Round of greedy rewiring",
        )
        panel.locator_params(axis="x", integer=True)
    axes[0].set_ylabel("Correlation")
    shared_legend(figure)
    return figure
