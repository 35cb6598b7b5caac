"""Findings that judge no claim, so that every headline number can be looked up.

They have the columns of the others, without `claim` and `holds`. `variant` gives the conditions.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gamine.replication.claims.findings import DECIMALS
from gamine.replication.experiments.demotion import COMPARED_AT, left_at
from gamine.replication.experiments.saved import load_table

COLUMNS = ["part", "dataset", "variant", "seed", "value", "simulated"]


def further_findings(tables: dict[str, Path]) -> Iterator[pd.DataFrame]:
    for name, path in tables.items():
        for rows in READERS[name](load_table(path)):
            yield rows[COLUMNS].round({"value": DECIMALS})


def _news_by_cost(curves: pd.DataFrame) -> Iterator[pd.DataFrame]:
    ends = curves[curves.quality == 0.95].groupby(["dataset", "cost"], sort=False).tail(1)
    yield ends.assign(part="news-left", variant="cost " + ends.cost, seed=0, value=ends.left)


def _survival(transfers: pd.DataFrame) -> Iterator[pd.DataFrame]:
    rows = transfers.assign(variant=transfers.test + ": " + transfers.there, seed=0)
    yield rows.assign(part="survival-" + rows.method, value=rows.left_there)
    plans = rows[rows.method == "plan"]
    yield plans.assign(part="survival-where-planned", value=plans.left_here)
    yield plans.assign(part="survival-steps-applied", value=plans.applied)


def _beyond_greedy(finals: pd.DataFrame) -> Iterator[pd.DataFrame]:
    conditions = "cost " + finals.cost + ", q = " + finals.quality.astype(str)
    yield finals.assign(
        part=finals.algorithm + "-left", variant=conditions, seed=0, value=finals.left
    )


def _demotion(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Curves are read at one loss. A plan has a loss of its own, which stands beside it."""
    if "test" in runs:
        runs = runs.assign(variant=runs.test + ": " + runs.there, seed=0)
    else:
        runs = runs.assign(variant=runs.known.map("{:.0%} of the labels".format), seed=runs.draw)
    keys = ["dataset", "variant", "seed", "simulated", "method"]
    curves = runs.dropna(subset="price").groupby(keys, sort=False)[["lost", "left", "price"]]
    read = curves.apply(left_at, COMPARED_AT).rename("value").reset_index()
    yield read.assign(part="demotion-" + read.method + "-left")
    plans = runs[runs.method == "gamine"]
    yield plans.assign(part="demotion-gamine-left", value=plans.left)
    yield plans.assign(part="demotion-gamine-lost", value=plans.lost)


READERS = {"news": _news_by_cost, "beyond_greedy": _beyond_greedy, "transfer": _survival}
READERS |= dict.fromkeys(("demotion", "demotion_half", "demotion_fifth", "demotion_old"), _demotion)
