"""Draw the model's predictions and plans against held-out walks."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from gamine.replication.drawing.style import BLUE, GREY, INK, explain, groups, look, width

MODELS = {
    "paper": "The paper's defaults",
    "alpha": "with a fitted α",
    "starts": "and observed starts",
    "clicks": "and smoothed clicks",
    "mean": "No model: the training mean",
}
METHODS = {
    "uniform": "Uniform clicks",
    "raw": "Raw counts",
    "smoothed": "Smoothed counts",
    "redirect": "No model: redirect\nthe most clicked",
}
OUR_CANDIDATES = "100 most similar (our result)"
LEAST_ERROR = 0.002  # a smaller one is drawn at the left edge


def people(predictions: pd.DataFrame, plans: pd.DataFrame, by_candidates: pd.DataFrame) -> Figure:
    """Draw the models' errors, the plans' gains, and those gains under other candidates."""
    figure = Figure((width(), 7.6), layout="constrained")
    rows = figure.add_gridspec(3, 1, height_ratios=(2, 3, 2.3))
    above, below, last = (figure.add_subfigure(rows[number]) for number in range(3))
    ours = plans[plans.whole & (plans.method != "raw")].assign(candidates=OUR_CANDIDATES)
    _by_candidates(last.subplots(), pd.concat([ours, by_candidates]))
    _errors(above.subplots(), predictions)
    axes = below.subplots(1, len(METHODS), sharey=True)
    sizes = plans.assign(games=plans.games.mask(plans.whole, plans.games.max()))
    for panel, (method, runs) in zip(axes, groups(sizes, "method"), strict=True):
        _gains(panel, runs)
        panel.set_title(METHODS[method])
    axes[0].set_ylabel("Stand-in cost that a plan removes")
    title = "Median over topics and splits, with the middle half shaded"
    below.legend(
        *axes[0].get_legend_handles_labels(), title=title, ncols=2, loc="outside lower center"
    )
    explain(
        figure,
        "A replay follows the held-out walks, and at a rewired link it goes",
        "on as real walks from the new target did. Raw counts take each link's clicks as they are;",
        "smoothed counts add a few to every link.",
    )
    return figure


def _errors(panel: Axes, predictions: pd.DataFrame) -> None:
    for place, (_, rows) in enumerate(groups(predictions, "model")):
        errors = (rows.predicted / rows.observed - 1).abs()
        heights = place + np.linspace(-0.25, 0.25, len(rows))
        panel.plot(errors.clip(LEAST_ERROR), heights, "o", color=BLUE, alpha=0.45, markersize=2)
        panel.vlines(errors.median(), place - 0.4, place + 0.4, color=INK)
        panel.text(
            1.01,
            place,
            f"{errors.median():.0%}",
            va="center",
            transform=panel.get_yaxis_transform(),
        )
    panel.set_yticks(range(len(MODELS)), MODELS.values())
    panel.set(xscale="log", ylim=(len(MODELS) - 0.5, -0.5))
    panel.set_xlabel(
        "Error in a held-out walk's mean cost: a point per topic and split, and the median"
    )
    panel.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def _by_candidates(panel: Axes, plans: pd.DataFrame) -> None:
    names = list(plans.candidates.unique())
    for number, (method, runs) in enumerate(groups(plans, "method")):
        medians = runs.groupby("candidates").replayed.median()[names]
        label = METHODS[method].replace("\n", " ")
        panel.plot(
            medians,
            np.arange(len(names)) + 0.2 * (number - 1),
            label=label,
            **look(number + 1, linestyle=""),
        )
    panel.set_yticks(range(len(names)), names)
    panel.set(ylim=(len(names) - 0.5, -0.5), ylabel="Pages that may\nbe a new target")
    panel.set_xlabel("Stand-in cost that a plan from all games removes in a replay: the median")
    panel.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panel.set_xlim(left=min(0, plans.groupby(["candidates", "method"]).replayed.median().min()))
    panel.grid(axis="x", alpha=0.4)
    panel.legend(
        ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), handlelength=1, columnspacing=1
    )


def _gains(panel: Axes, rows: pd.DataFrame) -> None:
    styles = {
        "promised": ("Promised", look(0, color=GREY, linestyle="--", markerfacecolor="white")),
        "replayed": ("By replay on held-out walks", look(0)),
    }
    for column, (label, style) in styles.items():
        low, median, high = (rows.groupby("games")[column].quantile(q) for q in (0.25, 0.5, 0.75))
        panel.fill_between(median.index, low, high, color=style["color"], alpha=0.15, linewidth=0)
        panel.plot(median.index, median, label=label, **style)
    panel.set(xscale="log", xlabel="Games in the log")
    panel.set_xticks(median.index, [f"{games / 1000:.2g}k" for games in median.index])
    panel.xaxis.set_minor_locator(NullLocator())
    panel.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panel.axhline(0, color=GREY, linewidth=0.5)
    panel.grid(axis="y", alpha=0.4)
