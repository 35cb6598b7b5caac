"""How the reduction depends on the out-degree, on α, on the shape and on the cost function."""

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import POSITIVE, Criterion
from gamine.replication.judging.quantities import Values, along, difference, rises_with
from gamine.replication.paper import ALPHAS, SHAPES
from gamine.replication.study import STAGGERED, Claim, FromCells, Output, Part, Study, combinations

OUT_DEGREE = FromCells(
    "out_degree",
    Call("measures.curves:exposure_curves"),
    ["small_video"],
    cells=combinations(alpha=[0.05, 0.1]),
    compares="d",
)
ABSORPTION = FromCells(
    "absorption",
    Call("measures.curves:exposure_curves"),
    ["small_video"],
    cells=combinations(cost=["R1", "B1"], alpha=ALPHAS, shape=SHAPES, quality=[0.5]),
)
BY_COST = FromCells(
    "cost_functions",
    Call("measures.curves:exposure_curves"),
    ["small_video"],
    cells=combinations(quality=[0.99, 0.0]),
    compares="cost",
)


def early_lead_of_skewed(runs: pd.DataFrame) -> Values:
    """Return how much less the skewed shape leaves than the uniform, after ten rewirings."""
    return difference(along(runs, "shape", "early"), "uniform", "skewed")


def left_by_others_less(runs: pd.DataFrame, cost: str) -> Values:
    """Return the least share left under another cost function, minus the share under `cost`."""
    left = along(runs, "cost")
    return left.drop(columns=cost).min(axis=1) - left[cost] if _among_others(cost, left) else []


def left_beyond_others(runs: pd.DataFrame, cost: str) -> Values:
    """Return the share left under `cost`, minus the largest under another cost function."""
    left = along(runs, "cost")
    return left[cost] - left.drop(columns=cost).max(axis=1) if _among_others(cost, left) else []


def _among_others(cost: str, left: pd.DataFrame) -> bool:
    return cost in left and len(left.columns) > 1


EFFECTS_OF_THE_GRAPH = Claim(
    6,
    "Smaller d and α give larger reductions; the skewed shape drops faster at first",
    "Figures 19 and 20",
    [
        Part(
            "6a",
            "A smaller d leaves less",
            "Each step to longer lists leaves a larger share of the exposure.",
            quantity="rise in the share left",
            values=Call(rises_with, axis="d"),
            measures=[OUT_DEGREE],
            criterion=POSITIVE,
            scope=scopes.each_graph,
            needs="lists that are cut to several lengths, which `grid.d` can state",
        ),
        Part(
            "6b",
            "A smaller α leaves less",
            "Each step to a larger α leaves a larger share of the exposure.",
            quantity="rise in the share left",
            values=Call(rises_with, axis="alpha"),
            measures=[ABSORPTION],
            criterion=POSITIVE,
            scope=scopes.each_graph,
        ),
        Part(
            "6c",
            "The skewed shape drops faster at first",
            "After ten rewirings, the skewed shape has a smaller share left than the uniform one.",
            quantity="lead in the share left",
            values=Call(early_lead_of_skewed),
            needs="edges without weights, since those take the place of both shapes",
            measures=[ABSORPTION],
            criterion=POSITIVE,
            scope=scopes.each_graph,
        ),
    ],
)
EFFECT_OF_THE_COST = Claim(
    7,
    "On video, B1 is the easiest cost function and R2 the hardest",
    "Figure 21",
    [
        Part(
            "7a",
            "Cost B1 is the easiest",
            "No other cost function leaves a smaller share than B1.",
            quantity="lead in the share left",
            values=Call(left_by_others_less, cost="B1"),
            measures=[BY_COST],
            criterion=Criterion(low=0),
            scope=scopes.each_video_with_all_costs,
            needs="the paper's four cost functions",
        ),
        Part(
            "7b",
            "Cost R2 is the hardest",
            "R2 leaves a larger share than every other cost function.",
            quantity="extra share left under R2",
            values=Call(left_beyond_others, cost="R2"),
            measures=[BY_COST],
            criterion=POSITIVE,
            scope=scopes.each_video_with_all_costs,
            needs="the paper's four cost functions",
        ),
    ],
)

STUDY = Study(
    [
        Output(
            "fig19_out_degree",
            "Gamine by out-degree",
            Call("drawing.curves:by_panel", panel_by=["alpha"], line_by="d"),
            [OUT_DEGREE],
            caption="The out-degree d is the length of each list.",
            paper="The smaller d, the larger the reduction.",
            for_one_graph=True,
        ),
        Output(
            "fig20_absorption_and_shape",
            "Gamine by the chance of stopping, and by shape",
            Call("drawing.curves:by_panel", panel_by=["cost"], line_by="alpha", dashes_by="shape"),
            [ABSORPTION],
            caption="A user stops after each view with the chance α. Clicks on a list are even "
            "(uniform), or favour its top (skewed).",
            paper="The smaller α, the larger the reduction; the skewed shape drops faster at "
            "first.",
            for_one_graph=True,
        ),
        Output(
            "fig21_cost_functions",
            "Gamine by cost function",
            Call("drawing.curves:by_panel", panel_by=["quality"], line_by="cost"),
            [BY_COST],
            caption="Of the paper's cost functions, B1 and B2 are binary, and R1 and R2 graded. "
            f"{STAGGERED}",
            paper="B1 is the easiest and R2 the hardest; B2 and R1 are about equal.",
            for_one_graph=True,
        ),
    ],
    [EFFECTS_OF_THE_GRAPH, EFFECT_OF_THE_COST],
)
