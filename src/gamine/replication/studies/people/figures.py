"""Draw the model's predictions and plans against held-out walks."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from gamine.replication.drawing.style import (
    BLUE,
    GREY,
    INK,
    flowing_panels,
    groups,
    label_edges,
    look,
    panels,
    shared_legend,
)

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
    "redirect": "No model",
}
OUR_CANDIDATES = "100 most similar (our result)"
LEAST_ERROR = 0.002  # a smaller one is drawn at the left edge


def predictions(costs: pd.DataFrame) -> Figure:
    """Draw each model's errors in predicting the cost of held-out walks."""
    figure, (panel,) = panels(1, 1, 1.9)
    _errors(panel, costs)
    return figure


def gains_by_size(plans: pd.DataFrame) -> Figure:
    """Draw what each kind of plan promises and what it removes, against the size of the log."""
    figure, axes = flowing_panels(len(METHODS), 2.2, (4, 2), sharey=True)
    sizes = plans.assign(games=plans.games.mask(plans.whole, plans.games.max()))
    for panel, (method, runs) in zip(axes, groups(sizes, "method"), strict=True):
        _gains(panel, runs)
        panel.set_title(METHODS[method])
    label_edges(axes, "Games in the log", "Stand-in cost removed")
    shared_legend(figure, below=True)
    return figure


def gains_by_candidates(plans: pd.DataFrame, others: pd.DataFrame) -> Figure:
    """Draw the gains under each choice of candidates, and the model's lead over the simple rule."""
    ours = plans[plans.whole & (plans.method != "raw")].assign(candidates=OUR_CANDIDATES)
    gains = pd.concat([ours, others]).pivot_table(
        "replayed", ["candidates", "topic", "split"], "method", sort=False
    )
    figure, axes = flowing_panels(2, 2.6, (2, 1), sharey=True)
    for number, method in enumerate(gains):
        style = look(number + 1, linestyle="", label=METHODS[str(method)])
        _with_spread(axes[0], gains[method], 0.25 * (number - 1), style)
    _with_spread(axes[1], gains.smoothed - gains.redirect, 0, look(6, linestyle=""))
    names = gains.index.unique("candidates")
    axes[0].set_yticks(range(len(names)), [textwrap.fill(name, 22) for name in names])
    axes[0].set(xlabel="Stand-in cost removed in a replay", ylim=(len(names) - 0.5, -0.5))
    axes[1].set_xlabel("Lead of smoothed counts over no model")
    for panel in axes:
        panel.axvline(0, color=GREY, linewidth=0.5)
        panel.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        panel.grid(axis="x", alpha=0.4)
    shared_legend(figure, below=True)
    return figure


def _with_spread(panel: Axes, values: pd.Series, shift: float, style: dict[str, Any]) -> None:
    """Draw the median and the middle half of the values, in a row for each choice of candidates."""
    by_choice = values.groupby("candidates", sort=False)
    low, median, high = (by_choice.quantile(share) for share in (0.25, 0.5, 0.75))
    places = np.arange(len(median)) + shift
    panel.hlines(places, low, high, color=style["color"], linewidth=0.8)
    panel.plot(median, places, **style)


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
    panel.set_xlabel("Error in a held-out walk's mean cost")
    panel.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def _gains(panel: Axes, rows: pd.DataFrame) -> None:
    styles = {
        "promised": ("Promised", look(0, color=GREY, linestyle="--", markerfacecolor="white")),
        "replayed": ("By replay on held-out walks", look(0)),
    }
    for column, (label, style) in styles.items():
        low, median, high = (rows.groupby("games")[column].quantile(q) for q in (0.25, 0.5, 0.75))
        panel.fill_between(median.index, low, high, color=style["color"], alpha=0.15, linewidth=0)
        panel.plot(median.index, median, label=label, **style)
    panel.set_xscale("log")
    panel.set_xticks(median.index, [f"{games / 1000:.2g}k" for games in median.index])
    panel.xaxis.set_minor_locator(NullLocator())
    panel.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panel.axhline(0, color=GREY, linewidth=0.5)
    panel.grid(axis="y", alpha=0.4)
