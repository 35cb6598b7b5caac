"""Whether a plan survives on another graph."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from gamine.replication.drawing.curves import LEFT
from gamine.replication.drawing.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    groups,
    panels,
    plain,
    shared_legend,
)

LOOKS: dict[str, dict[str, Any]] = {
    "plan": {"label": "The plan, there", "color": BLUE, "marker": "o", "markersize": 5},
    "block": {"label": "Blocking, there", "color": ORANGE, "marker": "D"},
    "replan": {"label": "A new plan, there", "color": INK, "marker": "|", "markersize": 7},
}


def plan_survival(transfers: pd.DataFrame) -> Figure:
    """Draw a panel for each test, and in it a row for each graph on which the plan is scored."""
    tests = list(groups(transfers, "test"))
    heights = [rows.draw.nunique() for _, rows in tests]
    height = 0.5 + 0.16 * sum(heights) / len(tests)
    figure, axes = panels(len(tests), 1, height, sharex=True, height_ratios=heights)
    for panel, (title, rows) in zip(axes, tests, strict=True):
        plans = rows[rows.method == "plan"]
        panel.hlines(plans.draw, plans.left_here, plans.left_there, color=GREY, linewidth=0.6)
        hollow: dict[str, Any] = {"color": BLUE, "markerfacecolor": "white", "markersize": 5}
        panel.plot(plans.left_here, plans.draw, "o", label="The plan, where made", **hollow)
        for method, results in groups(rows, "method"):
            panel.plot(results.left_there, results.draw, linestyle="", **LOOKS[method])
        panel.set_yticks(plans.draw, list(map(plain, plans.there)))
        panel.set(title=plain(title), ylim=(len(plans) - 0.5, -0.5))
        panel.grid(axis="x", alpha=0.4)
    axes[-1].set(xlabel=LEFT, xlim=(0, max(1, transfers.left_there.max()) + 0.03))
    shared_legend(figure)
    return figure
