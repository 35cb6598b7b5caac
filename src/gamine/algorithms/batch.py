"""Make many rewirings per solve: find every list's best move by στ, and make the best of those.

Each move sends an edge to a less exposed node, so together they raise no node's exposure (this is
policy iteration). Their gains can overlap, though, so a round's size grows with the plan, and a
short plan starts with Gamine's single moves. See "Batch" in docs/method.md.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from gamine.algorithms.best_moves import ScoredMoves, Shortlist, exposure_levels
from gamine.algorithms.greedy import Gamine
from gamine.algorithms.rewired_graph import Move, as_arrays
from gamine.algorithms.ties import snapped
from gamine.arrays import Floats
from gamine.model.iterated_walk import IteratedWalk
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions

GROWTH = 0.1  # a round's size, as a share of the rewirings so far
# A long plan on a large graph starts with larger rounds: this share of the budget or this share of
# the nodes, whichever is less.
OF_BUDGET, OF_NODES = 1 / 200, 1 / 20_000
STILL_GOOD = 0.9  # A move is dropped if its στ falls below this share of the round's lowest.
ROUNDS_PER_TOTAL = 8  # Where rounds only iterate, one round in this many gets an exact total.
# If exposure falls by less than this share between two exact totals, later rounds solve afresh.
LEAST_PROGRESS = 1e-5
SPARE = 4  # moves to shortlist for each one needed, since several may belong to the same list


class Batch(Gamine):
    """Gamine for large budgets. Each call of `step` makes a whole round of moves."""

    precise = True  # Exposures are compared at full accuracy wherever a round solves afresh.
    walk_kind = IteratedWalk
    walk: IteratedWalk

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        self._shortlist = Shortlist(self.rewired, self.walk)
        self._smallest = int(min(OF_BUDGET * options.budget, OF_NODES * problem.graph.node_count))
        self._rounds, self._last_exact = 0, self.walk.total

    def step(self) -> bool:
        rewired, walk, done = self.rewired, self.walk, len(self.rewired.moves)
        if (size := max(self._smallest, int(GROWTH * done))) <= 1:
            return super().step()
        for move in self._moves(self._best_of_each_list(min(size, self.options.budget - done))):
            rewired.apply(move)
        if not (moves := rewired.moves[done:]):
            return False
        walk.shift(*as_arrays(moves))
        self._rounds += 1
        spent = len(rewired.moves) == self.options.budget
        if spent or self._rounds % ROUNDS_PER_TOTAL == 0 or self.options.until is not None:
            walk.settle()
            # Once little is left to gain, approximate vectors could lead the search in circles.
            walk.may_iterate &= walk.total < (1 - LEAST_PROGRESS) * self._last_exact
            self._last_exact = walk.total
        self._totals += [*[np.nan] * (len(moves) - 1), walk.total if walk.exact else np.nan]
        return True

    def last_step(self) -> bool:
        if not self.walk.exact:
            self.walk.refresh()
            self._totals[-1] = self.walk.total
        return super().last_step()

    def _best_of_each_list(self, count: int) -> ScoredMoves:
        """Return up to `count` moves of largest στ, best first, with at most one from each list."""
        scored = self._shortlist.update(SPARE * count)
        scored = scored[np.flatnonzero(snapped(scored.scores, self.walk.total) > 0)]
        firsts = np.unique(self.rewired.graph.sources[scored.edges], return_index=True)[1]
        return scored[np.sort(firsts)[:count]]

    def _moves(self, scored: ScoredMoves) -> Iterator[Move]:
        """Yield the moves that are still worth making, given the round's earlier moves.

        The effect of each move on exposure (x) and visits (y) is estimated to first order.
        """
        graph, x, y = self.rewired.graph, exposure_levels(self.walk), self.walk.visits.copy()
        for edge, target in self._permitted(scored.moves(), x):
            source, old = graph.sources[edge], graph.targets[edge]
            flow, tau = y[source] * graph.probabilities[edge], x[old] - x[target]
            if flow * tau >= STILL_GOOD * scored.scores[-1] and self._lowers(old, target):
                x[source] -= graph.probabilities[edge] * tau
                y[old] = max(y[old] - flow, 0)
                y[target] += flow
                yield Move(edge, target)

    def _lowers(self, old: int, target: int) -> bool:
        """Return whether the new target was less exposed than the old at the start of the round.

        The guarantee that no exposure rises needs these exact values, not first-order estimates.
        """
        return bool(self.walk.exposure[target] < self.walk.exposure[old])

    def _permitted(self, moves: list[Move], levels: Floats) -> Iterator[Move]:
        """Yield the moves, swapping a target that has reached its limit for the next best one."""
        rewired, limit_tracker = self.rewired, self.rewired.limit_tracker
        if limit_tracker is None or limit_tracker.limits.per_target == np.inf:
            yield from moves  # Each list has one move in a round, so no move can forbid another.
            return
        lowest = deque([] if rewired.quality else np.argsort(levels, kind="stable").tolist())
        for move in moves:
            if not limit_tracker.closed[move.target]:
                yield move
                continue
            while lowest and limit_tracker.closed[lowest[0]]:
                lowest.popleft()
            others: Iterable[int] = lowest
            if rewired.quality:
                others = sorted(
                    rewired.permitted_targets(move.edge).tolist(), key=levels.__getitem__
                )
            yield from islice(filter(rewired.permits, (Move(move.edge, new) for new in others)), 1)
