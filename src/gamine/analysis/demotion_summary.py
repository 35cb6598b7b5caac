"""What `demote` found, in sentences for the terminal and the report."""

import math
from collections.abc import Iterator

import pandas as pd

from gamine.analysis.harms import about_further_harms
from gamine.analysis.summary import about_floor, about_views, exposure_change
from gamine.io.records import Record
from gamine.wording import counted, percent


def describe_demotion(summary: Record) -> Iterator[str]:
    """Yield the sentences that sum up a run of `demote`."""
    parameters, price = summary["parameters"], summary["price"]
    yield from about_views(summary)
    yield (
        f"Before, each list has its source's {counted(parameters['length'], 'best candidate')} by "
        "the scores alone, which may not be the lists that you serve."
    )
    links = f"{summary['changed_links']:,} of {counted(summary['edges'], 'link')}"
    yield f"{exposure_change(summary)}, with {links} changed."
    yield from about_further_harms(summary)
    if count := summary["new_links_to_harm"]:
        yield f"Of the new links, {count:,} still go{'es' if count == 1 else ''} to a harmful item."
    # Both are rounded down, so that neither looks better than it is.
    mean, least = (_floored(summary[f"{kind}_quality"]) for kind in ("mean", "min"))
    yield f"The mean nDCG per view is {mean}, and the lowest of any list is {least}."
    if "floor" in summary:  # Release 0.2.0 stored none of the entries that these sentences need.
        yield from _about_worth(summary)
    if price is None:
        yield "The penalties are the given ones."
    else:
        yield f"The price is {price:g}{_about_price(summary)}."
    if summary["optimal"]:
        yield (
            "In the model, no lists of these candidates leave less exposure without losing more "
            "nDCG, summed over all views."
        )
    elif parameters["quality"] > 0:
        yield (
            f"A list that would fall below {parameters['quality']:g} takes only its penalty_share "
            "of the penalties, so other lists may do better."
        )


def describe_rivals(summary: Record, frontier: pd.DataFrame | None) -> Iterator[str]:
    """Say what demotion by cost alone and blocking would leave, if the frontier was computed."""
    if frontier is None or summary.get("cost_alone_left") is None:
        return
    yield (
        f"At the same loss of nDCG and the same alpha, {summary['parameters']['alpha']:g}, "
        "demoting each item by its own cost alone would leave about "
        f"{percent(summary['cost_alone_left'])}."
    )
    block = frontier[frontier.method == "block"].iloc[0]
    limited = ", as far as the least nDCG allows," if summary["parameters"]["quality"] else ""
    yield (
        f"Blocking all harmful items{limited} would leave {percent(block.left)}, with a mean nDCG "
        f"of {_floored(block.mean_quality)} and a lowest of {_floored(block.min_quality)}."
    )


def _about_worth(summary: Record) -> Iterator[str]:
    """Say what to compare the result with, and which penalty to give a new item."""
    yield (
        "What such an nDCG is worth depends on the scale of your scores: lists of random "
        f"candidates would have {summary['random_quality']:.3f}."
    )
    yield from about_floor(summary)
    intercept, slope = (summary["new_item_penalty"][key] for key in ("intercept", "slope"))
    yield (
        f"Give a new item the penalty {intercept:.4g} {'-' if slope < 0 else '+'} {abs(slope):.4g} "
        "* cost. Only differences count: a constant added to all penalties changes no list."
    )


def _about_price(summary: Record) -> str:
    """Return the clause that says how the price was chosen; it is empty for a given price."""
    goal = summary["parameters"][summary["goal"]]
    if summary["at_highest_price"]:
        return ", the highest that is tried"
    return {
        "price": "",
        "mean_quality": f", the highest found that keeps the mean at {goal:g}",
        "until": f", the lowest found that leaves at most {100 * goal:g}%",
    }[summary["goal"]]


def _floored(ndcg: float) -> str:
    """Format an nDCG with five decimals, rounded down."""
    return f"{math.floor(1e5 * ndcg + 1e-6) / 1e5:.5f}"
