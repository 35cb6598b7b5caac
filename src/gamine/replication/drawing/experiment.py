"""An experiment's figures: the exposure that each method leaves, by budget and by time."""

import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from gamine.replication.cells.cell import BOUND
from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.names import describe_setting, method_name, setting_columns
from gamine.replication.drawing.style import (
    characters_across,
    groups,
    is_narrow,
    method_look,
    panels,
    shared_legend,
)
from gamine.replication.measures.run_columns import with_seconds

DODGE = 0.1  # the share of a panel's width over which the methods' markers are spread
UNREACHABLE: dict[str, Any] = {"color": "0.88", "linewidth": 0, "label": "Below the\nbound"}


def by_budget(runs: pd.DataFrame) -> Figure:
    """Draw the exposure that each method leaves against the budget."""
    return _panels(runs, _draw_by_budget, "Budget of rewirings")


def by_time(runs: pd.DataFrame, *times: pd.DataFrame) -> Figure:
    """Draw the exposure that each method leaves against the time that it takes."""
    runs = with_seconds(runs, *times)
    timed = runs[runs.budget.isin(runs.budget[runs.seconds.notna()])]
    return _panels(timed, _draw_by_time, "Seconds")


def _panels(runs: pd.DataFrame, draw: Callable[[Axes, pd.DataFrame], None], x: str) -> Figure:
    """Draw a panel for each dataset and setting. The legend's title gives the shared settings."""
    columns = [name for name in setting_columns(runs) if name != "budget"]
    columns += [name for name in ("d", "cost", "budget") if name not in columns]
    shared = {name: runs[name].iloc[0] for name in columns if runs[name].nunique() == 1}
    varying = [name for name in columns if name not in shared and name != "budget"]
    parts = list(groups(runs, ["dataset", *varying]))
    across = _panels_across(len(parts), runs.dataset.nunique())
    down = -(-len(parts) // across)
    figure, axes = panels(down, across, 2.5 if down == 1 else 1.7)
    for number, (panel, ((dataset, *values), part)) in enumerate(zip(axes, parts, strict=False)):
        draw(panel, part)
        setting = describe_setting(dict(zip(varying, values, strict=True)))
        name = f"{dataset} (simulated)" if part.simulated.any() else dataset
        title = ", ".join(filter(None, [name, setting]))
        panel.set_title(textwrap.fill(title, characters_across(0.8 / across)))
        panel.set_xlabel(x if number >= len(parts) - across else "")
        panel.set_ylabel(LEFT.replace(" of ", " of\n") if number % across == 0 else "")
        panel.grid(axis="y", alpha=0.4)
    for panel in axes[len(parts) :]:
        panel.remove()
    seeds = runs.groupby(["dataset", "algorithm", *columns]).size().max()
    notes = describe_setting(shared).split(", ") + [
        f"mean ± standard\ndeviation, {seeds} seeds"
    ] * int(seeds > 1)
    shared_legend(figure, "\n".join(notes))
    return figure


def _panels_across(count: int, datasets: int) -> int:
    """Return the number of panels in a row. A dataset gets its own row if its settings fit."""
    most = 1 if is_narrow() else 3
    per_dataset = count // datasets
    return per_dataset if 1 < per_dataset <= most else min(2 if count % 2 == 0 else count, most)


def _draw_by_budget(panel: Axes, runs: pd.DataFrame) -> None:
    """Draw each method by budget, shifted a little to the side so that equal results all show."""
    budgets = np.sort(runs.budget.unique())
    span = max(budgets[-1] / budgets[0], 2) if len(budgets) > 1 else 2
    dodge = span ** (DODGE if len(budgets) > 1 else 1)
    methods = list(groups(runs[runs.algorithm != BOUND], "algorithm"))
    for number, (method, rows) in enumerate(methods):
        left = rows.groupby("budget").left.agg(["mean", "std"])
        x = left.index * dodge ** ((number + 0.5) / len(methods) - 0.5)
        _draw_method(panel, method, x, left)
    ends = np.array([budgets[0] / dodge**0.7, budgets[-1] * dodge**0.7])
    bounds = runs[runs.algorithm == BOUND].groupby("budget").left.max()
    _shade_below(
        panel, [ends[0], *bounds.index, ends[1]], [bounds.iloc[0], *bounds, bounds.iloc[-1]]
    )
    panel.set(xscale="log", xlim=ends)
    panel.set_xticks(budgets, [f"{budget:,}" for budget in budgets])
    panel.xaxis.set_minor_locator(NullLocator())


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
