"""Gather what the report shows of a plan."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from gamine.analysis.summary import (
    GIVEN,
    by_kind_of_test,
    describe,
    describe_bound,
    describe_transfer,
    steps_for_most,
)
from gamine.report import chart
from gamine.report.groups import affected
from gamine.report.lists import changed_lists
from gamine.report.neighbourhood import neighbourhoods
from gamine.report.stored_run import StoredRun

# Longer tables would make the page slow to open. The files in the folder have every row.
RANKED, MOST_STEPS, MOST_LISTS = 10, 1000, 500
PICTURED = 3  # rewirings
NOTICEABLE = 1e-6  # relative change in visits


def plan_content(run: StoredRun) -> dict[str, Any]:
    """Return the variables of the template plan.html."""
    summary, nodes, rewirings = run.summary, run.nodes, run.rewirings
    initial, bound = summary["initial_exposure"], summary["gain_bound"]
    least_possible = None if bound is None else max(initial - bound, 0)
    shares = ("changes", "applied", "left_here", "left_there")
    transfer = run.further("transfer", ("test", "method"), shares)
    for column, end in (("won", "new_target"), ("lost", "old_target")):
        nodes = nodes.assign(
            **{column: rewirings[end].value_counts().reindex(nodes.index, fill_value=0)}
        )
    return affected(nodes, summary) | {
        "sentences": [
            *describe(summary, run.totals),
            *describe_bound(summary),
            *describe_transfer(transfer),
        ],
        "transfer": _transfer(transfer),
        "steps_for_most": steps_for_most(run.totals),
        "least_possible": least_possible,
        "bound_budget": summary.get("bound_budget", summary["parameters"]["budget"]),
        "chart": chart.exposure_chart([pd.Series(run.totals).dropna()], least_possible),
        "trade_off": _trade_off(run),
        "robustness": _robustness(run),
        "node": cache(lambda name: nodes.loc[name].to_dict()),
        "rankings": _rankings(nodes),
        "rewirings": rewirings.head(MOST_STEPS).to_dict("records"),
        "neighbourhoods": list(neighbourhoods(run, PICTURED)),
        "gains_are_known": rewirings.gain.notna().any(),
        "scored": "new_relevance" in rewirings,
        "lists": list(changed_lists(run, MOST_LISTS)),
        "changed": nodes.loc[rewirings.source.unique()].quality_after,
    }


def _rankings(nodes: pd.DataFrame) -> dict[str, list[Any]]:
    """Return the items that gain or lose most visits, by the title of each table."""
    moved = nodes[nodes.change.abs() > NOTICEABLE * (1 + nodes.visits_before)]
    losing = moved[moved.change < 0]
    rankings = {
        "Items that gain most visits": moved[moved.change > 0].nlargest(RANKED, "change"),
        "Items that lose most visits": losing.nsmallest(RANKED, "change"),
        "Harmless items that lose most visits": losing[~losing.is_harmful].nsmallest(
            RANKED, "change"
        ),
    }
    return {title: table.to_dict("records") for title, table in rankings.items()}


def _trade_off(run: StoredRun) -> dict[str, Any] | None:
    """Return the chart and rows of exposure under each threshold, or None if it was not run."""
    if (table := run.further("trade_off", (), ("quality", "step", "exposure"))) is None:
        return None
    by_quality: dict[Any, pd.Series] = {
        q: rows.set_index("step").exposure for q, rows in table.groupby("quality")
    }
    plan, quality = pd.Series(run.totals).dropna(), run.summary["parameters"]["quality"]
    if run.summary["parameters"]["algorithm"] == GIVEN:
        curves = {f"{q:g}": curve for q, curve in by_quality.items()} | {"this plan": plan}
    else:
        by_quality[quality] = plan
        curves = {
            f"{q:g}" + " (this plan)" * (q == quality): by_quality[q] for q in sorted(by_quality)
        }
    initial = run.summary["initial_exposure"] or np.nan
    return {
        "chart": chart.exposure_chart(list(curves.values())),
        "rows": [
            (name, c.index[-1], c.iloc[-1], c.iloc[-1] / initial) for name, c in curves.items()
        ],
    }


def _robustness(run: StoredRun) -> list[Any]:
    """Return a row for each scenario, with the medians and the range of its draws."""
    numbers = ("initial_exposure", "final_exposure", "kept")
    if (table := run.further("robustness", ("scenario",), numbers)) is None:
        return []
    table["left"] = table.final_exposure / table.initial_exposure
    summed = table.groupby("scenario", sort=False).agg(
        draws=("left", "size"),
        left=("left", "median"),
        kept=("kept", "median"),
        low=("kept", "min"),
        high=("kept", "max"),
    )
    return summed.reset_index().to_dict("records")


def _transfer(table: pd.DataFrame | None) -> dict[str, Any] | None:
    """For each kind of test and each method, the mean and the range of what is left."""
    if table is None or table.left_there.isna().all():
        return None
    kinds = {
        kind: rows.groupby("method", sort=False)[["left_here", "left_there"]]
        .agg(["mean", "min", "max"])
        .to_dict("index")
        for kind, rows in by_kind_of_test(table)
    }
    return {"kinds": kinds, "widest": max(1, table.left_there.max(), table.left_here.max())}
