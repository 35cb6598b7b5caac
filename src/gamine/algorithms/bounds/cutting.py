"""The cutting bound.

Cutting an edge, so that walks end there, gains at least as much as rewiring it, and the gain g of
cutting a set is monotone and submodular. So for every set S, no r rewirings gain more than g(S)
plus the r largest values of y_i·p·x_j in the graph with S cut.
"""

import numpy as np

from gamine.algorithms.best_moves import top_probabilities
from gamine.arrays import Floats, Indices
from gamine.kernels.scans import promising_edges
from gamine.kernels.updates import CUT
from gamine.model.walk import Walk

MOST_CUTS = 500
# Cutting stops once the cuts' own gain is this close to the bound, as a share of the first total
# exposure.
SETTLED = 1e-7


def cutting_bound(walk: Walk, budget: int, cuts: int) -> float:
    """Return the least cutting bound along a greedy run of at most `cuts` cuts.

    The cuts are made in `walk` itself, so the caller cannot use that walk afterwards.
    """
    graph, initial, bound = walk.graph, walk.total, walk.total
    lists, top_probability = (graph.offsets, graph.sources, graph.targets), top_probabilities(graph)
    leaders = np.arange(0)
    for _ in range(min(2 * budget, MOST_CUTS, cuts)):
        leader_values = np.sort(_cut_values(walk, leaders))
        # The best `budget` edges are worth at least leader_values[-budget] each. Halving that value
        # lets more edges pass, to serve as the leaders of the next round.
        threshold = leader_values[-budget] / 2 if len(leader_values) >= budget else 0.0
        edges = promising_edges(
            lists,
            walk.graph.probabilities,
            top_probability,
            walk.visits,
            walk.exposure,
            0.0,
            walk.exposure.max(),
            threshold,
        )
        values = _cut_values(walk, edges)
        order = np.argsort(-values, kind="stable")
        bound = min(bound, initial - walk.total + float(values[order[:budget]].sum()))
        if len(edges) == 0 or initial - walk.total >= bound - SETTLED * initial:
            break
        leaders = edges[order[: 2 * budget]]
        upcoming = edges[order[:32]]
        walk.expect(upcoming, np.full(len(upcoming), CUT, dtype=np.int32))
        walk.redirect(int(upcoming[0]), CUT)
    return bound


def _cut_values(walk: Walk, edges: Indices) -> Floats:
    """Return y_i·p·x_j for each edge (i, j): an upper bound on the gain of cutting it."""
    graph = walk.graph
    visits, exposure = walk.visits[graph.sources[edges]], walk.exposure[graph.targets[edges]]
    return visits * graph.probabilities[edges] * exposure
