"""What `demote` found, in sentences for the terminal and the report."""

import math
from collections.abc import Iterator

from gamine.analysis.summary import (
    about_views,
    exposure_change,
)
from gamine.analysis.wording import counted
from gamine.io.records import Record


def describe_demotion(summary: Record) -> Iterator[str]:
    parameters, price = summary["parameters"], summary["price"]
    yield from about_views(summary)
    links = f"{summary['changed_links']:,} of {counted(summary['edges'], 'link')}"
    yield f"{exposure_change(summary)}, with {links} changed."
    if count := summary["new_links_to_harm"]:
        yield f"Of the new links, {count:,} still go{'es' if count == 1 else ''} to a harmful item."
    # Both are rounded down, so that neither looks better than it is.
    mean, least = (_floored(summary[f"{kind}_quality"]) for kind in ("mean", "min"))
    yield f"The mean nDCG per view is {mean}, and the lowest of any list is {least}."
    if price is None:
        yield "The penalties are the given ones."
    else:
        yield f"The price is {price:g}{_about_price(summary)}."
    if summary["optimal"]:
        yield "In the model, no lists of these candidates cut exposure more and lose no more nDCG."
    elif parameters["quality"] > 0:
        yield (
            f"A list that would fall below {parameters['quality']:g} takes only its penalty_share "
            "of the penalties, so other lists may do better."
        )


def _about_price(summary: Record) -> str:
    goal = summary["parameters"][summary["goal"]]
    if summary["at_highest_price"]:
        return ", the highest that is tried"
    return {
        "price": "",
        "mean_quality": f", the highest found that keeps the mean at {goal:g}",
        "until": f", the lowest found that leaves at most {100 * goal:g}%",
    }[summary["goal"]]


def _floored(ndcg: float) -> str:
    return f"{math.floor(1e5 * ndcg + 1e-6) / 1e5:.5f}"
