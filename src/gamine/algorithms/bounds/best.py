"""Compute the tightest of the three bounds, within a fixed amount of work."""

from dataclasses import replace

from gamine.algorithms.bounds.cutting import cutting_bound
from gamine.algorithms.bounds.floor import exposure_floors
from gamine.algorithms.bounds.stopping import stopping_bound, walks_reaching
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.algorithms.search import outcome_of
from gamine.kernels.updates import dot
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions
from gamine.threads import both

# This share of the total exposure is added, so that solver error cannot break the bound.
MARGIN = 1e-7
# Work is counted in rounds of a search, never in seconds, so that the result repeats exactly.
ROUNDS_PER_ROUND = 3  # The bound may do this many times the work of the search.
SMALL_WORK = 250_000_000  # rounds × (nodes + edges) that any graph may take: a few seconds
# Each part of the bound may do this many cuts, passes or column solves per round. Together they
# take about as long as one round of the search.
CUTS, FLOOR_PASSES, COLUMNS, STOPPING_PASSES = 2 / 3, 1 / 30, 1.6, 4


def only_bound(problem: Problem, options: SearchOptions) -> Outcome:
    """Return an outcome that has no rewirings, but holds the bound for the budget."""
    unchanged = outcome_of(RewiredGraph(problem), [Walk.of(problem).total], "budget")
    return replace(unchanged, gain_bound=gain_bound(problem, options.budget))


def gain_bound(problem: Problem, budget: int, search_rounds: int | None = None) -> float:
    """Return an upper bound on the gain of any `budget` rewirings.

    `search_rounds` is how often the search recomputed exposure, by default once for each rewiring.
    The work spent on the bound grows with that number.
    """
    walk, graph = Walk.of(problem), problem.graph
    initial, exposure, visits = walk.total, walk.exposure, walk.visits
    if min(budget, graph.edge_count) == 0 or initial <= dot(problem.walks, problem.costs):
        return 0.0
    rounds = max(
        ROUNDS_PER_ROUND * (budget if search_rounds is None else search_rounds),
        SMALL_WORK / (graph.node_count + graph.edge_count),
    )

    def least_exposure() -> float:
        """Return the higher of the unlimited-budget bound and the stopping bound on exposure."""
        node_floors, edge_floors = exposure_floors(problem, int(FLOOR_PASSES * rounds))
        reaching = walks_reaching(graph, visits, exposure, edge_floors, int(COLUMNS * rounds))
        passes = int(STOPPING_PASSES * rounds)
        stopping = stopping_bound(
            problem, budget, (exposure, visits), edge_floors, reaching, passes
        )
        return max(dot(problem.walks, node_floors), stopping)

    cutting, least = both(lambda: cutting_bound(walk, budget, int(CUTS * rounds)), least_exposure)
    return max(min(cutting, initial - least), 0) + MARGIN * initial
