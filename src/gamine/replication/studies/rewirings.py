"""Which edges Gamine rewires, and to which targets."""

import numpy as np
import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.cells.cell import Cell, cells
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.quantities import Values
from gamine.replication.paper import QUALITIES
from gamine.replication.presets.settings import NEWS_ROLES, VIDEO_ROLES
from gamine.replication.study import (
    BOXES,
    Claim,
    FromCells,
    Output,
    Part,
    Request,
    Study,
    combinations,
)


def _one_run(request: Request, dataset: str) -> list[Cell]:
    plays_news = request.settings.role_of.get(dataset) in NEWS_ROLES
    return cells([dataset], quality=[0.0 if plays_news else 0.5])


REWIRED_NODES = FromCells(
    "rewired_nodes",
    Call("measures.rewirings:rewired_nodes"),
    ["small_video"],
    cells=combinations(cost=["R1"], quality=[0, 0.99]),
    reads_datasets=True,
)
COST_CLASSES = FromCells(
    "cost_classes",
    Call("measures.rewirings:rewired_nodes"),
    VIDEO_ROLES,
    cells=combinations(cost=["B1"], quality=QUALITIES),
    reads_datasets=True,
)
IN_DEGREE_SUMS = FromCells(
    "in_degree_sums",
    Call("measures.rewirings:in_degree_sums"),
    NEWS_ROLES + VIDEO_ROLES,
    cells=_one_run,
    reads_datasets=True,
)


def in_degree_ratio(sums: pd.DataFrame) -> Values:
    """Return the median in-degree sum of the rewired edges divided by that of all edges.

    The ratio is NaN if no edge was rewired, and NaN meets no criterion.
    """
    medians = sums.groupby("edges").value.median()
    return [medians.get("rewired", np.nan) / medians["all"]]


def share_among_harmful(rewirings: pd.DataFrame) -> Values:
    """Return the share of rewirings at q = 0.99 whose source and both targets cost 1."""
    strict = rewirings[rewirings.quality == 0.99]
    return [(strict.filter(like="_cost") == 1).all(axis=1).mean()]


REWIRED_EDGES = Claim(
    12,
    "Rewired edges have larger in-degree sums; under a strict q, many stay among harmful nodes",
    "Figures 28 and 9",
    [
        Part(
            "12a",
            "Rewired edges have larger in-degree sums",
            "The median in-degree sum is larger for the rewired edges than for all edges.",
            quantity="median of rewired / of all edges",
            values=Call(in_degree_ratio),
            measures=[IN_DEGREE_SUMS],
            criterion=Criterion(low=1, strict=True),
            scope=scopes.each_graph,
        ),
        Part(
            "12b",
            "Many rewirings stay among harmful nodes",
            "At q = 0.99, at least a fifth of the rewirings have a harmful source and harmful "
            "targets.",
            quantity="share of the rewirings",
            values=Call(share_among_harmful),
            measures=[COST_CLASSES],
            criterion=Criterion(low=0.2),
            scope=scopes.each_video,
            premises=Premises(quality=0.99, full_harm=True),
        ),
    ],
)

STUDY = Study(
    [
        Output(
            "fig08_categories_in_rewirings",
            "Categories in rewirings",
            Call("drawing.categories:categories_in_rewirings"),
            [REWIRED_NODES],
            caption="A cell counts Gamine's rewirings, and is darker for more. Each category "
            "has its cost in brackets.",
            numbers=Call("drawing.numbers:counted_rewirings"),
            paper="At q = 0 every new target is cheaper than the old one; at q = 0.99 many are "
            "not.",
            for_one_graph=True,
        ),
        Output(
            "fig09_cost_classes",
            "Harmful and harmless nodes in rewirings",
            Call("drawing.categories:cost_classes"),
            [COST_CLASSES],
            caption="The arrow leads from the old target to the new one. Cases that never occur "
            "are left out.",
            numbers=Call("drawing.numbers:class_shares"),
            paper="The stricter q, the more rewirings stay among harmful nodes, or among benign "
            "ones.",
            for_one_graph=True,
        ),
        Output(
            "fig28_in_degree_sums",
            "In-degree sums of rewired edges",
            Call("drawing.distributions:in_degree_sums"),
            [IN_DEGREE_SUMS],
            caption=f"The sum is over an edge's two ends, before any rewiring. {BOXES}",
            numbers=Call("drawing.numbers:quartiles"),
            paper="Rewired edges have a higher median in-degree sum than all edges.",
            for_one_graph=True,
        ),
    ],
    [REWIRED_EDGES],
)
