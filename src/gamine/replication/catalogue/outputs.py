"""Every figure and table: its number in the paper, its function, its data and its caption."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace

from gamine.replication.figures import (
    categories,
    comparisons,
    curves,
    demotion,
    diagrams,
    distributions,
    grid,
    people,
    sensitivity,
    synthetic,
    tables,
    timing,
    transfer,
)

USUAL = "d = 5, α = 0.05, uniform shape"


@dataclass(frozen=True)
class Output:
    name: str
    function: Callable[..., object]  # the output's file is named after it
    measures: list[str]  # those that the function takes
    title: str
    setting: str = ""
    rows: str = ""  # a pandas query for the rows that it shows, so that it names only their data
    needs: str = ""  # a further measure that must exist, as a sign that there is data to show
    optional: str = ""  # a last measure that the function takes, if the preset has it
    paper: str = ""  # what the paper found
    dataset: str = ""  # set for a copy that shows one of a preset's `own_figures` datasets

    def possible_with(self, measures: Container[str]) -> bool:
        return all(name in measures for name in filter(None, [*self.measures, self.needs]))

    def with_those_of(self, measures: Container[str]) -> "Output":
        further = [self.optional] if self.optional in measures else []
        return replace(self, measures=[*self.measures, *further], optional="")

    def on(self, dataset: str) -> "Output":
        measures = [on_dataset(name, dataset) for name in self.measures]
        # A table shows the paper's numbers only beside a dataset that has a role.
        paper = self.paper if self.is_figure else ""
        return replace(self, measures=measures, needs="", paper=paper, dataset=dataset)

    @property
    def is_figure(self) -> bool:
        return self.name.startswith("fig")

    @property
    def kind(self) -> str:
        return "Figure" if self.is_figure else "Table"

    @property
    def target(self) -> str:
        return f"{self.name}_{self.dataset}" if self.dataset else self.name

    @property
    def stem(self) -> str:
        return self.target.replace(self.name, f"{self.name}_{self.function.__name__}", 1)

    @property
    def heading(self) -> str:
        number = f"{self.kind} {int(self.name[-2:])}"
        return f"{number} on {self.dataset}" if self.dataset else number

    @property
    def caption(self) -> str:
        return f"{self.heading}. {self.title}" + (f" ({self.setting})" if self.setting else "")


def on_dataset(measure: str, dataset: str) -> str:
    return f"{measure}_on_{dataset}"


FIGURES = (
    Output(
        "fig01",
        diagrams.objectives,
        ["objectives"],
        "Equal segregation, unequal exposure",
        paper="Two rewirings with the same, least segregation can differ widely in exposure.",
    ),
    Output(
        "fig02",
        curves.quality_thresholds,
        ["quality_thresholds"],
        "Gamine under quality thresholds",
        "d = 5, α = 0.05",
        paper="q = 0.5 costs little, and q = 0.95 still halves exposure.",
    ),
    Output(
        "fig03",
        curves.baselines,
        ["baselines"],
        "Gamine and the baselines",
        "q = 0, α = 0.05, uniform shape",
        paper="Gamine beats all four baselines; BL3 and BL4 are strong, BL1 and BL2 weak.",
    ),
    Output(
        "fig04",
        comparisons.mms_on_video,
        ["mms_video"],
        "Gamine and MMS",
        f"{USUAL}, cost B1",
        paper="For q ≥ 0.9, Gamine wins on all three objectives and MMS stops early. At q = 0.5, "
        "MMS wins on segregation.",
    ),
    Output(
        "fig05",
        timing.time_per_rewiring,
        ["timing"],
        "Time per rewiring, as the mean of the first ten",
        "α = 0.05, uniform shape, cost B1",
        paper="Gamine's time grows about linearly, and that of unpruned MMS about quadratically.",
    ),
    Output(
        "fig06",
        categories.edges_between_categories,
        ["category_edges"],
        "Edges between categories",
        "d = 5",
        paper="Harmful and benign nodes are more interwoven in news than in video.",
    ),
    Output(
        "fig07",
        distributions.initial_exposures,
        ["node_exposures"],
        "Initial node exposures",
        "α = 0.05",
        paper="In news, exposures are more concentrated and their median is higher.",
    ),
    Output(
        "fig08",
        categories.categories_in_rewirings,
        ["rewired_nodes"],
        "Categories in rewirings",
        f"{USUAL}, cost R1",
        paper="At q = 0 every new target is cheaper than the old one; at q = 0.99 many are not.",
    ),
    Output(
        "fig09",
        categories.cost_classes,
        ["cost_classes"],
        "Harmful and harmless nodes in rewirings",
        f"{USUAL}, cost B1",
        paper="The stricter q, the more rewirings stay among harmful nodes, or among benign ones.",
    ),
    Output(
        "fig10",
        diagrams.hardness_gadget,
        ["gadget"],
        "The hardness proof: from vertex cover to rewiring",
        paper="This construction proves that finding the best rewirings is NP-hard.",
    ),
    Output(
        "fig11",
        diagrams.gadget_walks,
        ["gadget_walks"],
        "Walks in the hardness proof, and the share of them on a harmful node",
        paper="Every second step can reach a harmful node, with a share that falls by a factor of"
        " 3.",
    ),
    Output(
        "fig12",
        synthetic.beta_mixture,
        ["beta_draws"],
        "Graded costs of the nodes in simulated graphs",
        paper="Latently benign nodes draw from Beta(1, 10), and harmful ones from Beta(7, 1).",
    ),
    Output(
        "fig13",
        synthetic.synthetic_exposures,
        ["synthetic_exposures", "synthetic_similar_first"],
        "Node exposures in the largest simulated graphs",
        rows="nodes == nodes.max()",
        paper="The cost function hardly matters on SU graphs, and matters greatly on SH graphs. "
        "On those, the shape strongly influences exposure under the cost R.",
    ),
    Output(
        "fig14",
        distributions.in_degrees,
        ["in_degrees"],
        "In-degrees of the largest graphs",
        "d = 20",
        rows="edges == edges.groupby(kind).transform('max')",
        paper="In-degrees look exponential in news, and like a power law in video.",
    ),
    Output(
        "fig15",
        distributions.nonzero_in_degrees,
        ["in_degrees"],
        "Non-zero in-degrees",
        paper="Video graphs are about ten times as skewed as news graphs, and smaller graphs more"
        " than larger.",
    ),
    Output(
        "fig16",
        distributions.relevance_scores,
        ["relevance"],
        "Relevance of each node's top 100 candidates",
        paper="Scores are far more skewed in video than in news.",
    ),
    Output(
        "fig17",
        categories.safe_nodes,
        ["graphs"],
        "Safe nodes",
        paper="All video graphs have enough safe nodes, and about two thirds of the news graphs.",
    ),
    Output(
        "fig18",
        distributions.cost_noise,
        ["cost_noise"],
        "Change in node exposure under noisy costs",
        "d = 5, α = 0.05, cost R1",
        paper="The median change is close to zero, and the largest changes are decreases.",
    ),
    Output(
        "fig19",
        curves.out_degree,
        ["out_degree"],
        "Gamine by out-degree",
        "q = 0, uniform shape, cost B1",
        paper="The smaller d, the larger the reduction.",
    ),
    Output(
        "fig20",
        curves.absorption_and_shape,
        ["absorption"],
        "Gamine by the chance of stopping, and by shape",
        "q = 0.5, d = 5",
        paper="The smaller α, the larger the reduction; the skewed shape drops faster at first.",
    ),
    Output(
        "fig21",
        curves.cost_functions,
        ["cost_functions"],
        "Gamine by cost function",
        USUAL,
        paper="B1 is the easiest and R2 the hardest; B2 and R1 are about equal.",
    ),
    Output(
        "fig22",
        timing.precomputation_time,
        ["timing"],
        "Time for precomputation, before the first rewiring",
        "α = 0.05, uniform shape, cost B1",
        paper="Gamine's precomputation grows about linearly, and that of MMS unpredictably.",
    ),
    Output(
        "fig23",
        timing.time_by_quality,
        ["timing_by_quality"],
        "Gamine's time by quality threshold",
        "α = 0.05, uniform shape, cost B1",
        paper="The larger q, the faster Gamine, most of all for a large d.",
    ),
    Output(
        "fig24",
        synthetic.gain_and_estimate,
        ["heuristic"],
        "Gain Δ and its estimate στ, for the 100 best rewirings of each round",
        "α = 0.05, β = 0.7, uniform shape, binary cost",
        paper="The gain and its estimate are almost perfectly correlated.",
    ),
    Output(
        "fig25",
        synthetic.correlations,
        ["heuristic"],
        "Correlation of the gain Δ and its estimate στ, over all rewirings with Δ > 0",
        "α = 0.05, β = 0.7, uniform shape, binary cost",
        paper="Both correlations are close to 1 in every round, and closer on larger graphs.",
    ),
    Output(
        "fig26",
        curves.gamine_on_news,
        ["news"],
        "Gamine on news",
        USUAL,
        paper="Gamine removes at best about 30% of the exposure, and q hardly matters.",
    ),
    Output(
        "fig27",
        comparisons.mms_on_news,
        ["mms_news"],
        "Gamine and MMS on news",
        f"{USUAL}, cost B1",
        paper="Gamine wins on exposure, and MMS by far on segregation.",
    ),
    Output(
        "fig28",
        distributions.in_degree_sums,
        ["in_degree_sums"],
        "In-degree sums of rewired edges",
        f"{USUAL}, cost B1",
        paper="Rewired edges have a higher median in-degree sum than all edges.",
    ),
    Output(
        "fig29",
        comparisons.beyond_greedy,
        ["beyond_greedy"],
        "Gamine, its refinement, and a bound on any plan",
        USUAL,
    ),
)

# These are not in the paper. A preset makes each only if it configures the measure behind it.
FURTHER_FIGURES = (
    Output(
        "fig30",
        sensitivity.by_als,
        ["by_als"],
        "Gamine by ALS setting",
        f"q = 0.95, {USUAL}, cost B1",
    ),
    Output(
        "fig31",
        sensitivity.by_harm,
        ["by_harm"],
        "The paper's claims by the share of harmful nodes",
    ),
    Output(
        "fig32",
        sensitivity.by_size,
        ["by_size"],
        "The paper's claims on news, by the size of the graph",
        USUAL,
    ),
    Output("fig33", grid.grid_effects, ["grid"], "The effect of each parameter, over all settings"),
    Output(
        "fig34",
        transfer.plan_survival,
        ["transfer"],
        "Does a plan survive on another graph?",
        "q = 0, α = 0.05, cost B1",
    ),
    Output(
        "fig35",
        demotion.demotion,
        ["demotion_by_alpha", "demotion"],
        "One penalty for each item, against simpler rules and against plans",
        "d = 5, uniform shape, cost B1, all labels known; plans at q = 0.95",
    ),
    Output(
        "fig36",
        people.people,
        ["people_predictions", "people_plans", "people_candidates"],
        "The model against held-out walks",
        "topics stand in for harm; replay assumes that a rewired link keeps its clicks",
    ),
    Output(
        "fig37",
        timing.time_by_size,
        ["timing_by_size"],
        "Time per round on one family of simulated graphs",
        f"q = 0.99, {USUAL}",
    ),
    Output(
        "fig38",
        demotion.demotion_in_doubt,
        ["demotion_half", "demotion_fifth"],
        "One penalty for each item, when labels are missing or the penalties are old",
        f"{USUAL}, cost B1",
        optional="demotion_old",
    ),
)

TABLES = (
    Output(
        "table02",
        tables.datasets,
        ["synthetic_exposures", "graphs"],
        "Datasets, and the range of f/n over α, shape and cost",
        paper="Its sizes and ranges stand beside ours.",
    ),
    Output(
        "table06",
        tables.synthetic_parameters,
        ["synthetic_exposures", "beta_draws"],
        "Parameters of the synthetic graphs",
        paper="The same parameters, with 100 to 100,000 nodes.",
    ),
    Output(
        "table07",
        tables.video_costs,
        ["video_categories"],
        "Costs of video categories",
        paper="It gives the costs for YouTube; for any other graph, they are ours.",
    ),
    Output(
        "table08",
        tables.video_counts,
        ["video_categories"],
        "Items and channels by category",
        paper="Its counts stand beside ours.",
    ),
    Output(
        "table09",
        tables.video_exposures,
        ["graphs"],
        "Initial f/n of the video graphs",
        rows="kind == 'video'",
        needs="video_categories",
        paper="Its values stand beside ours.",
    ),
    Output(
        "table10",
        tables.news_counts,
        ["news_categories"],
        "Labelled outlets, and articles, by combination of costs",
        paper="Its counts stand beside ours.",
    ),
    Output(
        "table11",
        tables.news_exposures,
        ["graphs"],
        "Initial exposure and segregation of the news graphs",
        "α = 0.05, uniform shape, μ = 1",
        rows="kind == 'news' and max_segregation.notna()",
        needs="news_categories",
        paper="Its values stand beside ours. Its 19.99 is 20, cut short by 150 power steps.",
    ),
)

OUTPUTS = (*FIGURES, *FURTHER_FIGURES, *TABLES)

# Those that make sense for a single video graph, for a preset's `own_figures`.
FOR_ONE_GRAPH = {
    *(f"fig{number:02}" for number in (*range(2, 10), *range(14, 22), 23, 28, 29)),
    *("table07", "table08", "table09"),
}
