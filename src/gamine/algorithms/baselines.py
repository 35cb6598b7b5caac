"""BL1 to BL4 (Section 6.1.2). All but BL1 consider only rewirings that reduce exposure."""

import heapq
from abc import abstractmethod

import numpy as np

from gamine.algorithms.draft import Draft, Move, as_arrays, in_legal_order
from gamine.algorithms.offers import Offers, exposure_levels, foreseen, offers_of
from gamine.algorithms.search import Search, WalkingSearch
from gamine.algorithms.ties import snapped
from gamine.arrays import Floats, Indices
from gamine.kernels.scans import NO_TARGET
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options import Options

MOST_DRAWS = 500  # of BL1, before it looks whether there is anything to draw


class RandomRewiring(Search):
    """BL1: every permitted rewiring is equally likely."""

    exhausted = "no_permitted_rewiring"

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        self._rng = np.random.default_rng(options.seed)

    def step(self) -> bool:
        draft, graph = self.draft, self.draft.graph
        if draft.quality:
            choices = draft.quality.reach
        else:
            others = np.bincount(
                graph.sources[graph.sources != graph.targets], minlength=graph.node_count
            )
            choices = np.where(others < graph.node_count - 1, graph.node_count, 0)[graph.sources]
        while choices.any():
            if move := self._draw(np.cumsum(choices, dtype=np.int64)):
                draft.apply(move)
                return True
            # Perhaps the limits leave most edges nothing.
            targets = draft.lowest_targets(np.arange(graph.edge_count), np.zeros(graph.node_count))
            choices = np.where(targets == NO_TARGET, 0, choices)
        return False

    def _draw(self, ends: Indices) -> Move | None:
        """Edge e has the tickets up to `ends[e]`, one for each target that it might get."""
        draft = self.draft
        for _ in range(MOST_DRAWS):
            draw = self._rng.integers(ends[-1])
            edge = int(np.searchsorted(ends, draw, side="right"))
            target = ends[edge] - 1 - draw
            if draft.quality:
                target = draft.quality.relevance.candidates_of(draft.graph.sources[edge])[target]
            if draft.permits(move := Move(edge, int(target))):
                return move
        return None


class _TwoCriteria(WalkingSearch):
    precise = True  # any τ above 0 makes an edge eligible, so errors must not pass for one

    @abstractmethod
    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        """What to maximise over edges, the deciding one first."""

    def last_step(self) -> bool:
        return False  # they would spend the budget on the tiniest τ

    def step(self) -> bool:
        graph, walk, levels = self.draft.graph, self.walk, exposure_levels(self.walk)
        visits = snapped(walk.visits, float(walk.visits.max()))
        first, second = self.criteria(visits[graph.sources], levels[graph.targets])
        if self.draft.allowance:
            first[self.draft.allowance.frozen] = -np.inf
        # Most often one of the leading edges has an offer, and the others need no look.
        for count in (100, 10_000, graph.edge_count):
            if not (count := min(count, graph.edge_count)):
                break
            leading = np.flatnonzero(first >= np.partition(first, -count)[-count])
            offers = offers_of(leading, self.draft, walk, levels)
            if len(offers) and walk.total > 0:
                order = np.lexsort((-second[offers.edges], -first[offers.edges]))
                move, *upcoming = foreseen(offers[order[:16]].moves(), self.draft, walk)
                self.take(move, upcoming)
                return True
        return False


class MostExposedTarget(_TwoCriteria):
    """BL2: take the most exposed node off the list of its most visited source."""

    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        return target_exposure, source_visits


class MostVisitedSource(_TwoCriteria):
    """BL3: take the most exposed node off the list of the most visited node."""

    def criteria(self, source_visits: Floats, target_exposure: Floats) -> tuple[Floats, Floats]:
        return source_visits, target_exposure


class OneShot(Search):
    """BL4: the largest initial στ, each edge at most once, applied by falling initial Δ."""

    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        walk = Walk.of(problem)
        chosen = _best_compatible(Draft(problem), walk, options.budget)
        gains = snapped(walk.gains(*as_arrays(chosen)), walk.total)
        order = np.argsort(-gains, kind="stable")
        ordered = in_legal_order(problem, [chosen[place] for place in order])
        self._moves = iter(ordered.moves if ordered else chosen)

    def step(self) -> bool:
        if move := next(self._moves, None):
            self.draft.apply(move)
        return move is not None


def _best_compatible(draft: Draft, walk: Walk, budget: int) -> list[Move]:
    """An edge whose offer an earlier choice has spoilt comes back with its next best."""
    levels = exposure_levels(walk)

    def entries(offers: Offers) -> list[tuple[float, Move]]:
        return list(
            zip((-snapped(offers.scores, walk.total)).tolist(), offers.moves(), strict=True)
        )

    offers = offers_of(np.arange(draft.graph.edge_count), draft, walk, levels)
    offers = offers.best(len(offers), walk.total)
    heap: list[tuple[float, Move]] = []
    for first in range(0, len(offers), 1024):
        for entry in entries(offers[first : first + 1024]):
            heapq.heappush(heap, entry)
        following = entries(offers[first + 1024 : first + 1025])
        while heap and (not following or heap[0] < following[0]):
            if len(draft.moves) == budget:
                return draft.moves
            _, move = heapq.heappop(heap)
            if draft.permits(move):
                draft.apply(move)
                continue
            if draft.allowance and draft.allowance.frozen[move.edge]:
                continue
            # The list's original targets are no offers: they had no initial στ.
            values, original = levels.copy(), draft.problem.graph
            values[original.targets[original.edges_of(original.sources[move.edge])]] = levels.max()
            for entry in entries(offers_of(np.array([move.edge]), draft, walk, levels, values)):
                heapq.heappush(heap, entry)
    return draft.moves
