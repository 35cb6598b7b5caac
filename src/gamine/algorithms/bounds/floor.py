"""The unlimited-budget bound: an exposure below which no number of rewirings can go.

The code calls this bound a floor, whether it is for one node or for the targets of one edge.
"""

import numpy as np

from gamine.arrays import Floats
from gamine.kernels.bounds import least_within_reach, possible_reach, raise_floors
from gamine.model.problem import Problem

MOST_PASSES = 100
# The nDCG threshold is lowered by this much, which exceeds the rounding error that a rewiring is
# forgiven.
SLACK = 1e-9


def exposure_floors(problem: Problem, passes: int) -> tuple[Floats, Floats]:
    """Return lower bounds on the exposure of each node, and of any target that each edge may get.

    The bounds hold after any number of rewirings. Value iteration tightens them if there is a
    quality threshold and every edge has a relevance score.
    """
    graph, costs, relevance = problem.graph, problem.costs, problem.relevance
    onward = np.bincount(graph.sources, graph.probabilities, graph.node_count)
    # The least exposed node leads to nodes at least as exposed, so its x is at least c + onward·x.
    least = float((costs / (1 - onward)).min())
    floors = costs + least * onward
    quality = problem.initial_quality if problem.quality > 0 else None
    if not (quality and relevance and relevance.has_scores(graph.offsets, graph.targets).all()):
        return floors, np.full(graph.edge_count, least)
    ranked = (relevance.offsets, relevance.candidates, relevance.scores)
    needed, reach = possible_reach(graph.offsets, ranked, quality.worth, quality.least_ndcg - SLACK)
    # The kernels take each list's slots by falling discount.
    order = slice(None) if quality.heaviest_first is None else quality.heaviest_first
    lists = (graph.offsets, graph.probabilities[order], reach)
    raise_floors(lists, ranked, quality.worth, needed, costs, floors, min(passes, MOST_PASSES))
    edge_floors = np.empty(graph.edge_count)
    edge_floors[order] = least_within_reach(graph.offsets, reach, ranked, floors)
    return floors, edge_floors
