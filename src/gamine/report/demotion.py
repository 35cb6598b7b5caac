"""Gather what the report shows of penalties."""

from typing import Any

import numpy as np
import pandas as pd

from gamine.analysis.demotion_summary import describe_demotion, describe_rivals
from gamine.io.records import Record
from gamine.kernels.ndcg import ROUNDING
from gamine.model.harm import loses_most_views
from gamine.report import chart
from gamine.report.groups import affected
from gamine.report.stored_run import StoredRun

TO_REVIEW, PAYING_MOST = 25, 10  # items
METHODS = {"look-ahead": "Look-ahead", "cost": "Cost alone"}
# The least nDCG of each band of lists.
BANDS = {
    "1 (nothing lost)": 1,
    "0.99 to 1": 0.99,
    "0.95 to 0.99": 0.95,
    "0.9 to 0.95": 0.9,
    "0.8 to 0.9": 0.8,
    "below 0.8": 0,
}


def demotion_content(run: StoredRun) -> dict[str, Any]:
    """Return the variables of the template demotion.html."""
    nodes = run.nodes
    harmless = nodes[~nodes.is_harmful]
    median_penalty = harmless.penalty.median()
    # An item's label matters more, the more often it is seen and the more harm it leads to.
    suspects = harmless.assign(
        priority=harmless.visits_before * (harmless.penalty - median_penalty)
    )
    paying = harmless[
        loses_most_views(harmless.visits_before.to_numpy(), harmless.visits_after.to_numpy())
    ]
    numbers = ("price", "left", "mean_quality", "min_quality", "changed_links")
    frontier = run.further("frontier", ("method",), numbers)
    return affected(nodes, run.summary) | {
        "sentences": [*describe_demotion(run.summary), *describe_rivals(run.summary, frontier)],
        "frontier": _frontier(frontier, run.summary),
        "bands": _bands(nodes),
        "poorest": nodes.nsmallest(5, "quality_after")
        .query("quality_after < 1")
        .to_dict("records"),
        "usual_penalty": median_penalty,
        "to_review": suspects[suspects.priority > 0]
        .nlargest(TO_REVIEW, "priority")
        .to_dict("records"),
        "harmless_count": len(harmless),
        "paying_count": len(paying),
        "paying_most": paying.nsmallest(PAYING_MOST, "change").to_dict("records"),
    }


def _frontier(table: pd.DataFrame | None, summary: Record) -> dict[str, Any] | None:
    """Return the frontier's chart and tables, or None without a frontier or any exposure."""
    if table is None or not summary["initial_exposure"]:
        return None
    is_this_run = (table.method == "look-ahead") & (table.price == summary["price"])
    table = table.assign(lost=1 - table.mean_quality, is_this_run=is_this_run)
    by_title = {title: table[table.method == method] for method, title in METHODS.items()}
    chosen = (1 - summary["mean_quality"], summary["final_exposure"] / summary["initial_exposure"])
    curves = [rows.set_index("lost").left for rows in by_title.values()]
    blocking = [
        (row["lost"], row["left"]) for row in table[table.method == "block"].to_dict("records")
    ]
    return {
        "chart": chart.frontier_chart(curves, chosen, blocking, summary.get("floor")),
        "tables": {title: rows.to_dict("records") for title, rows in by_title.items()},
    }


def _bands(nodes: pd.DataFrame) -> list[tuple[str, int, float]]:
    """For each band of nDCG, return its name, its number of items, and their share of the views."""
    below = nodes.quality_after.to_numpy()[:, None] + ROUNDING < np.array([*BANDS.values()])
    band, views = below.sum(axis=1), nodes.visits_after / nodes.visits_after.sum()
    counts, shares = (np.bincount(band, weights, len(BANDS)) for weights in (None, views))
    return list(zip(BANDS, counts.tolist(), shares.tolist(), strict=True))
