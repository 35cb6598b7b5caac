"""The effect of each parameter, over the whole grid."""

import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.figures.curves import LEFT
from gamine.replication.figures.style import (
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
    datasets, by_algorithm = list(runs.dataset.unique()), list(groups(runs, "algorithm"))
    values = {axis: sorted(runs[axis].unique(), reverse=axis == "shape") for axis in GRID_AXES}
    widths = [len(levels) + 0.5 for levels in values.values()]
    figure, axes = panels(len(by_algorithm), len(values), 2.6, sharey=True, width_ratios=widths)
    for row, (algorithm, cells) in enumerate(by_algorithm):
        for panel, axis in zip(axes[row * len(values) :], values, strict=False):
            for dataset, points in groups(cells, "dataset"):
                number, left = datasets.index(dataset), points.groupby(axis).left.describe()
                shift = (number + 0.5) / len(datasets) - 0.5
                places = left.index.map(values[axis].index) + shift / 2
                style = look(number, linewidth=1, linestyle="" if axis == "cost" else "-")
                panel.vlines(places, left["25%"], left["75%"], color=style["color"], alpha=0.35)
                panel.plot(places, left["mean"], label=dataset, **style)
            labels = [f"{v:g}" if isinstance(v, float) else str(v) for v in values[axis]]
            panel.set_xticks(range(len(labels)), labels, rotation=45)
            panel.set(xlabel=GRID_AXES[axis], xlim=(-0.5, len(labels) - 0.5), ylim=(0, 1.02))
            panel.grid(axis="y", alpha=0.4)
        axes[row * len(values)].set_ylabel(f"{LEFT} by {NAMES.get(algorithm, algorithm)}")
    figure.align_xlabels()
    shared_legend(figure, "Mean and quartiles\nover the other four")
    return figure
