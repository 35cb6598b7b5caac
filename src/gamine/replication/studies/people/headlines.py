"""The headline numbers of the tests on people's walks."""

from collections.abc import Iterator

import pandas as pd


def predictions(costs: pd.DataFrame) -> Iterator[pd.DataFrame]:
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


def replays(plans: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the promised and the replayed gain of each method, for each size of the log.

    Both are medians over topics and splits.
    """
    log = (plans.games.astype(str) + " games").mask(plans.whole, "all games")
    groups = plans.assign(variant=plans.method + ", " + log).groupby(
        ["dataset", "simulated", "variant"], sort=False
    )
    for name, values in groups[["promised", "replayed"]].median().items():
        yield values.rename("value").reset_index().assign(part=f"people-{name}", seed=0)


def replays_by_candidates(plans: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the median replayed gain of each method, under each choice of candidates."""
    runs = plans.assign(variant=plans.method + ", " + plans.candidates)
    medians = runs.groupby(["dataset", "simulated", "variant"], sort=False).replayed.median()
    yield medians.rename("value").reset_index().assign(part="people-replayed-candidates", seed=0)
