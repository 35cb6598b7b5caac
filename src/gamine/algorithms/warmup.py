"""Compile the kernels into their cache once, so that parallel jobs need not each do it."""

import numpy as np

from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.kernels.sweeps import sweep_exposure, sweep_visits
from gamine.model.exposure import safe_nodes
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.options import SearchOptions


def compile_kernels() -> None:
    nodes = np.arange(12, dtype=np.int32)
    ring = (nodes[:, None] + nodes[1:]) % len(nodes)
    graph, costs = Graph.regular(ring[:, :2], 0.1), (nodes < 6).astype(float)
    scores = np.tile(np.linspace(1, 0.9, ring.shape[1]), len(nodes))
    for kind in (np.float32, np.float64):
        relevance = Relevance.from_ranked(ring, scores.astype(kind))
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
    lists = (graph.offsets, graph.targets, graph.probabilities)
    sweep_exposure(lists, costs, costs.copy(), 1)
    sweep_visits(lists, costs.copy(), costs.copy(), 1)


if __name__ == "__main__":
    compile_kernels()
