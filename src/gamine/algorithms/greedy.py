"""Gamine, the paper's greedy algorithm (Algorithms 1 and 2).

Moves are ranked by the estimate στ. As the paper's text adds, the best few are then rechecked: they
get their exact gain Δ = στ/ρ. docs/method.md defines the symbols.
"""

import numpy as np

from gamine.algorithms.best_moves import ScoredMoves, Shortlist, with_likely_targets
from gamine.algorithms.rewired_graph import Move, RewiredGraph
from gamine.algorithms.search import LOOKAHEAD, WalkingSearch
from gamine.algorithms.ties import grid_step
from gamine.arrays import Floats
from gamine.kernels.rho import local_rho_floors, rho_floors
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions

DOUBTFUL = 1e-5  # A τ below this share of the largest exposure might be accumulated error.
LOCAL_SHARE = 0.01  # The local lower bound on one move's ρ may visit this share of all edges.


class Gamine(WalkingSearch):
    """The search that makes `Chooser`'s best move, again and again."""

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        self._chooser = Chooser(self.rewired, self.walk, options.recheck)

    def step(self) -> bool:
        moves = self._chooser.ranked_moves()
        if moves:
            self.take(moves[0], moves[1:])
        return bool(moves)


class Chooser:
    """Picks Gamine's next move: the best exact gain among the `recheck` moves of largest στ."""

    def __init__(self, rewired: RewiredGraph, walk: Walk, recheck: int) -> None:
        self._rewired, self._walk, self._recheck = rewired, walk, max(recheck, 1)
        self._shortlist = Shortlist(rewired, walk)

    def ranked_moves(self) -> list[Move]:
        """Return the best move, then those likely to follow it. Empty if none reduces exposure."""
        scored = self._shortlist.update(max(self._recheck, LOOKAHEAD))
        self._walk.expect(scored.edges[:LOOKAHEAD], scored.targets[:LOOKAHEAD])
        gains = self._gains(scored)
        if not gains.any():
            return []
        order = np.lexsort((np.where(gains > 0, scored.edges, 0), -gains))
        moves, walk = scored[order[:LOOKAHEAD]].moves(), self._walk
        tau = walk.exposure[walk.graph.targets[moves[0].edge]] - walk.exposure[moves[0].target]
        if not walk.fresh and tau < DOUBTFUL * walk.exposure.max():
            walk.refresh()
            return self.ranked_moves()
        return with_likely_targets(moves, self._rewired, walk)

    def _gains(self, scored: ScoredMoves) -> Floats:
        """Return the moves' exact gains, in units of the grid for ties.

        A move gets 0 if it is not among the first `recheck`, or if a lower bound on its ρ proves
        that it is not the best. Such bounds save most of the solves.
        """
        walk, graph, unit = self._walk, self._rewired.graph, grid_step(self._walk.total)
        checked, lists = scored[: self._recheck], (self._rewired.lists, graph.probabilities)
        edges, targets, sources = checked.edges, checked.targets, graph.sources[scored.edges]
        tau = walk.exposure[graph.targets[edges]] - walk.exposure[targets]
        sigma = walk.visits[graph.sources[edges]] * graph.probabilities[edges]
        estimates = sigma * tau / unit * (1 + 1e-6)
        rho_bounds = rho_floors(*lists, graph.alpha, walk.costs, walk.exposure, edges, targets)
        waiting, gains = np.arange(len(checked)), np.zeros(len(scored))
        while len(waiting):
            # Moves whose column is cached are cheap to check, and may rule the others out.
            cached = waiting[walk.has_column(sources[waiting])]
            exact = walk.gains(edges[cached], targets[cached]) / unit
            gains[cached], rho_bounds[cached] = np.maximum(np.rint(exact), 0), np.inf
            # A move whose ρ is above its limit cannot match the best gain so far.
            limits = estimates / max(gains.max() - 1, 1e-9)
            waiting = np.flatnonzero(rho_bounds <= limits)
            if len(near := waiting[limits[waiting] < 1]):
                rho_bounds[near] = self._local_floors(checked[near], limits[near])
                waiting = waiting[rho_bounds[waiting] <= limits[waiting]]
            if len(waiting):
                walk.fetch_columns(np.append(sources[waiting], sources))
        return gains

    def _local_floors(self, scored: ScoredMoves, limits: Floats) -> Floats:
        """Return lower bounds on ρ, each only as tight as needed to exceed its move's limit."""
        walk, graph = self._walk, self._rewired.graph
        walk_arrays = (self._rewired.lists, graph.probabilities, walk.walks, walk.visits)
        slacks, work = 0.7 * (1 - limits), int(LOCAL_SHARE * graph.edge_count)
        return local_rho_floors(*walk_arrays, scored.edges, scored.targets, slacks, work) - DOUBTFUL
