"""Exposure against the number of rewirings."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.replication.drawing.names import describe, describe_setting
from gamine.replication.drawing.style import (
    DASHES,
    GREY,
    STOPS_EARLY,
    add_note,
    flowing_panels,
    groups,
    label_edges,
    look,
    method_look,
    shared_legend,
)

LEFT = "Share of exposure left"


def by_panel(
    curves: pd.DataFrame, panel_by: list[str], line_by: str, dashes_by: str = "", y: str = LEFT
) -> Figure:
    """Draw a panel for each value of `panel_by`, with a colour and marker for each of `line_by`.

    With `dashes_by`, each value of that column has a curve too, with dashes of its own.
    """
    named = [name for name in panel_by if curves[name].nunique() > 1]
    parts = list(groups(curves, named or panel_by))
    height = 2.4 if len(parts) <= 2 else 1.7
    figure, axes = flowing_panels(len(parts), height, sharey=True, sharex=True)
    looks = _looks(line_by, curves[line_by].unique())
    dashes = dict(zip(curves[dashes_by].unique(), DASHES, strict=False)) if dashes_by else {}
    for panel, (key, runs) in zip(axes, parts, strict=True):
        panel.set_title(describe_setting(dict(zip(named, key, strict=False))))
        lines = list(groups(runs, list(filter(None, [line_by, dashes_by]))))
        for number, ((value, *other), run) in enumerate(lines):
            style = looks[value] | ({"linestyle": dashes[other[0]]} if dashes else {})
            _draw_run(panel, run, (number + 0.5) / len(lines), style)
        add_note(panel, _idle_note(runs, line_by))
    for value, style in looks.items():
        unjoined: dict[str, Any] = {"linestyle": ""} if dashes else {}
        axes[0].plot([], [], label=describe(line_by, value), **style | unjoined)
    for value, pattern in dashes.items():
        axes[0].plot([], [], label=describe(dashes_by, value), color=GREY, linestyle=pattern)
    # The axis reaches 0, so that small effects look small.
    axes[0].set_ylim(0, max(curves.left.max(), 1) + 0.03)
    label_edges(axes, "Rewirings", y)
    shared_legend(figure, below=bool(dashes))
    return figure


def against_mms(curves: pd.DataFrame) -> Figure:
    """Draw all three objectives in one panel for each q and dataset, the strictest q first."""
    ordered = curves.sort_values("quality", ascending=False, kind="stable")
    return by_panel(ordered, ["quality", "dataset"], "algorithm", "objective", "Share left")


def _looks(column: str, values: Iterable[Any]) -> dict[Any, dict[str, Any]]:
    return {
        value: method_look(value) if column == "algorithm" else look(number)
        for number, value in enumerate(values)
    }


def _draw_run(axes: Axes, run: pd.DataFrame, phase: float, style: dict[str, Any]) -> None:
    """Draw one run's curve, with a cross at its end if it stopped early.

    `phase`, from 0 to 1, shifts the markers along the curve, so that curves that coincide all show.
    """
    budget = int(run.budget.iloc[0])
    spacing = max(budget // 3, 1)
    marked = list(range(max(int(phase * spacing), 1), len(run), spacing))
    axes.plot(run.step, run.left, markevery=marked, **style)
    if run.step.iloc[-1] < budget:
        axes.plot(run.step.iloc[-1:], run.left.iloc[-1:], "x", color=style["color"], markersize=5)
        axes.plot([], [], "kx", label=STOPS_EARLY)
    axes.set_xlim(-0.03 * budget, 1.03 * budget)
    axes.locator_params(axis="x", integer=True)
    axes.grid(axis="y", alpha=0.4)


def _idle_note(runs: pd.DataFrame, by: str) -> str:
    """Return a note that names the runs without any rewiring, which have no curve to show."""
    idle = [describe(by, value) for value, run in groups(runs, by) if run.step.max() == 0]
    if len(idle) == runs[by].nunique():
        return "no rewiring made"
    return f"no rewiring: {', '.join(idle)}" if idle else ""
