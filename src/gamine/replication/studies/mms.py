"""Gamine against MMS, the earlier method that minimises the maximum segregation."""

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import NO_WORSE, POSITIVE
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.quantities import Values, lead_of
from gamine.replication.presets.settings import VIDEO_ROLES
from gamine.replication.study import Claim, FromCells, Output, Part, Study, combinations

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


def lead_over_mms(runs: pd.DataFrame, objective: str, least_quality: float) -> Values:
    """Return Gamine's lead over MMS on one objective, at each q from `least_quality` up."""
    chosen = runs[(runs.objective == objective) & (runs.quality >= least_quality)]
    return lead_of(chosen, "gamine", [MMS])


def rewirings_unspent_by_mms(runs: pd.DataFrame) -> Values:
    """Return how much of its budget MMS leaves unused, at each q from 0.9 up."""
    mms = runs[(runs.algorithm == MMS) & (runs.objective == "exposure") & (runs.quality >= STRICT)]
    return mms.budget - mms.step


STUDY = Study(
    [
        Output(
            "fig04_mms_on_video",
            "Gamine and MMS",
            Call("drawing.comparisons:mms_on_video"),
            [MMS_VIDEO],
            paper="For q ≥ 0.9, Gamine wins on all three objectives and MMS stops early. At q = "
            "0.5, MMS wins on segregation.",
            for_one_graph=True,
        ),
        Output(
            "fig27_mms_on_news",
            "Gamine and MMS on news",
            Call("drawing.comparisons:mms_on_news"),
            [MMS_NEWS],
            paper="Gamine wins on exposure, and MMS by far on segregation.",
        ),
    ],
    [
        Claim(
            4,
            "Gamine beats MMS on exposure, and on video for q ≥ 0.9 on segregation; MMS stops "
            "early",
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
            ],
        )
    ],
)
