"""An experiment's figures: the exposure that each method leaves, by budget and by time."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from gamine.replication.cells.cell import BOUND
from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.names import SETTING_WORDS, describe_setting, method_name
from gamine.replication.drawing.style import (
    flowing_panels,
    groups,
    label_edges,
    method_look,
    shared_legend,
)
from gamine.replication.measures.run_columns import with_seconds

BEHIND = "Points behind the best"
UNREACHABLE: dict[str, Any] = {"color": "0.88", "linewidth": 0, "label": "Below the\nbound"}


def by_budget(runs: pd.DataFrame) -> Figure:
    """Draw the exposure left against the budget, and the differences between the methods."""
    return _panels(runs, [_draw_by_budget, _draw_differences], "Budget of rewirings")


def by_time(runs: pd.DataFrame, *times: pd.DataFrame) -> Figure:
    """Draw the exposure that each method leaves against the time that it takes."""
    runs = with_seconds(runs, *times)
    timed = runs[runs.budget.isin(runs.budget[runs.seconds.notna()])]
    return _panels(timed, [_draw_by_time], "Seconds")


def _panels(
    runs: pd.DataFrame, views: list[Callable[[Axes, pd.DataFrame], None]], x: str
) -> Figure:
    """Draw each of the views for each dataset and setting."""
    varying = [name for name in SETTING_WORDS if name != "budget" and runs[name].nunique() > 1]
    varying = [name for name in varying if runs.groupby("dataset")[name].nunique().max() > 1]
    parts = list(groups(runs, ["dataset", *varying]))
    count = len(parts) * len(views)
    across = 4 if count > 4 and len(views) > 1 else 2
    figure, axes = flowing_panels(count, 2.4 if count <= 2 else 1.65, (across, len(views)))
    for number, ((dataset, *values), part) in enumerate(parts):
        own = axes[number * len(views) :]
        for panel, draw in zip(own, views, strict=False):
            draw(panel, part)
            panel.grid(axis="y", alpha=0.4)
        setting = describe_setting(dict(zip(varying, values, strict=True)))
        own[0].set(title=", ".join(filter(None, [dataset, setting])), ylabel=LEFT)
    label_edges(axes, x, LEFT)
    shared_legend(figure, below=True)
    return figure


def _draw_by_budget(panel: Axes, runs: pd.DataFrame) -> None:
    for method, rows in groups(runs[runs.algorithm != BOUND], "algorithm"):
        left = rows.groupby("budget").left.agg(["mean", "std"])
        _draw_method(panel, method, left.index, left)
    first, last = _set_budgets(panel, runs)
    bounds = runs[runs.algorithm == BOUND].groupby("budget").left.max()
    _shade_below(panel, [first, *bounds.index, last], [bounds.iloc[0], *bounds, bounds.iloc[-1]])


def _draw_differences(panel: Axes, runs: pd.DataFrame) -> None:
    """Draw by how many percentage points each method's mean trails the best at that budget."""
    means = runs[runs.algorithm != BOUND].pivot_table("left", "budget", "algorithm", sort=False)
    behind = 100 * means.sub(means.min(axis=1), axis=0).sort_index()
    for method, points in behind.items():
        _draw_method(panel, str(method), behind.index, points.to_frame("mean").assign(std=np.nan))
    _set_budgets(panel, runs)
    panel.set_yscale("symlog", linthresh=0.01, linscale=0.6)
    panel.set(ylabel=BEHIND, ylim=(-0.004, 150))
    panel.set_yticks([0, 0.1, 1, 10, 100], ["0", "0.1", "1", "10", "100"])


def _set_budgets(panel: Axes, runs: pd.DataFrame) -> tuple[float, float]:
    """Give the panel a logarithmic axis of budgets, and return its ends."""
    budgets = np.sort(runs.budget.unique())
    margin = max(budgets[-1] / budgets[0], 2) ** 0.08
    panel.set(xscale="log", xlim=(budgets[0] / margin, budgets[-1] * margin))
    panel.set_xticks(budgets, [f"{budget:,}" for budget in budgets])
    panel.xaxis.set_minor_locator(NullLocator())
    return panel.get_xlim()


def _draw_by_time(panel: Axes, runs: pd.DataFrame) -> None:
    """Draw a line through each method's budgets, above the bound for the largest budget."""
    for method, rows in groups(runs[runs.algorithm != BOUND], "algorithm"):
        by_budget = rows.groupby("budget")
        _draw_method(panel, method, by_budget.seconds.mean(), by_budget.left.agg(["mean", "std"]))
    ends = [runs.seconds.min() / 2, runs.seconds.max() * 2]
    _shade_below(panel, ends, [runs[runs.algorithm == BOUND].left.min()] * 2)
    panel.set(xscale="log", xlim=ends)
    if ends[1] < 100 * ends[0]:
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    panel.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
    panel.xaxis.set_minor_formatter(NullFormatter())


def _draw_method(panel: Axes, method: str, x: Any, left: pd.DataFrame) -> None:
    """Draw a method's means, with bars of one standard deviation."""
    look = method_look(method) if len(left) > 1 else method_look(method, linestyle="")
    panel.plot(x, left["mean"], label=method_name(method), linewidth=0.9, **look)
    low, high = left["mean"] - left["std"], left["mean"] + left["std"]
    panel.vlines(x, low, high, color=look["color"], linewidth=0.9)


def _shade_below(panel: Axes, x: list[float], bound: list[float]) -> None:
    """Shade what no plan can reach, and fit the axis to the methods and the bound."""
    top = max(panel.dataLim.y1, *bound)
    margin = 0.08 * max(top - min(bound), 0.01)
    panel.fill_between(x, min(bound) - margin, bound, **UNREACHABLE)
    panel.set_ylim(min(bound) - margin, top + margin)
