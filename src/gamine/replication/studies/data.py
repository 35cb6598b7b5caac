"""The datasets before any rewiring: their sizes, categories and exposures."""

import numpy as np
import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.quantities import Values
from gamine.replication.presets.settings import NEWS_ROLES, ROLES, VIDEO_ROLES
from gamine.replication.studies.synthetic import SYNTHETIC_EXPOSURES
from gamine.replication.study import Claim, FromDatasets, Output, Part, Study

PAPER_OUTLETS = [4, 69, 18, 1, 40, 73, 112, 24]

OVERVIEW = FromDatasets("graphs", Call("measures.graphs:overview"), ROLES, video_or_news=True)
NODE_EXPOSURES = FromDatasets(
    "node_exposures", Call("measures.graphs:exposure_distributions"), ROLES, video_or_news=True
)
CATEGORY_EDGES = FromDatasets(
    "category_edges",
    Call("measures.categories:edges_between"),
    ["all_news", "large_video"],
    video_or_news=True,
)
VIDEO_CATEGORIES = FromDatasets(
    "video_categories",
    Call("measures.categories:video_counts"),
    VIDEO_ROLES,
    video_or_news=True,
    kind="video",
)
NEWS_CATEGORIES = FromDatasets(
    "news_categories",
    Call("measures.categories:news_counts"),
    NEWS_ROLES,
    video_or_news=True,
    kind="news",
)


def outlet_count_errors(categories: pd.DataFrame) -> Values:
    """Return how far each count of outlets is from the paper's Table 10.

    Simulated data gives no values, because its outlets are made to have the paper's counts.
    """
    counts = categories.outlets[categories.dataset == categories.dataset.iloc[-1]].tolist()
    if categories.simulated.any():
        return []
    if len(counts) != len(PAPER_OUTLETS):
        return [np.nan]
    return np.abs(np.subtract(counts, PAPER_OUTLETS))


STUDY = Study(
    [
        Output(
            "fig06_edges_between_categories",
            "Edges between categories",
            Call("drawing.categories:edges_between_categories"),
            [CATEGORY_EDGES],
            setting="d = 5",
            paper="Harmful and benign nodes are more interwoven in news than in video.",
            for_one_graph=True,
        ),
        Output(
            "fig07_initial_exposures",
            "Initial node exposures",
            Call("drawing.distributions:initial_exposures"),
            [NODE_EXPOSURES],
            setting="α = 0.05",
            paper="In news, exposures are more concentrated and their median is higher.",
            for_one_graph=True,
        ),
        Output(
            "table02_datasets",
            "Datasets, and the range of f/n over α, shape and cost",
            Call("drawing.tables:datasets"),
            [SYNTHETIC_EXPOSURES, OVERVIEW],
            paper="Its sizes and ranges stand beside ours.",
        ),
        Output(
            "table07_video_costs",
            "Costs of video categories",
            Call("drawing.tables:video_costs"),
            [VIDEO_CATEGORIES],
            paper="It gives the costs for YouTube; for any other graph, they are ours.",
            for_one_graph=True,
        ),
        Output(
            "table08_video_counts",
            "Items and channels by category",
            Call("drawing.tables:video_counts"),
            [VIDEO_CATEGORIES],
            paper="Its counts stand beside ours.",
            for_one_graph=True,
        ),
        Output(
            "table09_video_exposures",
            "Initial f/n of the video graphs",
            Call("drawing.tables:video_exposures"),
            [OVERVIEW],
            rows="kind == 'video'",
            needs=[VIDEO_CATEGORIES],
            paper="Its values stand beside ours.",
            for_one_graph=True,
        ),
        Output(
            "table10_news_counts",
            "Labelled outlets, and articles, by combination of costs",
            Call("drawing.tables:news_counts"),
            [NEWS_CATEGORIES],
            paper="Its counts stand beside ours.",
        ),
        Output(
            "table11_news_exposures",
            "Initial exposure and segregation of the news graphs",
            Call("drawing.tables:news_exposures"),
            [OVERVIEW],
            setting="α = 0.05, uniform shape, μ = 1",
            rows="kind == 'news' and max_segregation.notna()",
            needs=[NEWS_CATEGORIES],
            paper="Its values stand beside ours. Its 19.99 is 20, cut short by 150 power steps.",
        ),
    ],
    [
        Claim(
            15,
            "The NELA labels give Table 10's outlet counts",
            str(PAPER_OUTLETS)[1:-1],
            [
                Part(
                    "15a",
                    "The outlet counts are the paper's",
                    "Each of the eight counts of outlets equals the one in the paper's Table 10.",
                    quantity="difference in a count",
                    values=Call(outlet_count_errors),
                    measures=[NEWS_CATEGORIES],
                    criterion=Criterion(high=0),
                    scope=scopes.all_news,
                ),
            ],
        )
    ],
)
