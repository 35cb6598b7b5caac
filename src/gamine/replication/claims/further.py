"""Store the headline numbers that belong to no claim, so that each can be looked up.

They have the form of findings, but only the `COLUMNS` below. `part` names the number, and `variant`
gives the conditions under which it was measured.
"""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from gamine.replication.claims.parts import DECIMALS
from gamine.replication.experiments.demotion import left_at_equal_loss
from gamine.replication.experiments.saved import load_table

COLUMNS = ["part", "dataset", "variant", "seed", "value", "simulated"]


def further_findings(tables: dict[str, Path]) -> Iterator[pd.DataFrame]:
    """Yield the headline numbers of each measure in `tables`, which maps names to files."""
    for name, path in tables.items():
        for rows in READERS[name](load_table(path)):
            yield rows[COLUMNS].round({"value": DECIMALS})


def _news_by_cost(curves: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left on each news graph at q = 0.95, under each cost function."""
    ends = curves[curves.quality == 0.95].groupby(["dataset", "cost"], sort=False).tail(1)
    yield ends.assign(part="news-left", variant="cost " + ends.cost, seed=0, value=ends.left)


def _survival(transfers: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left where a plan was made, and where each method was then scored."""
    rows = transfers.assign(variant=transfers.test + ": " + transfers.there, seed=0)
    yield rows.assign(part="survival-" + rows.method, value=rows.left_there)
    plans = rows[rows.method == "plan"]
    yield plans.assign(part="survival-where-planned", value=plans.left_here)
    yield plans.assign(part="survival-steps-applied", value=plans.applied)


def _beyond_greedy(finals: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the shares left by Gamine and by its refinement, and the bound on them."""
    conditions = "cost " + finals.cost + ", q = " + finals.quality.astype(str)
    yield finals.assign(
        part=finals.algorithm + "-left", variant=conditions, seed=0, value=finals.left
    )


def _demotion(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left by each kind of demotion, all at the same loss of nDCG.

    The loss of Gamine's plan cannot be chosen, so it is reported beside the plan's share left.
    """
    if "test" in runs:
        runs = runs.assign(variant=runs.test + ": " + runs.there, seed=0)
    else:
        runs = runs.assign(variant=runs.known.map("{:.0%} of the labels".format), seed=runs.draw)
    at_equal_loss = left_at_equal_loss(runs, ["dataset", "variant", "seed", "simulated"])
    yield at_equal_loss.assign(
        part="demotion-" + at_equal_loss.method + "-left", value=at_equal_loss.left
    )
    plans = runs[runs.method == "gamine"]
    yield plans.assign(part="demotion-gamine-left", value=plans.left)
    yield plans.assign(part="demotion-gamine-lost", value=plans.lost)


def _demotion_by_alpha(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield, for each α, the results of demotion and of blocking, and the floor."""
    runs = runs.assign(variant="alpha " + runs.alpha.astype(str), seed=0)
    at_equal_loss = left_at_equal_loss(runs, ["dataset", "variant", "seed", "simulated"])
    yield at_equal_loss.assign(
        part="demotion-" + at_equal_loss.method + "-left", value=at_equal_loss.left
    )
    blocking = runs[runs.method == "block"]
    yield blocking.assign(part="demotion-floor", value=blocking.floor)
    for column in ("left", "lost", "min_quality"):
        yield blocking.assign(part=f"demotion-block-{column}", value=blocking[column])


def _predictions(costs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield each model's median error and ratio of predicted to observed cost.

    The medians are over topics and splits.
    """
    ratios = costs.assign(ratio=(ratio := costs.predicted / costs.observed), error=abs(ratio - 1))
    medians = ratios.groupby(["dataset", "simulated", "model"], sort=False)[
        ["error", "ratio"]
    ].median()
    for name, values in medians.items():
        rows = values.rename("value").reset_index()
        yield rows.assign(part=f"people-{name}", variant=rows.model, seed=0)


def _replays(plans: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the promised and the replayed gain of each method, for each size of the log.

    Both are medians over topics and splits.
    """
    log = (plans.games.astype(str) + " games").mask(plans.whole, "all games")
    groups = plans.assign(variant=plans.method + ", " + log).groupby(
        ["dataset", "simulated", "variant"], sort=False
    )
    for name, values in groups[["promised", "replayed"]].median().items():
        yield values.rename("value").reset_index().assign(part=f"people-{name}", seed=0)


def _replays_by_candidates(plans: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the median replayed gain of each method, under each choice of candidates."""
    runs = plans.assign(variant=plans.method + ", " + plans.candidates)
    medians = runs.groupby(["dataset", "simulated", "variant"], sort=False).replayed.median()
    yield medians.rename("value").reset_index().assign(part="people-replayed-candidates", seed=0)


def _leaderboard(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left by each run of the leaderboard."""
    conditions = "cost " + runs.cost + ", q = " + runs.quality.astype(str)
    conditions += ", budget " + runs.budget.astype(str)
    yield runs.assign(part="leaderboard-" + runs.algorithm, variant=conditions, value=runs.left)


# For each measure, this gives the function that extracts its headline numbers.
READERS = {"news": _news_by_cost, "beyond_greedy": _beyond_greedy, "transfer": _survival}
READERS |= dict.fromkeys(("demotion", "demotion_half", "demotion_fifth", "demotion_old"), _demotion)
READERS |= {"people_predictions": _predictions, "people_plans": _replays}
READERS |= {"demotion_by_alpha": _demotion_by_alpha, "people_candidates": _replays_by_candidates}
READERS |= {"experiment_leaderboard_runs": _leaderboard}
