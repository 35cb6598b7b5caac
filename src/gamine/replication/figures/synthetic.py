"""Figures on the synthetic graphs."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.replication.figures.style import (
    BLUE,
    COLOURS,
    GREY,
    RED,
    groups,
    look,
    panels,
    shared_legend,
)

BINS = 60
SIMILAR_FIRST = "skewed, with the\nmost similar\ntarget first"
SHAPE_LOOKS: dict[str, dict[str, Any]] = {
    "uniform": {"fill": True, "facecolor": "0.78", "linewidth": 0},
    "skewed": {"color": BLUE, "linewidth": 0.8},
    SIMILAR_FIRST: {"color": RED, "linewidth": 1, "linestyle": (0, (2, 1))},
}


def beta_mixture(draws: pd.DataFrame) -> Figure:
    figure, (panel,) = panels(1, 1)
    for colour, ((nodes, name), part) in zip(
        COLOURS, groups(draws, ["nodes", "dataset"]), strict=False
    ):
        label = f"latently {nodes}: {name}"
        panel.hist(
            part.cost, bins=50, range=(0, 1), density=True, color=colour, alpha=0.7, label=label
        )
    panel.set(xlabel="Cost", ylabel="Density", xlim=(0, 1))
    shared_legend(figure)
    return figure


def synthetic_exposures(exposures: pd.DataFrame, similar_first: pd.DataFrame) -> Figure:
    """Draw histograms, since boxes would show two far-apart values as one wide range.

    A row of panels has one model and cost function, and a column one α.
    """
    graphs = pd.concat([exposures, similar_first.assign(shape=SIMILAR_FIRST)])
    parts = list(groups(graphs.sort_values("cost", kind="stable"), ["cost", "dataset"]))
    alphas = graphs.alpha.unique()
    figure, axes = panels(len(parts), len(alphas), 1.45, sharex="col", sharey=True)
    for number, ((cost, dataset), part) in enumerate(parts):
        for panel, alpha in zip(axes[number * len(alphas) :], alphas, strict=False):
            _draw_histograms(panel, part[part.alpha == alpha], most=1 / alpha)
            panel.set(xlabel="Node exposure", ylabel=f"{dataset}, cost {cost}\nHarmful fraction β")
            panel.set_title("" if number else f"α = {alpha:g}")
            panel.label_outer()
    shared_legend(figure, "Shape")
    return figure


def _draw_histograms(panel: Axes, graphs: pd.DataFrame, most: float) -> None:
    """Stack the harmful fractions. Each has a histogram for each shape, on one scale."""
    # The first and the last bin are centred on the least and the most exposure that is possible.
    edges = (np.arange(BINS + 2) - 0.5) * most / BINS
    fractions = list(groups(graphs, "harmful_fraction"))
    for base, (_, alike) in enumerate(fractions):
        counts = {shape: np.histogram(g.value, edges)[0] for shape, g in groups(alike, "shape")}
        tallest = max(each.max() for each in counts.values())
        for shape, each in counts.items():
            heights = base + 0.9 * each / tallest
            panel.stairs(heights, edges, baseline=base, label=shape, **SHAPE_LOOKS[shape])
    panel.set_yticks(range(len(fractions)), [f"{fraction:g}" for fraction, _ in fractions])
    panel.set_ylim(-0.05, len(fractions))


def gain_and_estimate(candidates: pd.DataFrame) -> Figure:
    parts = list(groups(candidates, "dataset"))
    figure, axes = panels(len(parts) // 2, 2, 2.2)
    for panel, (dataset, part) in zip(axes, parts, strict=True):
        points = panel.scatter(
            part.estimate, part.gain, s=9, c=part["round"], cmap="viridis", linewidths=0
        )
        limits = {"xlim": panel.get_xlim(), "ylim": panel.get_ylim()}
        panel.axline((0, 0), slope=1, color=GREY, linewidth=0.7, linestyle="--")
        panel.set(title=dataset, xlabel="Estimate στ", ylabel="Gain Δ", **limits)
    figure.colorbar(points, ax=axes, label="Round (dashed line: Δ = στ)", aspect=35)
    return figure


def correlations(candidates: pd.DataFrame) -> Figure:
    figure, axes = panels(1, 2, sharey=True)
    rounds = candidates.drop_duplicates(["dataset", "round"])
    for panel, kind in zip(axes, ("pearson", "spearman"), strict=True):
        for number, (dataset, part) in enumerate(groups(rounds, "dataset")):
            panel.plot(part["round"], part[kind], label=dataset, **look(number % len(COLOURS)))
        panel.set(title=kind.capitalize(), xlabel="Round", xticks=rounds["round"].unique())
    axes[0].set_ylabel("Correlation")
    shared_legend(figure)
    return figure
