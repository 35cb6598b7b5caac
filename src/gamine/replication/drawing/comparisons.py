"""Gamine beside MMS, and beside its refinement and the bound."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.names import NAMES
from gamine.replication.drawing.style import (
    STOPS_EARLY,
    add_note,
    characters_across,
    explain,
    groups,
    method_look,
    panels,
    shared_legend,
)

OBJECTIVES = {"max_segregation": "maximum segregation"}


def mms_on_video(curves: pd.DataFrame) -> Figure:
    """Compare Gamine with MMS, with the strictest quality threshold at the top."""
    return _against_mms(curves.sort_values("quality", ascending=False, kind="stable"), 1.25)


def mms_on_news(curves: pd.DataFrame) -> Figure:
    """Compare Gamine with MMS on a news graph."""
    return _against_mms(curves, 1.5)


def beyond_greedy(finals: pd.DataFrame) -> Figure:
    """Draw bars for Gamine and its refinement, and a line across them for the bound."""
    figure, axes = panels(1, finals.dataset.nunique())
    for panel, ((dataset, cost), runs) in zip(
        axes, groups(finals, ["dataset", "cost"]), strict=True
    ):
        left = runs[runs.algorithm != "bound"].pivot_table("left", "quality", "algorithm")
        for number, algorithm in enumerate(left.columns):
            places = np.arange(len(left)) + 0.42 * (number - 0.5)
            style: dict[str, Any] = {
                "color": method_look(algorithm)["color"],
                "hatch": "//" * number,
                "label": NAMES[algorithm],
            }
            panel.bar_label(
                panel.bar(places, left[algorithm], 0.42, **style), fmt="%.3f", fontsize="small"
            )
        bounds = runs[runs.algorithm == "bound"].groupby("quality").left.max()
        middles = np.flatnonzero(left.index.isin(bounds.index))
        panel.hlines(bounds, middles - 0.46, middles + 0.46, "black", label="bound")
        panel.set_xticks(range(len(left)), [f"q = {quality:g}" for quality in left.index])
        panel.set(title=f"{dataset}, cost {cost}", ylim=(0, 1.05))
        floors = ", ".join(f"{floor:.3f}" for floor in np.floor(1000 * bounds) / 1000)
        add_note(panel, f"bounds: {floors}" if floors else "")
    axes[0].set_ylabel(LEFT)
    shared_legend(figure)
    explain(figure, "Refining revises Gamine's finished plan, within the same number of rewirings.")
    return figure


def _against_mms(curves: pd.DataFrame, height: float) -> Figure:
    """Draw a row of panels for each q, and a column for each dataset and objective.

    With one objective in a panel, the short curves of MMS cannot hide under those of another.
    """
    qualities = list(curves.quality.unique())
    columns = list(groups(curves, ["dataset", "objective"]))
    figure, axes = panels(len(qualities), len(columns), height, sharex=True, sharey="col")
    for number, ((dataset, objective), scores) in enumerate(columns):
        column = axes[number :: len(columns)]
        name = OBJECTIVES.get(objective, objective.replace("_", " "))
        name = textwrap.fill(name, characters_across(0.8 / len(columns)), break_long_words=False)
        column[0].set_title(f"{dataset}\n{name}")
        column[-1].set_xlabel("Rewirings")
        for panel, quality in zip(column, qualities, strict=True):
            runs = scores[scores.quality == quality]
            _draw_methods(panel, runs)
            if objective == columns[0][0][1]:
                panel.text(
                    0.04, 0.04, _early_stops(runs), fontsize="small", transform=panel.transAxes
                )
            if number == 0:
                panel.set_ylabel(f"q = {quality:g}\nShare left")
    shared_legend(figure, below=True)
    explain(
        figure,
        "A panel shows the share left of the quantity above its column; lower is better.",
        "Each column has its own scale, and the axis of rewirings is logarithmic.",
    )
    return figure


def _draw_methods(panel: Axes, runs: pd.DataFrame) -> None:
    """Draw each method's curve on a logarithmic axis, which gives room to short runs."""
    budget = int(runs.budget.max())
    for number, (algorithm, run) in enumerate(groups(runs, "algorithm")):
        # The methods have their markers at different steps, so that equal curves both show.
        marked = [(2 + number) * 4**power for power in range(budget.bit_length())]
        style = method_look(algorithm, markevery=[step for step in marked if step < len(run) - 1])
        panel.plot(run.step, run.left, label=NAMES[algorithm], **style)
        if run.step.iloc[-1] < budget:
            panel.plot(run.step.iloc[-1], run.left.iloc[-1], "kx", markersize=5, label=STOPS_EARLY)
    if np.ptp(runs.left) < 0.01:  # The axis would magnify mere rounding.
        panel.update_datalim([(0, 0.99), (0, 1.01)])
    panel.set_xscale("symlog", linthresh=1, linscale=0.4)
    ticks = [0, *(10**power for power in range(len(str(budget))))]
    panel.set_xticks(ticks, map(str, ticks))
    panel.set_xlim(-0.2, 1.3 * budget)
    panel.tick_params(labelsize="small")
    panel.grid(axis="y", alpha=0.4)


def _early_stops(runs: pd.DataFrame) -> str:
    """Return a note on each method that made fewer rewirings than the budget allows."""
    last_steps = runs.groupby("algorithm", sort=False).step.max()
    return "\n".join(
        NAMES[str(algorithm)] + (f"\nstops\nat {steps}" if steps else "\nmakes no\nrewiring")
        for algorithm, steps in last_steps[last_steps < runs.budget.max()].items()
    )
