"""The paper's random graphs, SU and SH: their exposures, and how well στ estimates a gain."""

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.quantities import Values
from gamine.replication.presets.settings import Settings
from gamine.replication.study import Claim, FromPreset, Inputs, Output, Part, Study

PAPER_SYNTHETIC_GRAPHS = 288
ALL_GRAPHS = "the paper's synthetic graphs, which only a preset with all five roles judges"


def _graphs(settings: Settings, sizes: list[int]) -> Inputs:
    files = [settings.paths.synthetic(model, size) for size in sizes for model in ("SU", "SH")]
    return Inputs({"files": files}, files=files)


def _all_graphs(settings: Settings) -> Inputs:
    return _graphs(settings, sorted(set(settings.synthetic_sizes)))


def _largest_graphs(settings: Settings) -> Inputs:
    return _graphs(settings, [max(settings.synthetic_sizes)])


def _small_graphs(settings: Settings) -> Inputs:
    sizes = sorted(set(settings.synthetic_sizes))
    return _graphs(settings, [size for size in sizes if size <= 1000] or sizes[:1])


BETA_DRAWS = FromPreset(
    "beta_draws",
    Call("measures.synthetic:beta_draws"),
    lambda settings: Inputs({"seed": settings.seed}),
    needs_data=False,
)
SYNTHETIC_EXPOSURES = FromPreset(
    "synthetic_exposures", Call("measures.synthetic:exposures"), _all_graphs, needs_data=False
)
SYNTHETIC_SIMILAR_FIRST = FromPreset(
    "synthetic_similar_first",
    Call("measures.synthetic:exposures_with_similar_first"),
    _largest_graphs,
    needs_data=False,
)
HEURISTIC = FromPreset(
    "heuristic", Call("measures.synthetic:heuristic"), _small_graphs, needs_data=False
)


def correlations(heuristic: pd.DataFrame, kind: str) -> Values:
    """Return the correlation of Δ and στ in each round. `kind` is "pearson" or "spearman"."""
    return heuristic.groupby(["dataset", "round"])[kind].first()


def synthetic_extreme(exposures: pd.DataFrame, which: str) -> Values:
    """Return the "min" or "max" of f/n, if there are as many synthetic graphs as in the paper."""
    means = exposures.groupby(["dataset", "alpha", "shape", "harmful_fraction", "cost"])["mean"]
    return [means.first().agg(which)] if means.ngroups == PAPER_SYNTHETIC_GRAPHS else []


STUDY = Study(
    [
        Output(
            "fig12_beta_mixture",
            "Graded costs of the nodes in simulated graphs",
            Call("drawing.synthetic:beta_mixture"),
            [BETA_DRAWS],
            caption="Bars are histograms of the draws, and curves their kernel density estimates.",
            paper="Latently benign nodes draw from Beta(1, 10), and harmful ones from Beta(7, 1).",
        ),
        Output(
            "fig13_synthetic_exposures",
            "Node exposures in the largest simulated graphs",
            Call("drawing.synthetic:synthetic_exposures"),
            [SYNTHETIC_EXPOSURES, SYNTHETIC_SIMILAR_FIRST],
            caption="In SU, edges go to random nodes, and in SH mostly to nodes of similar "
            "cost. Cost B is binary, and cost R graded. Each shape is an upright "
            "histogram of one graph's nodes. Lists are in the order in which they were "
            "drawn, except for the black ones.",
            rows="nodes == nodes.max()",
            numbers=Call("drawing.numbers:with_quantile"),
            paper="The cost function hardly matters on SU graphs, and matters greatly on SH "
            "graphs. On those, the shape strongly influences exposure under the cost R.",
        ),
        Output(
            "fig24_gain_and_estimate",
            "Gain Δ and its estimate στ, for the 100 best rewirings of each round",
            Call("drawing.synthetic:gain_and_estimate"),
            [HEURISTIC],
            caption="A point is one possible rewiring. Δ is the exposure that it removes, and "
            "στ is the edge's traffic times the drop in its target's exposure. On the "
            "dashed line, that estimate is exact.",
            setting="β = 0.7",
            paper="The gain and its estimate are almost perfectly correlated.",
        ),
        Output(
            "fig25_correlations",
            "Correlation of the gain Δ and its estimate στ, over all rewirings with Δ > 0",
            Call("drawing.synthetic:correlations"),
            [HEURISTIC],
            caption="A graph's name gives its model and its number of nodes. The axis starts "
            "close to 1.",
            setting="β = 0.7",
            paper="Both correlations are close to 1 in every round, and closer on larger graphs.",
        ),
        Output(
            "table06_synthetic_parameters",
            "Parameters of the synthetic graphs",
            Call("drawing.tables:synthetic_parameters"),
            [SYNTHETIC_EXPOSURES, BETA_DRAWS],
            paper="The same parameters, with 100 to 100,000 nodes.",
        ),
    ],
    [
        Claim(
            11,
            "Δ and στ correlate almost perfectly",
            "close to 1 (Figure 25)",
            [
                Part(
                    "11a",
                    "Δ and στ agree by Pearson's correlation",
                    "Pearson's correlation of Δ and στ is at least 0.95 in every round.",
                    quantity="correlation",
                    values=Call(correlations, kind="pearson"),
                    measures=[HEURISTIC],
                    criterion=Criterion(low=0.95),
                    paper="almost 1",
                    scope=scopes.synthetic_graphs,
                    needs=ALL_GRAPHS,
                ),
                Part(
                    "11b",
                    "Δ and στ agree by Spearman's correlation",
                    "Spearman's correlation of Δ and στ is at least 0.95 in every round.",
                    quantity="correlation",
                    values=Call(correlations, kind="spearman"),
                    measures=[HEURISTIC],
                    criterion=Criterion(low=0.95),
                    paper="almost 1",
                    scope=scopes.synthetic_graphs,
                    needs=ALL_GRAPHS,
                ),
            ],
        ),
        Claim(
            14,
            "f/n over the synthetic graphs has the range of Table 2",
            "1.291 to 15.231",
            [
                Part(
                    "14a",
                    "The least f/n is within 10% of the paper's",
                    "The least f/n of the 288 synthetic graphs is within 10% of the paper's 1.291.",
                    quantity="least f/n",
                    values=Call(synthetic_extreme, which="min"),
                    measures=[SYNTHETIC_EXPOSURES],
                    criterion=Criterion(0.9 * 1.291, 1.1 * 1.291),
                    paper="1.291",
                    scope=scopes.synthetic_graphs,
                    needs=ALL_GRAPHS,
                ),
                Part(
                    "14b",
                    "The greatest f/n is within 10% of the paper's",
                    "The greatest f/n of the 288 synthetic graphs is within 10% of the paper's "
                    "15.231.",
                    quantity="greatest f/n",
                    values=Call(synthetic_extreme, which="max"),
                    measures=[SYNTHETIC_EXPOSURES],
                    criterion=Criterion(0.9 * 15.231, 1.1 * 15.231),
                    paper="15.231",
                    scope=scopes.synthetic_graphs,
                    needs=ALL_GRAPHS,
                ),
            ],
        ),
    ],
)
