"""Improve Gamine's plan by local search, within the same budget and quality threshold."""

from dataclasses import replace

import numpy as np

from gamine.algorithms.clusters import cheap_clusters, linked_groups
from gamine.algorithms.greedy import Chooser, Gamine
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewired_graph import Move, RewiredGraph, as_arrays, in_legal_order
from gamine.algorithms.search import Progress, redirect
from gamine.arrays import Indices
from gamine.kernels.ndcg import ROUNDING
from gamine.model.problem import Problem
from gamine.model.solve_cache import SolveCache
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions

# Attempts go this far past the budget, as shares of the size of Gamine's plan.
OVERSHOOTS = (1.0, 0.5, 1.4)
ROUNDS = 4  # the most attempts in a row with the same overshoot
PASSES, CLUSTERS, GROUPS = 2, 12, 3  # the passes, and the clusters and weak groups tried in each
MOST_ATTEMPTS = len(OVERSHOOTS) * (ROUNDS + 1) + PASSES * (CLUSTERS + GROUPS + 2)
LEAST_IMPROVEMENT = 1e-6  # a share of the exposure, large enough not to be the solver's error
MOST_FORECAST = 400  # the most changes whose undoing is compared in one `Forecast`

Changes = dict[int, int]  # new targets by edge


def refine(
    problem: Problem, options: SearchOptions, greedy: Outcome, progress: Progress
) -> Outcome:
    """Return the best plan that local search finds from `greedy`, which is Gamine's plan.

    Each attempt goes past the budget, and then undoes the least useful changes until the budget
    holds. There are three ways past the budget: more greedy moves, the union of two solutions, and
    closing a cheap cluster. Each size of overshoot starts again from Gamine's plan, since each
    leads to a different local optimum. Changes that only help together never look useless one at a
    time, so weak groups of them are also dropped whole.
    """
    if greedy.stop_reason == "until":
        options = replace(options, budget=len(greedy.edges))
    state, best = _State(problem, options, greedy), None
    greedy_changes = best_changes = dict(state.changes)
    lowest = greedy.final_exposure

    def attempt(share: float) -> None:
        """Overshoot by this share, shrink to the budget, and keep the result if it is the best."""
        nonlocal best, best_changes, lowest
        missing = max(len(greedy_changes) - len(state.changes), 0)
        state.extend(missing + max(round(share * len(greedy_changes)), 2))
        if state.shrink(options.budget) and state.walk.total < lowest * (1 - LEAST_IMPROVEMENT):
            ordered = in_legal_order(problem, [Move(*item) for item in state.changes.items()])
            if ordered:
                best, best_changes, lowest = ordered, dict(state.changes), state.walk.total
        progress(1)

    for share in OVERSHOOTS:
        rival = best_changes
        state.go_to(greedy_changes)
        for _ in range(ROUNDS):
            before = state.walk.total
            attempt(share)
            if state.walk.total >= before * (1 - LEAST_IMPROVEMENT):
                break
        state.adopt(rival)
        attempt(0.1)
    tried: set[int] = set()
    for _ in range(PASSES):
        state.go_to(best_changes)
        clusters = [(cluster, 0.1) for cluster in cheap_clusters(state.walk, CLUSTERS, tried)]
        for cluster, share in [*clusters, ([], 1.0), ([], 0.3)]:
            state.go_to(best_changes)
            state.close(cluster)
            attempt(share)
        state.go_to(best_changes)
        for weak_sources in state.weakest_groups(GROUPS):
            others = (e for e in best_changes if problem.graph.sources[e] not in weak_sources)
            state.go_to({edge: best_changes[edge] for edge in others})
            attempt(0.1)
    if best is None:
        return greedy
    search = Gamine(problem, options)
    for place, move in enumerate(best.moves):
        search.take(move, best.moves[place + 1 : place + 33])
    return search.run()  # This spends whatever is left of the budget.


