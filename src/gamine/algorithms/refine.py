"""Local search from Gamine's answer, within the same budget and quality threshold."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gamine.algorithms.clusters import cheap_clusters
from gamine.algorithms.draft import Draft, Move, in_legal_order
from gamine.algorithms.greedy import Chooser, Gamine
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.search import Progress, redirect, silent
from gamine.kernels.ndcg import ROUNDING
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options import Options

OVERSHOOTS = (1.0, 0.5, 1.4)  # extra rewirings, as shares of the budget
ROUNDS = 4  # at most, for each of them
PASSES, CLUSTERS = 2, 12
TRIALS = len(OVERSHOOTS) * (ROUNDS + 1) + PASSES * (CLUSTERS + 2)  # at most
LEAST_IMPROVEMENT = 1e-6  # of the exposure; more than the solver's error
RECHECKED_LOSSES = 12  # before each undoing

Changes = dict[int, int]  # new targets by edge


def refined_gamine(problem: Problem, options: Options) -> Outcome:
    return refine(problem, options, Gamine.solve(problem, options), silent)


def refine(problem: Problem, options: Options, greedy: Outcome, progress: Progress) -> Outcome:
    """Go past the budget, undo the least useful changes, and keep the best result seen.

    There are three ways past it: more greedy steps, the union of two solutions, and closing a
    cheap cluster. Each overshoot starts from Gamine's answer, since they settle differently.
    """
    if greedy.stop_reason == "until":
        options = replace(options, budget=len(greedy.edges))
    state, best = _State(problem, options), None
    state.go_to(dict(zip(greedy.edges.tolist(), greedy.new_targets.tolist(), strict=True)))
    first = kept = dict(state.changes)
    lowest = greedy.final_exposure

    def trial(share: float) -> None:
        nonlocal best, kept, lowest
        state.extend(max(round(share * len(first)), 2))
        if state.shrink(options.budget) and state.walk.total < lowest * (1 - LEAST_IMPROVEMENT):
            ordered = in_legal_order(problem, [Move(*item) for item in state.changes.items()])
            if ordered:
                best, kept, lowest = ordered, dict(state.changes), state.walk.total
        progress()

    for share in OVERSHOOTS:
        rival = kept
        state.go_to(first)
        for _ in range(ROUNDS):
            before = state.walk.total
            trial(share)
            if state.walk.total >= before * (1 - LEAST_IMPROVEMENT):
                break
        state.adopt(rival)
        trial(0.1)
    for _ in range(PASSES):
        state.go_to(kept)
        clusters = [(cluster, 0.1) for cluster in cheap_clusters(state.walk, CLUSTERS)]
        for cluster, share in [*clusters, ([], 1.0), ([], 0.3)]:
            state.go_to(kept)
            state.close(cluster)
            trial(share)
    if best is None:
        return greedy
    search = Gamine(problem, options)
    for place, move in enumerate(best.moves):
        search.take(move, best.moves[place + 1 : place + 33])
    return search.run()  # spends what is left of the budget


class _State:
    """A set of changed edges. An edge that changes twice still counts once."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.changes: Changes = {}
        self.walk = Walk.of(problem)
        self._draft = Draft(problem)
        self._chooser = Chooser(self._draft, self.walk, options.recheck)
        self._original = problem.graph.targets
        quality = self._draft.quality
        self._floor = np.minimum(quality.ndcg, problem.quality) - ROUNDING if quality else None

    def go_to(self, changes: Changes) -> None:
        moves = [self._undoing(edge) for edge in self.changes if edge not in changes]
        moves += [Move(*item) for item in changes.items() if self.changes.get(item[0]) != item[1]]
        for place, move in enumerate(moves):
            self._make(move, moves[place + 1 : place + 33])

    def adopt(self, changes: Changes) -> None:
        """Add another solution's changes to the lists that this one leaves alone."""
        sources = self._draft.graph.sources
        busy = set(sources[list(self.changes)])
        moves = [Move(*item) for item in changes.items() if sources[item[0]] not in busy]
        for place, move in enumerate(moves):
            if self._draft.allowance is None or self._draft.allowance.allows(*move):
                self._make(move, moves[place + 1 : place + 33])

    def close(self, cluster: list[int]) -> None:
        """Turn the edges that leave the cluster into it, as far as quality permits."""
        graph = self._draft.graph
        members = sorted(cluster, key=lambda node: self.walk.exposure[node])
        edges = [e for node in cluster for e in range(graph.offsets[node], graph.offsets[node + 1])]
        for edge in sorted(edges, key=lambda edge: -self.walk.exposure[graph.targets[edge]]):
            options = [Move(edge, member) for member in members]
            if graph.targets[edge] not in cluster and (
                move := next(filter(self._draft.permits, options), None)
            ):
                self._make(move, options)

    def extend(self, steps: int) -> None:
        for _ in range(steps):
            if not (moves := self._chooser.ranked_moves()):
                return
            self._make(moves[0], moves[1:])

    def shrink(self, budget: int) -> bool:
        """Undo changes until the budget holds; False if quality forbids it."""
        losses = self._losses(list(self.changes))
        while len(self.changes) > budget:
            losses |= self._losses(sorted(losses, key=losses.__getitem__)[:RECHECKED_LOSSES])
            moves = [self._undoing(edge) for edge in sorted(losses, key=losses.__getitem__)]
            if not (move := next(filter(self._may_undo, moves), None)):
                return False
            self._make(move, moves[:16])
            del losses[move.edge]
        return True

    def _losses(self, edges: list[int]) -> dict[int, float]:
        gains = self.walk.gains(np.array(edges, dtype=np.int64), self._original[edges])
        return dict(zip(edges, (-gains).tolist(), strict=True))

    def _undoing(self, edge: int) -> Move:
        return Move(edge, int(self._original[edge]))

    def _may_undo(self, move: Move) -> bool:
        graph, quality = self._draft.graph, self._draft.quality
        source = graph.sources[move.edge]
        if move.target in graph.targets[graph.edges_of(source)]:
            return False
        if quality is None or self._floor is None:
            return True
        self._draft.set_target(move)
        holds = bool(quality.ndcg[source] >= self._floor[source])
        self._draft.set_target(Move(move.edge, self.changes[move.edge]))
        return holds

    def _make(self, move: Move, upcoming: Sequence[Move]) -> None:
        redirect(self.walk, move, upcoming)
        self._draft.set_target(move)
        allowance = self._draft.allowance
        if allowance and move.edge in self.changes:
            allowance.count(move.edge, self.changes[move.edge], -1)
        self.changes[move.edge] = move.target
        if move.target == self._original[move.edge]:
            del self.changes[move.edge]
        elif allowance:
            allowance.count(*move)
