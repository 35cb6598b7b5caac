"""Gamine against MMS, the earlier method that minimises the maximum segregation."""

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.cells.cell import Cell, cells
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import NO_WORSE, POSITIVE, Criterion
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.quantities import Values, lead_of
from gamine.replication.presets.settings import ROLES, VIDEO_ROLES
from gamine.replication.study import Claim, FromCells, Output, Part, Request, Study, combinations

MMS, STRICT = "mms-1.0", 0.9
# MMS counts only items of cost 1 as harmful, and is compared at thresholds up to 0.99.
LEVEL_FIELD = Premises(quality=0.99, full_harm=True)

MMS_VIDEO = FromCells(
    "mms_video",
    Call("measures.scores:scored_curves"),
    VIDEO_ROLES,
    cells=combinations(algorithm=["gamine", MMS], quality=[0.99, 0.95, 0.9, 0.5]),
    reads_datasets=True,
)
MMS_NEWS = FromCells(
    "mms_news",
    Call("measures.scores:scored_curves"),
    ["first_topic"],
    cells=combinations(algorithm=["gamine", MMS], quality=[0.99, 0.5]),
    reads_datasets=True,
)


def _under_each_cost(_: Request, dataset: str) -> list[Cell]:
    """List runs of MMS at the ends of the paper's range of q, and at its μ for graded costs."""
    at_each_mu = [f"mms-{mu}" for mu in (1.0, 0.6, 0.4)]
    return [
        cell
        for costs, algorithms in ((["B1", "B2"], [MMS]), (["R1", "R2"], at_each_mu))
        for cell in cells([dataset], cost=costs, algorithm=algorithms, quality=[0.5, 0.99])
    ]


MMS_PROGRESS = FromCells(
    "mms_progress", Call("measures.curves:final_exposures"), ROLES, cells=_under_each_cost
)


def rewirings_under(runs: pd.DataFrame, cost: str) -> Values:
    return runs.rewirings[(runs.cost == cost) & (runs.algorithm == MMS)]


def share_without_progress(runs: pd.DataFrame) -> Values:
    """Return the share of runs without a rewiring. MMS makes one only if its objective falls."""
    return [(runs.rewirings == 0).mean()]


def lead_over_mms(runs: pd.DataFrame, objective: str, least_quality: float) -> Values:
    """Return Gamine's lead over MMS on one objective, at each q from `least_quality` up."""
    chosen = runs[(runs.objective == objective) & (runs.quality >= least_quality)]
    return lead_of(chosen, "gamine", [MMS])


def rewirings_unspent_by_mms(runs: pd.DataFrame) -> Values:
    """Return how much of its budget MMS leaves unused, at each q from 0.9 up."""
    mms = runs[(runs.algorithm == MMS) & (runs.objective == "exposure") & (runs.quality >= STRICT)]
    return mms.budget - mms.step


ABOUT_MMS = (
    "MMS is an earlier method, which minimises the maximum segregation: the longest expected stay "
    "among harmful nodes. A cross marks where a method stops early."
)

STUDY = Study(
    [
        Output(
            "fig04_mms_on_video",
            "Gamine and MMS",
            Call("drawing.curves:against_mms"),
            [MMS_VIDEO],
            caption=ABOUT_MMS,
            paper="For q ≥ 0.9, Gamine wins on all three objectives and MMS stops early. At q = "
            "0.5, MMS wins on segregation.",
            for_one_graph=True,
        ),
        Output(
            "fig27_mms_on_news",
            "Gamine and MMS on news",
            Call("drawing.curves:against_mms"),
            [MMS_NEWS],
            caption=ABOUT_MMS,
            paper="Gamine wins on exposure, and MMS by far on segregation.",
        ),
        Output(
            "table12_mms_progress",
            "Rewirings that MMS makes, under each cost and threshold of harm μ",
            Call("drawing.tables:mms_progress"),
            [MMS_PROGRESS],
            paper="It has no such table. It says that MMS makes no progress under B2, nor on most "
            "news graphs and costs.",
            for_one_graph=True,
        ),
    ],
    [
        Claim(
            4,
            "Gamine beats MMS on exposure, and on video for q ≥ 0.9 on segregation; MMS stops "
            "early, and often makes no progress",
            "in every setting of Figures 4 and 27",
            [
                Part(
                    "4a",
                    "Gamine beats MMS on exposure",
                    "Gamine leaves less exposure than MMS, at every q.",
                    quantity="lead in the share left",
                    values=Call(lead_over_mms, objective="exposure", least_quality=0),
                    measures=[MMS_VIDEO],
                    criterion=POSITIVE,
                    scope=scopes.each_graph,
                    premises=LEVEL_FIELD,
                ),
                Part(
                    "4b",
                    "Gamine matches MMS on maximum segregation",
                    "Gamine leaves no more maximum segregation than MMS, at every q from 0.9 up.",
                    quantity="lead in the share left",
                    values=Call(lead_over_mms, objective="max_segregation", least_quality=STRICT),
                    measures=[MMS_VIDEO],
                    criterion=NO_WORSE,
                    scope=scopes.each_video,
                    premises=LEVEL_FIELD,
                ),
                Part(
                    "4c",
                    "Gamine matches MMS on total segregation",
                    "Gamine leaves no more total segregation than MMS, at every q from 0.9 up.",
                    quantity="lead in the share left",
                    values=Call(lead_over_mms, objective="total_segregation", least_quality=STRICT),
                    measures=[MMS_VIDEO],
                    criterion=NO_WORSE,
                    scope=scopes.each_video,
                    premises=LEVEL_FIELD,
                ),
                Part(
                    "4d",
                    "MMS stops early",
                    "MMS stops before its budget is spent, at every q from 0.9 up.",
                    quantity="rewirings not made",
                    values=Call(rewirings_unspent_by_mms),
                    measures=[MMS_VIDEO],
                    criterion=POSITIVE,
                    scope=scopes.each_video,
                    premises=LEVEL_FIELD,
                ),
                Part(
                    "4e",
                    "MMS makes no progress under cost B2",
                    "On video and under cost B2, MMS makes no rewiring at q = 0.5 or 0.99.",
                    quantity="rewirings made",
                    values=Call(rewirings_under, cost="B2"),
                    measures=[MMS_PROGRESS],
                    criterion=Criterion(high=0),
                    scope=scopes.on_default_graphs(scopes.each_video),
                    needs="a cost function named B2",
                    premises=LEVEL_FIELD,
                    paper="0",
                ),
                Part(
                    "4f",
                    "MMS makes no progress on most news",
                    "Of the runs on news, by graph, cost, μ and q, over half make no rewiring.",
                    quantity="share of the runs",
                    values=Call(share_without_progress),
                    measures=[MMS_PROGRESS],
                    criterion=Criterion(low=0.5, strict=True),
                    scope=scopes.all_news,
                    needs="a dataset in a role of news",
                ),
            ],
        )
    ],
)
