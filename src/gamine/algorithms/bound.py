"""An upper bound on what any r rewirings can gain.

Cutting an edge, so that walks end there, gains at least as much as rewiring it, and the gain g of
cutting a set is monotone and submodular. So for every set S, no r rewirings gain more than g(S)
plus the r largest values of y_i·p·x_j in the graph with S cut.
"""

from dataclasses import replace

import numpy as np

from gamine.algorithms.draft import Draft
from gamine.algorithms.offers import top_probabilities
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.search import outcome_of
from gamine.arrays import Floats, Indices
from gamine.kernels.scans import promising_edges
from gamine.kernels.updates import CUT, dot
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options import Options

MOST_CUTS = 500
MARGIN = 1e-7  # of f(G): more than the solver's error, so that the result stays a bound


def only_bound(problem: Problem, options: Options) -> Outcome:
    """No rewirings, but the bound for the budget."""
    unchanged = outcome_of(Draft(problem), [Walk.of(problem).total], "budget")
    return replace(unchanged, gain_bound=gain_bound(problem, options.budget))


def gain_bound(problem: Problem, budget: int) -> float:
    """The least such bound along a greedy cutting run. It ignores the quality threshold."""
    walk = Walk.of(problem)
    graph, initial = problem.graph, walk.total
    lists, top_probability = (graph.offsets, graph.sources, graph.targets), top_probabilities(graph)
    bound = initial - dot(problem.walks, problem.costs)  # no rewiring spares a walk its first node
    leaders = np.arange(0)
    for _ in range(min(2 * budget, MOST_CUTS)):
        known = np.sort(_cut_values(walk, leaders))
        # Half of what the last leaders prove necessary, so that some spare leaders pass too.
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
        if len(edges) == 0 or initial - walk.total >= bound - MARGIN * initial:
            break
        leaders = edges[order[: 2 * budget]]
        upcoming = edges[order[:32]]
        walk.redirect(int(upcoming[0]), CUT, graph.sources[upcoming], graph.targets[upcoming])
    return bound + MARGIN * initial if budget and bound > 0 else 0.0


def _cut_values(walk: Walk, edges: Indices) -> Floats:
    graph = walk.graph
    visits, exposure = walk.visits[graph.sources[edges]], walk.exposure[graph.targets[edges]]
    return visits * graph.probabilities[edges] * exposure
