"""Rewiring on news, which the paper finds harder than video."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.quantities import Values, along
from gamine.replication.paper import QUALITIES
from gamine.replication.presets.settings import NEWS_ROLES
from gamine.replication.studies.quality import HALVING
from gamine.replication.study import STAGGERED, Claim, FromCells, Output, Part, Study, combinations


def left_by_cost(curves: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left on each news graph at q = 0.95, under each cost function."""
    ends = curves[curves.quality == 0.95].groupby(["dataset", "cost"], sort=False).tail(1)
    yield ends.assign(part="news-left", variant="cost " + ends.cost, seed=0, value=ends.left)


NEWS = FromCells(
    "news",
    Call("measures.curves:exposure_curves"),
    NEWS_ROLES,
    cells=combinations(cost=["R2", "B1"], quality=QUALITIES),
    kind="news",
    headlines=Call(left_by_cost),
)


def left_at_high_quality(runs: pd.DataFrame) -> Values:
    return runs.left[runs.quality == 0.95]


def left_beyond_video(news: pd.DataFrame, videos: pd.DataFrame) -> Values:
    """Return the news graph's least share left at q = 0.95, minus each video graph's largest."""
    return left_at_high_quality(news).min() - videos.groupby("dataset").left.max()


def spread_over_quality(runs: pd.DataFrame) -> Values:
    """Return the range of the shares left at q = 0.5, 0.9 and 0.95."""
    return np.ptp(along(runs, "quality")[[0.5, 0.9, 0.95]].to_numpy(), axis=1)


HARDER = Claim(
    8,
    "News is harder, and q hardly matters there",
    "at best about 0.7 is left (Figure 26)",
    [
        Part(
            "8a",
            "News loses at most 40% of its exposure",
            "At q = 0.95, at least 60% of the exposure is left, under both cost B1 and cost R2.",
            quantity="share left",
            values=Call(left_at_high_quality),
            measures=[NEWS],
            criterion=Criterion(low=0.6),
            paper="0.7 at best",
            scope=scopes.each_news,
            needs="a dataset in a role of news",
            premises=Premises(quality=0.95),
        ),
        Part(
            "8b",
            "News loses no more than video",
            "At q = 0.95, a news graph has at least as large a share left as every video graph.",
            quantity="extra share left on news",
            values=Call(left_beyond_video),
            measures=[NEWS, HALVING],
            criterion=Criterion(low=0),
            scope=scopes.each_news_beside_videos,
            needs="a dataset in a role of news, and a video graph with lists of 20",
            premises=Premises(quality=0.95),
        ),
        Part(
            "8c",
            "q hardly matters on news",
            "The shares left at q = 0.5, 0.9 and 0.95 lie within 0.02 of each other.",
            quantity="range of the shares left",
            values=Call(spread_over_quality),
            measures=[NEWS],
            criterion=Criterion(high=0.02),
            paper="0 on NF-Jan06",
            scope=scopes.each_news,
            needs="a dataset in a role of news",
            premises=Premises(quality=0.95),
        ),
    ],
)

STUDY = Study(
    [
        Output(
            "fig26_gamine_on_news",
            "Gamine on news",
            Call(
                "drawing.curves:by_panel", panel_by=["cost"], line_by="dataset", dashes_by="quality"
            ),
            [NEWS],
            caption=STAGGERED,
            paper="Gamine removes at best about 30% of the exposure, and q hardly matters.",
        ),
    ],
    [HARDER],
)
