"""The paper's baselines BL1 to BL4 (Section 6.1.2), its simple strategy, and our `busiest-link`.

All but BL1 consider only rewirings to a less exposed target, that is, with τ > 0. docs/method.md
defines σ, τ and Δ.
"""

import heapq
from abc import abstractmethod

import numpy as np

from gamine.algorithms.best_moves import (
    ScoredMoves,
    best_moves_of,
    exposure_levels,
    with_likely_targets,
)
from gamine.algorithms.rewired_graph import Move, RewiredGraph, as_arrays, in_legal_order
from gamine.algorithms.search import Search, WalkingSearch
from gamine.algorithms.ties import snapped
from gamine.arrays import Floats, Indices
from gamine.kernels.scans import NO_TARGET
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions

MOST_DRAWS = 500  # After this many forbidden draws, BL1 drops the edges that have no move.


class RandomRewiring(Search):
    """BL1: draw a rewiring at random, with every permitted one equally likely."""

    exhausted = "no_permitted_rewiring"

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        self._rng = np.random.default_rng(options.seed)

    def step(self) -> bool:
        rewired, graph = self.rewired, self.rewired.graph
        if rewired.quality:
            choices = rewired.quality.reach
        else:
            others = np.bincount(
                graph.sources[graph.sources != graph.targets], minlength=graph.node_count
            )
            choices = np.where(others < graph.node_count - 1, graph.node_count, 0)[graph.sources]
        while choices.any():
            if move := self._draw(np.cumsum(choices, dtype=np.int64)):
                rewired.apply(move)
                return True
            # No draw was permitted, perhaps because of the limits. Stop drawing the edges that have
            # no permitted target.
            targets = rewired.lowest_targets(
                np.arange(graph.edge_count), np.zeros(graph.node_count)
            )
            choices = np.where(targets == NO_TARGET, 0, choices)
        return False

    def _draw(self, ends: Indices) -> Move | None:
        """Draw moves until one is permitted, or return None after `MOST_DRAWS` draws.

        `ends` is the cumulative sum of how many targets each edge might get, so one random number
        below its last entry picks both an edge and a target.
        """
        rewired = self.rewired
        for _ in range(MOST_DRAWS):
            draw = self._rng.integers(ends[-1])
            edge = int(np.searchsorted(ends, draw, side="right"))
            target = ends[edge] - 1 - draw
            if rewired.quality:
                source = rewired.graph.sources[edge]
                target = rewired.quality.relevance.candidates_of(source)[target]
            if rewired.permits(move := Move(edge, int(target))):
                return move
        return None


class TwoCriteria(WalkingSearch):
    """A baseline that ranks edges by two criteria, and rewires the first that has a useful move."""

    precise = True  # Any τ above 0 makes an edge eligible, so solver error must not look like one.

    @abstractmethod
    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        """Return two values to maximise for each edge. The second only breaks ties in the first.

        An edge whose first value is -∞ is skipped.
        """

    def last_step(self) -> bool:
        return False  # After polishing, BL2 and BL3 would spend the budget on the tiniest τ.

    def step(self) -> bool:
        graph, walk, levels = self.rewired.graph, self.walk, exposure_levels(self.walk)
        visits = snapped(walk.visits, float(walk.visits.max()))
        first, second = self.criteria(visits[graph.sources], levels[graph.targets])
        if self.rewired.limit_tracker:
            first[self.rewired.limit_tracker.frozen] = -np.inf
        # Usually one of the leading edges has a useful move, so the others need not be scanned.
        for count in (100, 10_000, graph.edge_count):
            if not (count := min(count, graph.edge_count)):
                break
            leading = np.flatnonzero(first >= np.partition(first, -count)[-count])
            leading = leading[first[leading] > -np.inf]
            scored = best_moves_of(leading, self.rewired, walk, levels)
            if len(scored) and walk.total > 0:
                order = np.lexsort((-second[scored.edges], -first[scored.edges]))
                move, *upcoming = with_likely_targets(
                    scored[order[:16]].moves(), self.rewired, walk
                )
                self.take(move, upcoming)
                return True
        return False


class MostExposedTarget(TwoCriteria):
    """BL2: take the most exposed node off the list of its most visited source."""

    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        return target_exposure, source_visits


class MostVisitedSource(TwoCriteria):
    """BL3: take the most exposed node off the list of the most visited node."""

    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        return source_visits, target_exposure


class BusiestLink(TwoCriteria):
    """Redirect the link that carries the most harm: its traffic, times its target's own cost."""

    exhausted = "no_link_to_harm"

    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        graph = self.rewired.graph
        harm = source_visits * graph.probabilities * self.problem.costs[graph.targets]
        return np.where(harm > 0, harm, -np.inf), np.zeros(graph.edge_count)


class LargestInDegrees(TwoCriteria):
    """The paper's simple strategy: redirect an edge between costly nodes of large in-degree."""

    exhausted = "no_link_within_harm"

    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        graph, costs = self.rewired.graph, self.problem.costs
        sources, targets, in_degrees = graph.sources, graph.targets, graph.in_degrees()
        scores = costs[sources] * costs[targets] * (in_degrees[sources] + in_degrees[targets])
        return np.where(scores > 0, scores, -np.inf), np.zeros(graph.edge_count)


class OneShot(Search):
    """BL4: choose all moves at once, by their στ on the original graph.

    Each edge moves at most once. The moves are applied by falling initial Δ, as far as quality
    allows.
    """

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        walk = Walk.of(problem)
        chosen = _best_compatible(RewiredGraph(problem), walk, options.budget)
        gains = snapped(walk.gains(*as_arrays(chosen)), walk.total)
        order = np.argsort(-gains, kind="stable")
        ordered = in_legal_order(problem, [chosen[place] for place in order])
        self._moves = iter(ordered.moves if ordered else chosen)

    def step(self) -> bool:
        if move := next(self._moves, None):
            self.rewired.apply(move)
        return move is not None


def _best_compatible(rewired: RewiredGraph, walk: Walk, budget: int) -> list[Move]:
    """Return the moves of largest initial στ that are permitted together, at most one per edge.

    If an earlier choice rules out an edge's best move, the edge competes again with its next best.
    """
    levels = exposure_levels(walk)

    def entries(scored: ScoredMoves) -> list[tuple[float, Move]]:
        """Return heap entries for these moves, such that the best move is the smallest entry."""
        return list(
            zip((-snapped(scored.scores, walk.total)).tolist(), scored.moves(), strict=True)
        )

    scored = best_moves_of(np.arange(rewired.graph.edge_count), rewired, walk, levels)
    scored = scored.best(len(scored), walk.total)
    heap: list[tuple[float, Move]] = []
    for first in range(0, len(scored), 1024):
        for entry in entries(scored[first : first + 1024]):
            heapq.heappush(heap, entry)
        following = entries(scored[first + 1024 : first + 1025])
        while heap and (not following or heap[0] < following[0]):
            if len(rewired.moves) == budget:
                return rewired.moves
            _, move = heapq.heappop(heap)
            if rewired.permits(move):
                rewired.apply(move)
                continue
            if rewired.limit_tracker and rewired.limit_tracker.frozen[move.edge]:
                continue
            # Rule out the list's original targets: a move to one of them had no initial στ.
            values, original = levels.copy(), rewired.problem.graph
            values[original.targets[original.edges_of(original.sources[move.edge])]] = levels.max()
            for entry in entries(
                best_moves_of(np.array([move.edge]), rewired, walk, levels, values)
            ):
                heapq.heappush(heap, entry)
    return rewired.moves
