"""The effect of each parameter of the grid, alone and together with q."""

from typing import Any

import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from gamine.replication.degrees import most_edges
from gamine.replication.drawing.names import describe, method_name
from gamine.replication.drawing.style import draw_table, flowing_panels, shades

GRID_AXES = {
    "quality": "q",
    "alpha": "α",
    "shape": "Shape",
    "d": "d",
    "cost": "Cost function",
    "budget": "Budget",
}
SHARES: dict[str, Any] = {"cmap": ListedColormap(shades(256)), "vmin": 0, "vmax": 100}
DIFFERENCES: dict[str, Any] = {"cmap": "RdBu_r", "vmin": -60, "vmax": 60}


def grid_effects(runs: pd.DataFrame) -> Figure:
    """Draw a table of the share left for each parameter, and then one of its effect at each q.

    `runs` are those of `numbers.around_the_usual`, so no cell of a table is a mean.
    """
    methods = ", " + runs.algorithm.map(method_name) if runs.algorithm.nunique() > 1 else ""
    runs = runs.assign(row=runs.dataset + methods, percent=100 * runs.left)
    varied = [axis for axis in GRID_AXES if runs[axis].groupby(runs.row).nunique().max() > 1]
    tables = [("Left, %", GRID_AXES[axis], _alone(runs, axis)) for axis in varied or ["quality"]]
    paired = [axis for axis in ("shape", "d", "alpha") if axis in varied and "quality" in varied]
    differences = [_at_each_quality(runs, axis) for axis in paired]
    rows = runs.row.unique()
    count, height = len(tables) + len(differences), 0.75 + 0.16 * len(rows)
    figure, axes = flowing_panels(count, height, (3, 2), sharey=True)
    for number, (panel, (title, x, table)) in enumerate(
        zip(axes, tables + differences, strict=True)
    ):
        table = table.reindex(rows).rename(columns=_as_tick)
        form, colours = ("{:.0f}", SHARES) if number < len(tables) else ("{:+.0f}", DIFFERENCES)
        texts = table.map(form.format, na_action="ignore").replace({"-0": "0", "+0": "0"})
        draw_table(panel, table, texts, **colours)
        panel.set(title=title, xlabel=x)
    return figure


def _alone(runs: pd.DataFrame, axis: str) -> pd.DataFrame:
    """Return the percentage left at each value of one parameter, with the others as usual."""
    chosen = runs.varied.isin(["", axis]) & (runs.has_usual_quality | (axis == "quality"))
    return runs[chosen].pivot_table("percent", "row", axis)[_levels(runs[chosen], axis)]


def _at_each_quality(runs: pd.DataFrame, axis: str) -> tuple[str, str, pd.DataFrame]:
    """Return a title, an axis label, and the difference between the two ends of `axis`."""
    chosen = runs[runs.varied.isin(["", axis])]
    varying = chosen[chosen.groupby("row")[axis].transform("nunique") > 1]
    first, *_, last = _levels(varying, axis)
    left = varying.pivot_table("percent", ["row", "quality"], axis)
    title = f"{describe(axis, last)} minus {describe(axis, first)}".replace(" shape", "")
    return title, "q", (left[last] - left[first]).unstack()


def _levels(runs: pd.DataFrame, axis: str) -> list[Any]:
    key = most_edges if axis == "d" else ("uniform".__ne__ if axis == "shape" else None)
    return sorted(runs[axis].unique(), key=key)


def _as_tick(level: Any) -> str:
    return f"{level:g}" if isinstance(level, float) else str(level)
