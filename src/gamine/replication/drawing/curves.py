"""Exposure against the number of rewirings."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gamine.replication.drawing.names import describe, describe_setting
from gamine.replication.drawing.style import (
    COLOURS,
    DASHES,
    MARKERS,
    STOPS_EARLY,
    add_note,
    explain,
    groups,
    look,
    method_look,
    panels,
    shared_legend,
)

LEFT = "Share of exposure left"
STAGGERED = "Where curves coincide, their markers alternate along one line."


def by_panel(curves: pd.DataFrame, panel_by: list[str], line_by: str) -> Figure:
    """Draw a panel for each value of `panel_by`, with a curve for each value of `line_by`."""
    parts = list(groups(curves, panel_by))
    rows, columns = (len(parts) + 1) // 2, min(len(parts), 2)
    figure, axes = panels(rows, columns, 2.4 if rows == 1 else 1.9, sharey=True, sharex=True)
    for panel, (key, runs) in zip(axes, parts, strict=False):
        title = describe_setting(dict(zip(panel_by, key, strict=True)))
        panel.set(title=title, xlabel="Rewirings", ylabel=LEFT)
        for number, (value, run) in enumerate(groups(runs, line_by)):
            style = method_look(value) if line_by == "algorithm" else look(number)
            draw_run(panel, run, number, describe(line_by, value), style)
        add_note(panel, _idle_note(runs, line_by))
        panel.label_outer()
    for unused in axes[len(parts) :]:
        unused.remove()
    shared_legend(figure)
    explain(figure, STAGGERED)
    return figure


def absorption_and_shape(curves: pd.DataFrame) -> Figure:
    """Draw a curve for each α and shape. Those of one α share their colour and marker."""
    figure, axes = panels(1, curves.cost.nunique(), sharey=True)
    shapes = curves["shape"].nunique()
    for panel, (cost, runs) in zip(axes, groups(curves, "cost"), strict=True):
        panel.set(title=f"cost {cost}", xlabel="Rewirings")
        for number, ((alpha, shape), run) in enumerate(groups(runs, ["alpha", "shape"])):
            style = {"color": COLOURS[number // shapes], "marker": MARKERS[number // shapes]}
            draw_run(
                panel,
                run,
                number,
                f"α = {alpha:g}, {shape}",
                style
                | {"linestyle": DASHES[number % shapes]}
                | ({"markerfacecolor": "white"} if number % shapes else {}),
            )
        add_note(panel, _idle_note(runs, "alpha"))
    axes[0].set_ylabel(LEFT)
    shared_legend(figure)
    return figure


def draw_run(axes: Axes, run: pd.DataFrame, number: int, label: str, style: dict[str, Any]) -> None:
    """Draw one run's curve, with a cross at its end if it stopped early.

    `number` shifts the markers along the curve, so that curves that coincide all show.
    """
    budget = int(run.budget.iloc[0])
    spacing = max(budget // 4, 1)
    marked = list(range((1 + number) * spacing // 7, len(run), spacing))
    axes.plot(run.step, run.left, label=label, markevery=marked, **style)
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
    return f"no rewiring made: {', '.join(idle)}" if idle else ""
