"""The datasets before any rewiring: their sizes, categories and exposures."""

import numpy as np
import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.quantities import Values
from gamine.replication.presets.settings import NEWS_ROLES, ROLES, VIDEO_ROLES, Settings
from gamine.replication.studies.synthetic import SYNTHETIC_EXPOSURES
from gamine.replication.study import (
    BOXES,
    Claim,
    FromDatasets,
    FromPreset,
    Inputs,
    Output,
    Part,
    Study,
)

PAPER_OUTLETS = [4, 69, 18, 1, 40, 73, 112, 24]


def _of_each_dataset(settings: Settings) -> Inputs | None:
    if not (names := settings.usable(dict.fromkeys([*settings.featured, *settings.grid_datasets]))):
        return None
    folders = {settings.paths.datasets / name: settings.degrees_of(name) for name in names}
    shared = settings.model_dump(include={"discount", "relative_to"})
    given = [name for name in names if settings.given(settings.datasets[name])]
    return Inputs({"folders": folders, "settings": shared, "given": given}, names)


FACTS = FromPreset("facts", Call("measures.facts:facts"), _of_each_dataset, key="datasets")
OVERVIEW = FromDatasets("graphs", Call("measures.graphs:overview"), ROLES)
NODE_EXPOSURES = FromDatasets(
    "node_exposures", Call("measures.graphs:exposure_distributions"), ROLES, costs=["B2", "R1"]
)
CATEGORY_EDGES = FromDatasets(
    "category_edges",
    Call("measures.categories:edges_between"),
    ["all_news", "large_video"],
    costs=["R1"],
)
VIDEO_CATEGORIES = FromDatasets(
    "video_categories",
    Call("measures.categories:video_counts"),
    VIDEO_ROLES,
    of_labels=True,
    kind="video",
)
NEWS_CATEGORIES = FromDatasets(
    "news_categories",
    Call("measures.categories:news_counts"),
    NEWS_ROLES,
    of_labels=True,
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
            caption="Bars sum the rows and columns, on logarithmic axes. White means no edge, "
            "and a bold category has a mean cost of at least 0.5. A news outlet has a "
            "factuality from 0 to 5 (fact.), and may be labelled conspiracy (consp.) or "
            "questionable (quest.).",
            paper="Harmful and benign nodes are more interwoven in news than in video.",
            for_one_graph=True,
        ),
        Output(
            "fig07_initial_exposures",
            "Initial node exposures",
            Call("drawing.distributions:initial_exposures"),
            [NODE_EXPOSURES],
            caption=f"{BOXES} An axis with powers of ten is linear below 0.01.",
            setting="α = 0.05",
            numbers=Call("drawing.numbers:quartiles"),
            paper="In news, exposures are more concentrated and their median is higher.",
            for_one_graph=True,
        ),
        Output(
            "table02_datasets",
            "Datasets, and the range of f/n over α, shape and cost",
            Call("drawing.tables:datasets"),
            [OVERVIEW],
            optional=[SYNTHETIC_EXPOSURES],
            for_one_graph=True,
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
            "Initial f/n in each setting",
            Call("drawing.tables:video_exposures"),
            [OVERVIEW],
            rows=f"role not in {NEWS_ROLES}",
            roles=VIDEO_ROLES,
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
            setting="μ = 1",
            rows=f"role in {NEWS_ROLES} and max_segregation.notna()",
            roles=NEWS_ROLES,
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
                    paper="0",
                    scope=scopes.all_news,
                    needs="real news with NELA's labels",
                ),
            ],
        )
    ],
)
