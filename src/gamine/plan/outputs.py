"""Every figure and table: its number in the paper, its function, its data and its caption."""

from collections.abc import Container
from dataclasses import dataclass

from gamine.figures import (
    categories,
    comparisons,
    curves,
    diagrams,
    distributions,
    synthetic,
    tables,
    timing,
)
from gamine.figures.selection import Maker

USUAL = "d = 5, α = 0.05, uniform shape"


@dataclass(frozen=True)
class Output:
    name: str  # the short target
    function: Maker  # its name is the file's too
    measures: str  # the result tables that the function takes, separated by spaces
    title: str
    setting: str = ""
    needs: str = ""  # a measure that shows whether there is data of the kind that it selects

    def possible_with(self, measures: Container[str]) -> bool:
        return all(name in measures for name in f"{self.measures} {self.needs}".split())

    @property
    def is_figure(self) -> bool:
        return self.name.startswith("fig")

    @property
    def stem(self) -> str:
        return f"{self.name}_{self.function.__name__}"

    @property
    def caption(self) -> str:
        heading = f"{'Figure' if self.is_figure else 'Table'} {int(self.name[-2:])}"
        return f"{heading}. {self.title}" + f" ({self.setting})" * bool(self.setting)


FIGURES = (
    Output("fig01", diagrams.objectives, "objectives", "Equal segregation, unequal exposure"),
    Output(
        "fig02",
        curves.quality_thresholds,
        "quality_thresholds",
        "Gamine under quality thresholds",
        "d = 5, α = 0.05",
    ),
    Output(
        "fig03",
        curves.baselines,
        "baselines",
        "Gamine and the baselines",
        "q = 0, α = 0.05, uniform shape, cost B1",
    ),
    Output(
        "fig04",
        comparisons.mms_on_video,
        "mms_video",
        "Gamine and MMS on video",
        f"{USUAL}, cost B1",
    ),
    Output(
        "fig05",
        timing.time_per_rewiring,
        "timing",
        "Time per rewiring, over the first ten",
        "α = 0.05, uniform shape, cost B1",
    ),
    Output(
        "fig06",
        categories.edges_between_categories,
        "category_edges",
        "Edges between categories",
        "d = 5",
    ),
    Output(
        "fig07",
        distributions.initial_exposures,
        "node_exposures",
        "Initial node exposures",
        "α = 0.05",
    ),
    Output(
        "fig08",
        categories.categories_in_rewirings,
        "rewired_nodes",
        "Categories in rewirings",
        f"{USUAL}, cost R1",
    ),
    Output(
        "fig09",
        categories.cost_classes,
        "cost_classes",
        "Costs of the nodes in rewirings",
        f"{USUAL}, cost B1",
    ),
    Output("fig10", diagrams.hardness_gadget, "gadget", "The reduction from vertex cover"),
    Output(
        "fig11",
        diagrams.gadget_walks,
        "gadget_walks",
        "Walks in the reduction, and the share of them on a harmful node",
    ),
    Output("fig12", synthetic.beta_mixture, "beta_draws", "Real-valued costs of synthetic nodes"),
    Output(
        "fig13",
        synthetic.synthetic_exposures,
        "synthetic_exposures",
        "Node exposures in the largest synthetic graphs",
    ),
    Output(
        "fig14",
        distributions.in_degrees,
        "in_degrees",
        "In-degrees of the largest graphs",
        "d = 20",
    ),
    Output("fig15", distributions.nonzero_in_degrees, "in_degrees", "Non-zero in-degrees"),
    Output(
        "fig16",
        distributions.relevance_scores,
        "relevance",
        "Relevance of each node's top 100 candidates",
    ),
    Output(
        "fig17",
        categories.safe_nodes,
        "graphs",
        "Safe nodes; the greedy guarantee needs at least d",
    ),
    Output(
        "fig18",
        distributions.cost_noise,
        "cost_noise",
        "Change in node exposure under noisy costs",
        "d = 5, α = 0.05, cost R1",
    ),
    Output(
        "fig19",
        curves.out_degree,
        "out_degree",
        "Gamine by out-degree",
        "q = 0, uniform shape, cost B1",
    ),
    Output(
        "fig20",
        curves.absorption_and_shape,
        "absorption",
        "Gamine by absorption probability and shape",
        "q = 0.5, d = 5",
    ),
    Output("fig21", curves.cost_functions, "cost_functions", "Gamine by cost function", USUAL),
    Output(
        "fig22",
        timing.precomputation_time,
        "timing",
        "Time for precomputation",
        "α = 0.05, uniform shape, cost B1",
    ),
    Output(
        "fig23",
        timing.time_by_quality,
        "timing_by_quality",
        "Gamine's time by quality threshold",
        "α = 0.05, uniform shape, cost B1",
    ),
    Output(
        "fig24",
        synthetic.gain_and_estimate,
        "heuristic",
        "Δ against στ for the 100 best rewirings",
        "α = 0.05, β = 0.7, uniform shape, binary cost",
    ),
    Output(
        "fig25",
        synthetic.correlations,
        "heuristic",
        "Correlation of Δ and στ over all rewirings with Δ > 0",
        "setting of Figure 24",
    ),
    Output("fig26", curves.gamine_on_news, "news", "Gamine on news", USUAL),
    Output(
        "fig27",
        comparisons.mms_on_news,
        "mms_news",
        "Gamine and MMS on news",
        f"{USUAL}, cost B1",
    ),
    Output(
        "fig28",
        distributions.in_degree_sums,
        "in_degree_sums",
        "In-degree sums of rewired edges",
        f"{USUAL}, cost B1",
    ),
    Output(
        "fig29",
        comparisons.beyond_greedy,
        "beyond_greedy",
        "Not in the paper: refinement and bound",
        USUAL,
    ),
)

TABLES = (
    Output(
        "table02",
        tables.datasets,
        "synthetic_exposures graphs",
        "Datasets, and the range of f/n over α, shape and cost",
    ),
    Output(
        "table06",
        tables.synthetic_parameters,
        "synthetic_exposures beta_draws",
        "Parameters of the synthetic graphs",
    ),
    Output("table07", tables.video_costs, "video_categories", "Costs of video categories"),
    Output("table08", tables.video_counts, "video_categories", "Videos and channels by category"),
    Output(
        "table09",
        tables.video_exposures,
        "graphs",
        "Initial f/n of the video graphs",
        needs="video_categories",
    ),
    Output(
        "table10",
        tables.news_counts,
        "news_categories",
        "Labelled outlets, and articles, by combination of costs",
    ),
    Output(
        "table11",
        tables.news_exposures,
        "graphs",
        "Initial exposure and segregation of the news graphs",
        "α = 0.05, uniform shape, μ = 1",
        needs="news_categories",
    ),
)
