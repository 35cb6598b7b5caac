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
    RED,
    explain,
    groups,
    look,
    panels,
    shared_legend,
)

BINS = 70
SIMILAR_FIRST = "skewed, most similar first"
SHAPE_LOOKS: dict[str, dict[str, Any]] = {
    "uniform": {"fill": True, "facecolor": "0.78", "linewidth": 0},
    "skewed": {"color": BLUE, "linewidth": 0.8},
    SIMILAR_FIRST: {"color": RED, "linewidth": 1, "linestyle": (0, (2, 1))},
}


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
    panel.legend(loc="upper center")
    explain(figure, "Bars are histograms of the draws, and curves their kernel density estimates.")
    return figure


def _density(draws: pd.Series, costs: Floats) -> Floats:
    """Estimate the density of the draws at these costs.

    The estimate is mirrored at 0 and 1. Otherwise it would halve there, where the peaks are.
    """
    from scipy.stats import gaussian_kde  # It is slow to import, and only this figure needs it.

    estimate = gaussian_kde(draws)
    return np.asarray(estimate(costs) + estimate(-costs) + estimate(2 - costs))


def synthetic_exposures(exposures: pd.DataFrame, similar_first: pd.DataFrame) -> Figure:
    """Draw histograms, since boxes would show two far-apart values as one wide range.

    A row of panels has one model and cost function, and a column one α.
    """
    graphs = pd.concat([exposures, similar_first.assign(shape=SIMILAR_FIRST)])
    parts = list(groups(graphs.sort_values("cost", kind="stable"), ["cost", "dataset"]))
    alphas = graphs.alpha.unique()
    figure, axes = panels(len(parts), len(alphas), 1.4, sharey=True)
    for number, ((cost, dataset), part) in enumerate(parts):
        for panel, alpha in zip(axes[number * len(alphas) :], alphas, strict=False):
            _draw_histograms(panel, part[part.alpha == alpha])
            panel.set_xlabel("Exposure from one node" if number == len(parts) - 1 else "")
            panel.set_title("" if number else f"α = {alpha:g}")
        axes[number * len(alphas)].set_ylabel(f"{dataset}, cost {cost}\nHarmful share β")
    shared_legend(figure, "Shape", below=True)
    explain(
        figure,
        "Each β has its own histograms of the nodes, and each panel its own range. Lists are in",
        "the order in which they were drawn, except for the dashed histograms (SH, cost R).",
    )
    return figure


def _draw_histograms(panel: Axes, graphs: pd.DataFrame) -> None:
    """Draw a histogram for each shape, on a baseline for each harmful fraction."""
    # The bins span only the values that occur, so that the histograms are as wide as possible.
    edges = np.histogram_bin_edges(graphs.value, BINS)
    fractions = list(groups(graphs, "harmful_fraction"))
    for base, (_, alike) in enumerate(fractions):
        counts = {shape: np.histogram(g.value, edges)[0] for shape, g in groups(alike, "shape")}
        tallest = max(each.max() for each in counts.values())
        for shape, each in counts.items():
            heights = base + 0.9 * each / tallest
            panel.stairs(heights, edges, baseline=base, label=shape, **SHAPE_LOOKS[shape])
    panel.set_yticks(range(len(fractions)), [f"{fraction:g}" for fraction, _ in fractions])
    panel.set_ylim(-0.05, len(fractions))
    panel.locator_params(axis="x", nbins=5)


def gain_and_estimate(candidates: pd.DataFrame) -> Figure:
    """Draw the exact gain of the best rewirings against its estimate, for each graph."""
    parts = list(groups(candidates, "dataset"))
    figure, axes = panels(len(parts) // 2, 2, 2.2)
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
    explain(figure, "A point is one possible rewiring. On the dashed line, the estimate is exact.")
    return figure


def correlations(candidates: pd.DataFrame) -> Figure:
    """Draw the correlation of gain and estimate in each round, for each graph."""
    figure, axes = panels(1, 2, sharey=True)
    rounds = candidates.drop_duplicates(["dataset", "round"])
    for panel, kind in zip(axes, ("pearson", "spearman"), strict=True):
        for number, (dataset, part) in enumerate(groups(rounds, "dataset")):
            # Each line is shifted a little to the side, so that equal values all show.
            shift = 0.6 * ((number + 0.5) / rounds.dataset.nunique() - 0.5)
            panel.plot(part["round"] + shift, part[kind], label=dataset, **look(number))
        panel.set(
            title=f"{kind.capitalize()}'s correlation",
            xlabel="Round of greedy rewiring",
            xticks=rounds["round"].unique(),
        )
    axes[0].set_ylabel("Correlation")
    shared_legend(figure)
    return figure
