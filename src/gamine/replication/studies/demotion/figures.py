"""Draw demotion by look-ahead, beside its rivals."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator, PercentFormatter

from gamine.algorithms.demotion.prices import at_loss
from gamine.replication.drawing.style import (
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    groups,
    is_narrow,
    method_look,
    panels,
    plain,
    shared_legend,
    width,
)
from gamine.replication.studies.demotion.headlines import COMPARED_AT, left_at_equal_loss

LOOKS: dict[str, dict[str, Any]] = {
    "look-ahead": {"label": "Look-ahead", "color": INK, "marker": "s", "linestyle": "-"},
    "cost": {"label": "Cost alone", "color": ORANGE, "marker": "D", "linestyle": "--"},
    "old": {"label": "Old look-ahead\npenalties", "color": GREEN, "marker": "^", "linestyle": "-."},
    "block": {
        "label": "Block all\nharmful items",
        "color": RED,
        "marker": "x",
        "linestyle": "",
    },
}
PLANS = {"gamine": "Gamine,\n100 rewirings", "batch": "Batch, 1,000 and\n10,000 rewirings"}
FLOOR: dict[str, Any] = {
    "color": "0.85",
    "linewidth": 0,
    "label": "Floor: harm met\non the first view",
}
LEAST_LOSS = 3e-6  # the left end of the axis of losses
AT_EQUAL_LOSS = f"Exposure left at a loss\nof {COMPARED_AT:.1%} of the relevance"


def demotion(by_alpha: pd.DataFrame, usual: pd.DataFrame) -> Figure:
    """Give each dataset two panels: each α at one loss, and each loss at the usual α."""
    count = by_alpha.dataset.nunique()
    figure, axes = panels(*((count, 2) if is_narrow() else (2, count)), 2.0, sharey=True)
    firsts, seconds = (axes[::2], axes[1::2]) if is_narrow() else (axes[:count], axes[count:])
    alpha = by_alpha.alpha.min()
    for first, second, (name, runs) in zip(
        firsts, seconds, groups(by_alpha, "dataset"), strict=True
    ):
        first.set_title(f"{name}, at a loss of {COMPARED_AT:.1%}")
        second.set_title(f"{name}, α = {alpha:g}")
        _against_alpha(first, runs)
        _against_loss(second, runs[runs.alpha == alpha], usual[usual.dataset == name])
    for panel in axes[:: 2 if is_narrow() else count]:
        panel.set_ylabel("Exposure left")
    axes[0].set_ylim(0, 1.05)
    axes[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    shared_legend(figure)
    return figure


def _as_points(method: str) -> dict[str, Any]:
    return LOOKS[method] | {"linestyle": ""}


def _against_alpha(panel: Axes, runs: pd.DataFrame) -> None:
    blocking, read = runs[runs.method == "block"], left_at_equal_loss(runs, ["alpha"])
    places = np.arange(len(blocking))
    panel.bar(places, blocking.floor, 0.7, **FLOOR)
    # Side by side, the methods stay visible where they tie.
    for shift, method in ((-0.13, "look-ahead"), (0.13, "cost")):
        left = read[read.method == method].sort_values("alpha").left
        panel.plot(places + shift, left, **_as_points(method))
    panel.set_xticks(places, [f"{alpha:g}" for alpha in blocking.alpha])
    panel.set_xlabel("α")
    panel.grid(axis="y", alpha=0.4)


def _against_loss(panel: Axes, runs: pd.DataFrame, plans: pd.DataFrame) -> None:
    panel.axhspan(0, runs.floor.iloc[0], **FLOOR)
    panel.axvline(COMPARED_AT, color=GREY, linewidth=0.6, linestyle=":")
    for method, rows in groups(runs, "method"):
        if method == "block":
            panel.plot(rows.lost, rows.left, markersize=5, **LOOKS[method])
        elif rows.lost.max() > LEAST_LOSS:
            # Straight lines on this axis would not pass through the value that is read off them.
            losses = np.union1d(
                np.geomspace(LEAST_LOSS, rows.lost.max(), 200), rows.lost[rows.lost > 0]
            )
            left = [at_loss(loss, rows.lost, rows.left) for loss in losses]
            panel.plot(losses, left, markevery=[-1], **LOOKS[method])
    for method, rows in groups(plans[plans.method.isin(PLANS)], "method"):
        panel.plot(rows.lost, rows.left, label=PLANS[method], **method_look(method, linestyle=""))
    panel.set(xscale="log", xlabel="Relevance lost, %")
    panel.set_xticks([1e-5, 1e-3, 1e-1])
    panel.set_xlim(LEAST_LOSS, max(2 * runs.lost.max(), 0.1))
    panel.xaxis.set_minor_locator(NullLocator())
    panel.xaxis.set_major_formatter(FuncFormatter(lambda lost, _: f"{100 * lost:g}"))
    panel.grid(axis="y", alpha=0.4)


def demotion_in_doubt(
    half: pd.DataFrame, fifth: pd.DataFrame, old: pd.DataFrame | None = None
) -> Figure:
    """Draw a panel for each share of known labels, and one for old penalties, at one loss."""
    tests = {
        "Half of the harmful labels are known": (half, "dataset"),
        "A fifth of the harmful labels are known": (fifth, "dataset"),
    }
    if old is not None:
        tests["Penalties from other scores, with all labels"] = (
            old,
            "test",
        )
    heights = [runs[column].nunique() for runs, column in tests.values()]
    figure = Figure(
        (width(), (0.42 if is_narrow() else 0.33) * sum(heights) + 1.6), layout="constrained"
    )
    axes = figure.subplots(len(tests), sharex=True, height_ratios=heights)
    for panel, (title, (runs, column)) in zip(axes, tests.items(), strict=True):
        read, names = left_at_equal_loss(runs, [column, "draw"]), list(runs[column].unique())
        for number, (method, rows) in enumerate(groups(read, "method")):
            places = rows[column].map(names.index) + 0.25 * (
                number - (read.method.nunique() - 1) / 2
            )
            panel.plot(rows.left, places, **_as_points(method))
        labels = [textwrap.fill(plain(name) if column == "test" else name, 24) for name in names]
        panel.set_yticks(range(len(names)), labels)
        panel.set(title=title, ylim=(len(names) - 0.5, -0.5), xlim=(0, 1.03))
        panel.grid(axis="x", alpha=0.4)
    axes[-1].set_xlabel(AT_EQUAL_LOSS.replace("\n", " "))
    axes[-1].xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    shared_legend(figure)
    return figure
