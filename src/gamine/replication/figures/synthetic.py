"""Figures on the synthetic graphs."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.figures.style import COLOURS, GREY, groups, look, panels, shared_legend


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


def synthetic_exposures(exposures: pd.DataFrame) -> Figure:
    """Histograms, since boxes would draw two far-apart values as one wide range."""
    figure, axes = panels(2, 2, 2.2, sharex=True, sharey=True)
    edges = np.linspace(0, np.ceil(exposures.value.max()), 61)
    parts = groups(exposures.sort_values("cost", kind="stable"), ["cost", "dataset"])
    for panel, ((cost, dataset), part) in zip(axes, parts, strict=True):
        settings = list(groups(part, ["alpha", "harmful_fraction"]))
        for place, (_, graphs) in enumerate(settings):
            for side, (shape, graph) in enumerate(groups(graphs, "shape")):
                counts = np.histogram(graph.value.clip(*edges[[0, -1]]), edges)[0]
                widths = (0.45 if side else -0.45) * counts / counts.max()
                style = {"color": COLOURS[side], "linewidth": 0, "label": shape}
                panel.barh(edges[:-1], widths, edges[1], place, align="edge", **style)
        panel.set_xticks(range(len(settings)), ["{}\n{}".format(*key) for key, _ in settings])
        panel.set(
            title=f"{dataset}, cost {cost}", ylabel="Node exposure", ylim=(-0.5, edges[-1] + 0.5)
        )
        panel.set_xlabel("α (upper) and harmful fraction β (lower)")
        panel.tick_params(axis="x", labelsize=6.5)
        panel.grid(axis="y", alpha=0.4)
        panel.label_outer()
    shared_legend(figure, "Histogram\nby shape")
    return figure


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
