"""Compile the kernels into their cache once, so that parallel jobs need not each do it."""

import numpy as np
import pandas as pd

from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.arrays import Nodes
from gamine.io.text_index import TextIndex
from gamine.kernels.iteration import iterate_exposure, iterate_visits
from gamine.kernels.ranking import best_of_found, first_repeat
from gamine.model.exposure import safe_nodes
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.recommender import Recommender
from gamine.model.relevance import Relevance
from gamine.options.search import SearchOptions
from gamine.scoring.candidates import top_candidates


def compile_kernels() -> None:
    """Run the algorithms on small inputs, so that Numba compiles and caches their kernels."""
    nodes = np.arange(12, dtype=np.int32)
    ring = (nodes[:, None] + nodes[1:]) % len(nodes)
    graph, costs = Graph.regular(ring[:, :2], 0.1), (nodes < 6).astype(float)
    scores = np.tile(np.linspace(1, 0.9, ring.shape[1]), len(nodes))
    for kind in (np.float32, np.float64):
        relevance = Relevance.from_ranked(ring, scores.astype(kind))
        Recommender(relevance, 2, 0.1, "uniform").serve(costs)
        for quality in (0.0, 0.5):
            problem = Problem(graph, costs, relevance, quality)
            for algorithm in SEARCHES:
                rewire(problem, SearchOptions(algorithm, budget=2))
            gain_bound(problem, 2)
    rewire(problem, SearchOptions(budget=2, refine=True))
    # Large graphs keep their vectors in single precision.
    large = Graph.regular((np.arange(10_000)[:, None] + [1, 2]) % 10_000, 0.1)
    rewire(Problem(large, np.linspace(0, 1, 10_000)), SearchOptions(budget=12))
    safe_nodes(graph, costs)
    _compile_ranking(nodes, ring)
    TextIndex(np.array(["a"], object)).find(pd.Series(["a"]))
    first_repeat(relevance.offsets, relevance.candidates)
    relevance.has_scores(graph.offsets, graph.targets)
    lists = (graph.offsets, graph.targets, graph.probabilities)
    iterate_exposure(lists, costs, costs.copy(), 1)
    iterate_visits(lists, costs.copy(), costs.copy(), 1)


def _compile_ranking(nodes: Nodes, ring: Nodes) -> None:
    """Compile the kernels that rank candidates, for scores in both precisions."""
    sources, targets = np.repeat(nodes, ring.shape[1]), ring.ravel()
    for kind in (np.float32, np.float64):
        Relevance.from_pairs(len(nodes), sources, targets, np.arange(len(targets), dtype=kind))
    vectors = np.eye(len(nodes), dtype=np.float32)
    best_of_found(vectors, vectors, nodes, ring, *top_candidates(vectors, vectors))


if __name__ == "__main__":
    compile_kernels()