class _State:
    """The local search's current solution, as a set of changed edges.

    An edge that changes twice still counts once.
    """

    def __init__(self, problem: Problem, options: SearchOptions, start: Outcome) -> None:
        self.changes: Changes = {}
        self._rewired, self._original = RewiredGraph(problem), problem.graph.targets
        quality = self._rewired.quality
        self._floor = quality.least_ndcg - ROUNDING if quality else None
        self._pending: Changes = {}  # changes that `_walk` has not been told of yet
        for move in map(Move, start.edges.tolist(), start.new_targets.tolist()):
            self._make(move)
        self._pending.clear()
        # Every attempt stays close to the starting graph, so all can reuse that graph's solves.
        solve_cache = SolveCache(start.graph, "local search")
        self._walk = Walk(start.graph, problem.costs, problem.walks, solve_cache=solve_cache)
        self._chooser = Chooser(self._rewired, self._walk, options.recheck)

    @property
    def walk(self) -> Walk:
        """The walk, updated only when it is asked for, so that changes are applied in batches."""
        if self._pending:
            self._walk.redirect_all(*as_arrays([Move(*item) for item in self._pending.items()]))
            self._pending.clear()
        return self._walk

    def go_to(self, changes: Changes) -> None:
        """Make `changes` the current solution, undoing any other changes."""
        moves = [self._undoing(edge) for edge in self.changes if edge not in changes]
        moves += [Move(*item) for item in changes.items() if self.changes.get(item[0]) != item[1]]
        for move in moves:
            self._make(move)

    def adopt(self, changes: Changes) -> None:
        """Add another solution's changes to the lists that this one leaves alone."""
        sources, limit_tracker = self._rewired.graph.sources, self._rewired.limit_tracker
        busy = set(sources[list(self.changes)])
        for edge, target in changes.items():
            if sources[edge] not in busy and (
                limit_tracker is None or limit_tracker.allows(edge, target)
            ):
                self._make(Move(edge, target))

    def close(self, cluster: list[int]) -> None:
        """Rewire the edges that leave the cluster to its members, as far as that is permitted."""
        graph, exposure = self._rewired.graph, self.walk.exposure
        members = sorted(cluster, key=lambda node: exposure[node])
        edges = [e for node in cluster for e in range(graph.offsets[node], graph.offsets[node + 1])]
        for edge in sorted(edges, key=lambda edge: -exposure[graph.targets[edge]]):
            moves = (Move(edge, member) for member in members)
            if graph.targets[edge] not in cluster and (
                move := next(filter(self._rewired.permits, moves), None)
            ):
                self._make(move)

    def weakest_groups(self, count: int) -> list[set[int]]:
        """Return the sources of the `count` groups of linked changes that gain least per change."""
        edges, targets = as_arrays([Move(*item) for item in self.changes.items()])
        losses = -self.walk.gains(edges, self._original[edges])
        sources = self._rewired.graph.sources
        groups = linked_groups(sources[edges], targets)
        groups.sort(key=lambda places: losses[places].mean())
        return [set(sources[edges[places]].tolist()) for places in groups[:count]]

    def extend(self, steps: int) -> None:
        """Make up to `steps` more greedy moves, regardless of the budget."""
        walk = self.walk
        for _ in range(steps):
            if not (moves := self._chooser.ranked_moves()):
                return
            redirect(walk, moves[0], moves[1:])
            self._make(moves[0])
            self._pending.clear()

    def shrink(self, budget: int) -> bool:
        """Undo the least useful changes until the budget holds. Return False if that gets stuck."""
        while (excess := len(self.changes) - budget) > 0:
            edges = np.array(list(self.changes), dtype=np.int64)
            if len(edges) > MOST_FORECAST:
                gains = self.walk.gains(edges, self._original[edges])
                possible = np.array([self._may_undo(self._undoing(edge)) for edge in self.changes])
                edges = edges[np.lexsort((-gains, ~possible))[:MOST_FORECAST]]
            if not self._undo_best(edges, min(excess, MOST_FORECAST // 2)):
                return False
        return True

    def _undo_best(self, edges: Indices, count: int) -> int:
        """Undo up to `count` of these changes, the least useful first, and return how many."""
        forecast, waiting = self.walk.forecast(edges, self._original[edges]), np.arange(len(edges))
        moves = [self._undoing(edge) for edge in edges.tolist()]
        for done in range(count):
            ranked = waiting[np.argsort(-forecast.gains[waiting], kind="stable")].tolist()
            if (best := next((n for n in ranked if self._may_undo(moves[n])), None)) is None:
                return done
            self._make(moves[best])
            forecast.make(best)
            waiting = waiting[waiting != best]
        return count

    def _undoing(self, edge: int) -> Move:
        """Return the move that gives this edge its original target."""
        return Move(edge, int(self._original[edge]))

    def _may_undo(self, move: Move) -> bool:
        """Return whether undoing leaves the list without duplicates, and with enough quality."""
        graph, quality = self._rewired.graph, self._rewired.quality
        source = graph.sources[move.edge]
        if move.target in graph.targets[graph.edges_of(source)]:
            return False
        if quality is None or self._floor is None:
            return True
        self._rewired.set_target(move)
        holds = bool(quality.ndcg[source] >= self._floor[source])
        self._rewired.set_target(Move(move.edge, self.changes[move.edge]))
        return holds

    def _make(self, move: Move) -> None:
        """Apply a move without checking it, and update the changes and the limits' counts."""
        self._rewired.set_target(move)
        limit_tracker = self._rewired.limit_tracker
        if limit_tracker and move.edge in self.changes:
            limit_tracker.count(move.edge, self.changes[move.edge], -1)
        self.changes[move.edge] = self._pending[move.edge] = move.target
        if move.target == self._original[move.edge]:
            del self.changes[move.edge]
        elif limit_tracker:
            limit_tracker.count(*move)
