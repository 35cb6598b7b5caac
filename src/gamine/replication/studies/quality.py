"""How much exposure Gamine removes, and what a stricter quality threshold costs."""

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import POSITIVE, Criterion
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.quantities import Values, along, difference, rises_with
from gamine.replication.paper import QUALITIES, SHAPES
from gamine.replication.presets.settings import VIDEO_ROLES
from gamine.replication.study import (
    STAGGERED,
    Claim,
    FromCells,
    Output,
    Part,
    Study,
    combinations,
)

QUALITY_THRESHOLDS = FromCells(
    "quality_thresholds",
    Call("measures.curves:exposure_curves"),
    ["small_video"],
    cells=combinations(shape=SHAPES, quality=QUALITIES, cost=["B2"]),
)
HALVING = FromCells(
    "halving",
    Call("measures.curves:exposure_curves"),
    VIDEO_ROLES,
    cells=combinations(cost=["B1", "B2"], quality=[0.95]),
    kind="video",
)


def left_under(runs: pd.DataFrame, cost: str) -> Values:
    """Return the share left by each run under this cost function."""
    return runs.left[runs.cost == cost]


def left_under_usual_cost(runs: pd.DataFrame) -> Values:
    """Return the share left under B1, or under the cost that stands in for it."""
    return left_under(runs, runs.cost.iloc[0])


def price_of_half_quality(runs: pd.DataFrame) -> Values:
    """Return the share left at q = 0.5 minus the share left at q = 0."""
    return difference(along(runs, "quality"), 0.5, 0.0)


def extra_price_when_skewed(runs: pd.DataFrame) -> Values:
    """Return how much more q = 0.99 adds to the share left under the skewed shape."""
    prices = difference(along(runs, "quality"), 0.99, 0.0)
    return difference(prices.unstack("shape"), "skewed", "uniform") if len(prices) else []


HALVES = Claim(
    1,
    "100 rewirings at q = 0.95 halve exposure on video",
    "about 0.5 is left (Figure 2)",
    [
        Part(
            "1a",
            "Exposure halves under cost B1",
            "At q = 0.95 and under cost B1, at most half of the exposure is left.",
            quantity="share left",
            values=Call(left_under_usual_cost),
            measures=[HALVING],
            criterion=Criterion(high=0.5),
            scope=scopes.each_video,
            premises=Premises(quality=0.95),
        ),
        Part(
            "1b",
            "Exposure halves under cost B2",
            "At q = 0.95 and under cost B2, at most half of the exposure is left.",
            quantity="share left",
            values=Call(left_under, cost="B2"),
            measures=[HALVING],
            criterion=Criterion(high=0.5),
            scope=scopes.each_video,
            needs="a cost function named B2",
            paper="0.5",
            premises=Premises(quality=0.95),
        ),
    ],
)
PRICE_OF_QUALITY = Claim(
    2,
    "q = 0.5 costs little, and the reduction falls as q rises, most under the skewed shape",
    "Figure 2",
    [
        Part(
            "2a",
            "q = 0.5 costs little",
            "The share left at q = 0.5 exceeds that at q = 0 by at most 0.05.",
            quantity="extra share left at q = 0.5",
            values=Call(price_of_half_quality),
            measures=[QUALITY_THRESHOLDS],
            criterion=Criterion(high=0.05),
            scope=scopes.each_graph,
            premises=Premises(quality=0.5),
        ),
        Part(
            "2b",
            "A larger q leaves no less",
            "From one q to the next larger, the share left never falls by more than 0.005.",
            quantity="rise in the share left",
            values=Call(rises_with, axis="quality"),
            measures=[QUALITY_THRESHOLDS],
            criterion=Criterion(low=-0.005),
            scope=scopes.each_graph,
            premises=Premises(quality=0.99),
        ),
        # We set this criterion after we had seen the grid's results.
        Part(
            "2c",
            "q matters more under the skewed shape",
            "From q = 0 to 0.99, the share left rises more under the skewed shape than under the "
            "uniform one.",
            quantity="extra rise under the skewed shape",
            values=Call(extra_price_when_skewed),
            measures=[QUALITY_THRESHOLDS],
            criterion=POSITIVE,
            scope=scopes.each_graph,
            needs="edges without weights, since those take the place of both shapes",
            premises=Premises(quality=0.99),
        ),
    ],
)

STUDY = Study(
    [
        Output(
            "fig02_quality_thresholds",
            "Gamine under quality thresholds",
            Call("drawing.curves:by_panel", panel_by=["shape", "cost"], line_by="quality"),
            [QUALITY_THRESHOLDS],
            caption=f"A changed list must keep the share q of its quality (nDCG). {STAGGERED}",
            paper="q = 0.5 costs little, and q = 0.95 still halves exposure.",
            for_one_graph=True,
        ),
    ],
    [HALVES, PRICE_OF_QUALITY],
)
