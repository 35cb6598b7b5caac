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
SETTLED = 1e-7  # stop once the cuts' own gain is within this share of f of the bound


def cutting_bound(walk: Walk, budget: int, cuts: int) -> float:
    """The least such bound along a greedy run of cuts, which are made in `walk` itself."""
    graph, initial, bound = walk.graph, walk.total, walk.total
    lists, top_probability = (graph.offsets, graph.sources, graph.targets), top_probabilities(graph)
    leaders = np.arange(0)
    for _ in range(min(2 * budget, MOST_CUTS, cuts)):
        known = np.sort(_cut_values(walk, leaders))
        # The best `budget` edges reach at least known[-budget]. Half of that lets more edges pass,
        # as leaders for the next round.
        threshold = known[-budget] / 2 if len(known) >= budget else 0.0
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
    graph = walk.graph
    visits, exposure = walk.visits[graph.sources[edges]], walk.exposure[graph.targets[edges]]
    return visits * graph.probabilities[edges] * exposure
