"""The effect of each parameter, over the whole grid."""

import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.figures.curves import LEFT
from gamine.replication.figures.style import (
    DASHES,
    NAMES,
    groups,
    look,
    panels,
    shared_legend,
)

GRID_AXES = {"alpha": "α", "shape": "Shape χ", "d": "d", "quality": "q", "cost": "Cost function"}


def grid_effects(curves: pd.DataFrame) -> Figure:
    """The mean over the other parameters, with their quartiles."""
    runs = curves[curves.step.diff(-1).fillna(0) >= 0]  # the last step of each run
    runs = runs[runs.algorithm != "bound"] if (runs.algorithm != "bound").any() else runs
    values = {axis: sorted(runs[axis].unique(), reverse=axis == "shape") for axis in GRID_AXES}
    widths = [len(levels) + 0.5 for levels in values.values()]
    figure, axes = panels(1, len(values), 2.8, sharey=True, width_ratios=widths)
    datasets, methods = list(runs.dataset.unique()), list(runs.algorithm.unique())
    series = list(groups(runs, ["dataset", "algorithm"]))
    for panel, axis in zip(axes, values, strict=True):
        for number, ((dataset, method), cells) in enumerate(series):
            # Datasets differ by colour, and methods by line. On one dataset, they differ by both.
            colour = datasets.index(dataset) if len(datasets) > 1 else methods.index(method)
            dashes = "" if axis == "cost" else DASHES[methods.index(method) % len(DASHES)]
            style = look(colour, linewidth=1, linestyle=dashes)
            style["markerfacecolor"] = "white" if methods.index(method) else style["color"]
            left = cells.groupby(axis).left.describe()
            places = left.index.map(values[axis].index) + ((number + 0.5) / len(series) - 0.5) / 2
            label = f"{dataset}: {NAMES.get(method, method)}" if len(methods) > 1 else dataset
            panel.vlines(places, left["25%"], left["75%"], color=style["color"], alpha=0.35)
            panel.plot(places, left["mean"], label=label, **style)
        labels = [f"{v:g}" if isinstance(v, float) else str(v) for v in values[axis]]
        panel.set_xticks(range(len(labels)), labels, rotation=45)
        panel.set(xlabel=GRID_AXES[axis], xlim=(-0.5, len(labels) - 0.5), ylim=(0, 1.02))
        panel.grid(axis="y", alpha=0.4)
    alone = f" by {NAMES.get(methods[0], methods[0])}" if len(methods) == 1 else ""
    axes[0].set_ylabel(LEFT + alone)
    figure.align_xlabels()
    shared_legend(figure, "Mean and quartiles\nover the other four")
    return figure
