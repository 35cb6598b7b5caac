"""Measurements on the synthetic graphs."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from gamine.algorithms.exhaustive import Naive, score_all
from gamine.arrays import Floats
from gamine.model.exposure import node_exposures
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions
from gamine.replication.datasets.synthetic.random_graphs import (
    BENIGN_BETA,
    DEGREE,
    HARMFUL_BETA,
    Synthetic,
    load_synthetic,
    most_similar_first,
)
from gamine.replication.measures.saved import Keys, quantiles

DRAWS, ROUNDS, KEPT_CANDIDATES = 50_000, 10, 100


def beta_draws(seed: int) -> Iterator[pd.DataFrame]:
    """Yield samples of the real-valued costs of benign and of harmful synthetic nodes."""
    rng = np.random.default_rng(seed)
    for nodes, (a, b) in (("benign", BENIGN_BETA), ("harmful", HARMFUL_BETA)):
        keys = {"dataset": f"Beta({a}, {b})", "simulated": True, "nodes": nodes}
        yield pd.DataFrame(keys | {"cost": rng.beta(a, b, DRAWS)})


def exposures(files: list[Path]) -> Iterator[pd.DataFrame]:
    """Yield the quantiles of node exposure in every graph, beside their mean f/n."""
    for file in files:
        for configuration, graph, costs in load_synthetic(file):
            yield _exposure_quantiles(configuration, graph, costs)


def exposures_with_similar_first(files: list[Path]) -> Iterator[pd.DataFrame]:
    """Yield the same quantiles for SH graphs whose nodes list their most similar target first.

    The order matters only under the skewed shape, and only under the real-valued cost.
    """
    for file in files:
        for configuration, graph, costs in load_synthetic(file):
            if (configuration.model, configuration.shape, configuration.cost) == (
                "SH",
                "skewed",
                "R",
            ):
                lists = most_similar_first(graph.targets.reshape(-1, DEGREE), costs)
                reordered = Graph.regular(lists, configuration.alpha, configuration.shape)
                yield _exposure_quantiles(configuration, reordered, costs)


def _exposure_quantiles(configuration: Synthetic, graph: Graph, costs: Floats) -> pd.DataFrame:
    values = node_exposures(graph, costs)
    columns = {"d": DEGREE, "edges": graph.edge_count, "mean": values.mean()}
    return pd.DataFrame(_keys(configuration) | columns | {"value": quantiles(values)})


def heuristic(files: list[Path]) -> Iterator[pd.DataFrame]:
    """Yield the exact gain Δ beside its estimate στ, for the first rounds of naive greedy.

    The rows are each round's best candidates. The correlations cover all candidates that reduce
    exposure; including the others could only make the correlations look better.
    """
    for file in files:
        for configuration, graph, costs in load_synthetic(file):
            model, nodes = configuration.model, configuration.nodes
            if configuration != Synthetic(model, nodes, 0.05, "uniform", 0.7, "B"):
                continue
            search = Naive(Problem(graph, costs), SearchOptions("naive"))
            for number in range(1, ROUNDS + 1):
                yield _compare(search).assign(round=number, **_keys(configuration))
                search.step()


def _compare(search: Naive) -> pd.DataFrame:
    """Return the best rewirings of the current round, with the correlations of Δ and στ."""
    scored = [(s.estimates, s.gains) for s in score_all(search.rewired, *search.products())]
    estimates, gains = map(np.concatenate, zip(*scored, strict=True))
    useful = gains > 1e-9 * gains.max()
    estimates, gains = estimates[useful], gains[useful]
    row_count = min(KEPT_CANDIDATES, len(gains))
    leading = np.flatnonzero(gains >= np.partition(gains, -row_count)[-row_count])
    best = leading[np.argsort(-gains[leading], kind="stable")[:row_count]]
    return pd.DataFrame({"estimate": estimates[best], "gain": gains[best]}).assign(
        pearson=np.corrcoef(estimates, gains)[0, 1],
        spearman=spearmanr(estimates, gains).statistic,
    )


def _keys(configuration: Synthetic) -> Keys:
    name = f"{configuration.model}-{configuration.nodes}"
    return {"dataset": name, "simulated": True} | vars(configuration)
