"""Read the headline numbers off demotion's curves, all at the same loss of relevance."""

from collections.abc import Iterator

import pandas as pd

from gamine.algorithms.demotion.prices import at_loss

KEPT_QUALITY = 0.999  # the mean nDCG at which the methods are compared
COMPARED_AT = 1 - KEPT_QUALITY


def left_at_equal_loss(runs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Return the share that each method leaves when it loses `COMPARED_AT` of the nDCG.

    A method's runs at all prices form a curve. The columns in `keys` tell its curves apart.
    """
    priced = runs.dropna(subset="price").sort_values("price", kind="stable")
    curves = priced.groupby([*keys, "method"], sort=False)[["lost", "left"]]
    shares_left = curves.apply(lambda curve: at_loss(COMPARED_AT, curve.lost, curve.left))
    return shares_left.rename("left").reset_index()


def by_method(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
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


def by_alpha(runs: pd.DataFrame) -> Iterator[pd.DataFrame]:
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
