"""Gamine beside MMS, and beside its refinement and the bound."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.figures.curves import LEFT, draw_run
from gamine.replication.figures.names import NAMES
from gamine.replication.figures.style import (
    DASHES,
    add_note,
    groups,
    method_look,
    panels,
    shared_legend,
)


def mms_on_video(curves: pd.DataFrame) -> Figure:
    return _against_mms(curves.sort_values("quality", ascending=False, kind="stable"), 1.75)


def mms_on_news(curves: pd.DataFrame) -> Figure:
    return _against_mms(curves, 2.5)


def beyond_greedy(finals: pd.DataFrame) -> Figure:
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
        add_note(panel, f"bounds: {floors}")
    axes[0].set_ylabel(LEFT)
    shared_legend(figure)
    return figure


def _against_mms(curves: pd.DataFrame, height: float) -> Figure:
    parts = list(groups(curves, ["quality", "dataset"]))
    figure, axes = panels(len(parts) // 2, 2, height, sharex=True, sharey=True)
    for panel, ((quality, dataset), runs) in zip(axes, parts, strict=True):
        panel.set(title=f"{dataset}, q = {quality:g}", xlabel="Rewirings", ylabel="Share left")
        notes = []
        for method, (algorithm, scores) in enumerate(groups(runs, "algorithm")):
            for number, (objective, run) in enumerate(groups(scores, "objective")):
                # The method decides colour and marker, and the objective the dashes and the fill.
                style = method_look(algorithm, linestyle=(DASHES[0], DASHES[1], DASHES[3])[number])
                style["markerfacecolor"] = (style["color"], "white", "0.75")[number]
                label = f"{NAMES[algorithm]}:\n{objective.replace('_', ' ')}"
                draw_run(panel, run, 3 * method + number, label, style)
            if (steps := scores.step.max()) < scores.budget.iloc[0]:
                notes.append(
                    NAMES[algorithm] + (f" stops after {steps}" if steps else " makes no rewiring")
                )
        add_note(panel, "; ".join(notes))
        panel.label_outer()
    shared_legend(figure)
    return figure
