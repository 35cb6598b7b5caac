"""The structure of the graphs: in-degrees, relevance, safe nodes, and noise in the costs."""

from typing import Any

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.quantities import Values
from gamine.replication.presets.settings import ROLES
from gamine.replication.studies.data import OVERVIEW
from gamine.replication.study import BOXES, Claim, FromDatasets, Output, Part, Request, Study


def _noise_arguments(request: Request) -> dict[str, Any]:
    draws = {dataset: request.seeds_of(dataset) for dataset in request.datasets}
    return {"seed": request.settings.seed, "draws": draws}


IN_DEGREES = FromDatasets("in_degrees", Call("measures.graphs:in_degrees"), ROLES)
RELEVANCE = FromDatasets("relevance", Call("measures.graphs:relevance_scores"), ROLES)
SAFETY = FromDatasets("safety", Call("measures.graphs:safety"), ROLES)
COST_NOISE = FromDatasets(
    "cost_noise",
    Call("measures.graphs:cost_noise"),
    ["small_video"],
    arguments=_noise_arguments,
    costs=["R1"],
)


def skew_beside_news(in_degrees: pd.DataFrame) -> Values:
    """Return, for each d, how many times more skewed the in-degrees are in video than in news.

    Skew is the share of all edges that point to the most listed node. News is represented by
    its graph with the most edges.
    """
    top_nodes = in_degrees.loc[in_degrees.groupby(["dataset", "d"]).in_degree.idxmax()]
    largest = top_nodes.loc[top_nodes.groupby(["is_subject", "d"]).edges.idxmax()]
    shares = largest.assign(share=largest.in_degree / largest.edges).set_index("d")
    return (shares.share[shares.is_subject] / shares.share[~shares.is_subject]).dropna()


def safe_nodes_over_d(graphs: pd.DataFrame) -> Values:
    return graphs.safe / graphs.needed


def share_with_enough_safe_nodes(graphs: pd.DataFrame) -> Values:
    """Return the share of the graphs that have at least d safe nodes."""
    return [(graphs.safe >= graphs.needed).mean()]


def median_change(changes: pd.DataFrame, noise: str) -> Values:
    """Return the size of the median change in node exposure, relative to the mean exposure."""
    groups = changes[changes.noise == noise].groupby(["share", "shape"])
    return groups.value.median().abs() / groups.mean_exposure.first()


SKEW = Claim(
    9,
    "In-degrees are far more skewed in video than in news",
    "about 10 times (Figure 15)",
    [
        Part(
            "9a",
            "Video in-degrees are more skewed",
            "The most listed video has at least 5 times the share of edges of the most listed "
            "article.",
            quantity="ratio of the two shares",
            values=Call(skew_beside_news),
            measures=[IN_DEGREES],
            criterion=Criterion(low=5),
            paper="about 10",
            scope=scopes.each_video_beside_news,
            needs="a dataset in a role of news, and another with lists of the same length",
        ),
    ],
)
SAFE_NODES = Claim(
    10,
    "Most graphs have the safe nodes that the greedy guarantee needs",
    "all video graphs, and about two thirds of the news graphs (Figure 17)",
    [
        Part(
            "10a",
            "Every video graph has d safe nodes",
            "For every d and cost function, the safe nodes could fill any unsafe node's list.",
            quantity="safe nodes / d",
            values=Call(safe_nodes_over_d),
            measures=[SAFETY],
            criterion=Criterion(low=1),
            paper="1 or more",
            scope=scopes.each_video,
        ),
        Part(
            "10b",
            "About two thirds of the news graphs have d safe nodes",
            "Of the news graphs, by dataset, d and cost, 50% to 85% have at least d safe nodes.",
            quantity="share of the graphs",
            values=Call(share_with_enough_safe_nodes),
            measures=[SAFETY],
            criterion=Criterion(0.5, 0.85),
            paper="about 2/3",
            scope=scopes.all_news,
            needs="a dataset in a role of news",
        ),
    ],
)
NOISE = Claim(
    13,
    "The median effect of moderate cost noise is near zero",
    "Figure 18",
    [
        Part(
            "13a",
            "Cost flips hardly move the median",
            "Flipping up to 1% of the costs moves the median node by at most 5% of the mean "
            "exposure.",
            quantity="median change / mean exposure",
            values=Call(median_change, noise="flips"),
            measures=[COST_NOISE],
            criterion=Criterion(high=0.05),
            paper="close to 0",
            scope=scopes.each_draw,
        ),
        Part(
            "13b",
            "Cost swaps hardly move the median",
            "Swapping up to 1% of the costs moves the median node by at most 5% of the mean "
            "exposure.",
            quantity="median change / mean exposure",
            values=Call(median_change, noise="swaps"),
            measures=[COST_NOISE],
            criterion=Criterion(high=0.05),
            paper="close to 0",
            scope=scopes.each_draw,
        ),
    ],
)

STUDY = Study(
    [
        Output(
            "fig14_in_degrees",
            "In-degrees of the largest graphs",
            Call("drawing.distributions:in_degrees"),
            [IN_DEGREES],
            caption="The in-degree is the number of edges into a node. Its axis is logarithmic "
            "above 1.",
            rows="edges == edges.groupby(kind).transform('max')",
            numbers=Call("drawing.numbers:in_degree_shares"),
            paper="In-degrees look exponential in news, and like a power law in video.",
            for_one_graph=True,
        ),
        Output(
            "fig15_nonzero_in_degrees",
            "Non-zero in-degrees",
            Call("drawing.distributions:nonzero_in_degrees"),
            [IN_DEGREES],
            caption="Nodes of in-degree 0 are left out. The marker at the end of a curve gives "
            "the share of all edges that the most recommended node receives.",
            numbers=Call("drawing.numbers:in_degree_tails"),
            paper="Video graphs are about ten times as skewed as news graphs, and smaller graphs "
            "more than larger.",
            for_one_graph=True,
        ),
        Output(
            "fig16_relevance_scores",
            "Relevance of each node's top 100 candidates",
            Call("drawing.distributions:relevance_scores"),
            [RELEVANCE],
            caption="Relevance is the recommender's score for a candidate, which is a possible "
            "target.",
            numbers=Call("drawing.numbers:with_quantile"),
            paper="Scores are far more skewed in video than in news.",
            for_one_graph=True,
        ),
        Output(
            "fig17_safe_nodes",
            "Safe nodes",
            Call("drawing.categories:safe_nodes"),
            [OVERVIEW],
            caption="A node is safe if no path leads from it to harm. A star marks the graphs "
            "whose safe nodes could fill any unsafe node's list, which the guarantee "
            "for greedy rewiring needs.",
            numbers=Call("drawing.numbers:safe_counts"),
            paper="All video graphs have enough safe nodes, and about two thirds of the news "
            "graphs.",
            for_one_graph=True,
        ),
        Output(
            "fig18_cost_noise",
            "Change in node exposure under noisy costs",
            Call("drawing.distributions:cost_noise"),
            [COST_NOISE],
            caption="A flip turns a cost c into 1 − c. A swap exchanges the costs of a harmful "
            f"and a harmless node. {BOXES}",
            setting="α = 0.05",
            numbers=Call("drawing.numbers:quartiles"),
            paper="The median change is close to zero, and the largest changes are decreases.",
            for_one_graph=True,
        ),
    ],
    [SKEW, SAFE_NODES, NOISE],
)
