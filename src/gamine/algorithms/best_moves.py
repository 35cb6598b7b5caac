"""Find each edge's best move: its rewiring to the least exposed permitted target.

Moves are scored by στ, the quick estimate of their gain (see docs/method.md). `levels` always means
the result of `exposure_levels`.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gamine.algorithms.rewired_graph import Move, RewiredGraph
from gamine.algorithms.ties import RESOLUTION, grid_step, snapped
from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.scans import lowest_nodes, promising_edges, score_moves
from gamine.model.graph import Graph
from gamine.model.solver import NEGLIGIBLE
from gamine.model.walk import Walk

THRESHOLD_SHARE = 0.9  # The shortlist's threshold is at most this share of the score to beat.
RETREAT = 0.5  # If the threshold falls below this share of the last one, new leaders are sought.


@dataclass(frozen=True, eq=False)
class ScoredMoves:
    """Moves and their scores, as three arrays with one entry per move."""

    edges: Indices
    targets: Nodes
    scores: Floats  # στ, above 0

    def __len__(self) -> int:
        return len(self.edges)

    def __getitem__(self, which: Indices | slice) -> Self:
        return type(self)(self.edges[which], self.targets[which], self.scores[which])

    def moves(self) -> list[Move]:
        return list(map(Move, self.edges.tolist(), self.targets.tolist()))

    def best(self, count: int, total: float) -> Self:
        """Return the `count` best moves, best first.

        `total` is the total exposure, which sets the grid on which scores count as tied.
        """
        ranks = -snapped(self.scores, total)
        contenders = np.arange(len(self))
        if len(self) > count > 0:
            contenders = np.flatnonzero(ranks <= np.partition(ranks, count - 1)[count - 1])
        return self[contenders[np.argsort(ranks[contenders], kind="stable")[:count]]]


def exposure_levels(walk: Walk) -> Floats:
    """Return the nodes' exposures, rounded so that solver error does not break ties.

    The grid allows for the walk's error. A small alpha gets a finer grid, because small differences
    matter more on long walks.
    """
    fineness, largest = min(16 * walk.graph.alpha, 1), float(walk.exposure.max())
    if walk.polished:  # Even tiny exposures are accurate, so round each relative to its own size.
        fractions, powers = np.frexp(snapped(walk.exposure, NEGLIGIBLE / RESOLUTION * largest))
        return np.ldexp(snapped(fractions, fineness), powers)
    levels = snapped(walk.exposure, max(1, 2 * walk.error / RESOLUTION) * fineness * largest)
    return np.maximum(levels, 0, out=levels)


def best_moves_of(
    edges: Indices,
    rewired: RewiredGraph,
    walk: Walk,
    levels: Floats,
    as_target: Floats | None = None,
) -> ScoredMoves:
    """Return the best move of each of these edges, omitting edges that cannot reduce exposure.

    `edges` must be in rising order. If `as_target` is given, new targets are judged by it instead
    of by `levels`.
    """
    as_target = levels if as_target is None else as_target
    graph, targets = rewired.graph, rewired.lowest_targets(edges, as_target)
    return ScoredMoves(
        *score_moves(
            rewired.lists, graph.probabilities, walk.visits, levels, as_target, edges, targets
        )
    )


def with_likely_targets(moves: list[Move], rewired: RewiredGraph, walk: Walk) -> list[Move]:
    """Return the moves, with each after the first sent to the target that it will likely get.

    The result only guides which vectors are solved ahead of need. Without a quality threshold, most
    moves go to the same target. If a limit is about to close that target, the later moves are
    guessed to take the least exposed nodes, one each.
    """
    if (
        rewired.quality
        or not rewired.limit_tracker
        or rewired.limit_tracker.limits.per_target >= len(moves)
    ):
        return moves
    lowest = lowest_nodes(rewired.as_targets(walk.exposure), len(moves)).tolist()
    later = zip(moves[1:], lowest, strict=False)
    return [moves[0], *(move._replace(target=target) for move, target in later)]


def top_probabilities(graph: Graph) -> Floats:
    """Return the largest probability in each list, or 0 for a sink."""
    top, listing = np.zeros(graph.node_count), graph.degrees > 0
    top[listing] = np.maximum.reduceat(graph.probabilities, graph.offsets[:-1][listing])
    return top


class Shortlist:
    """Finds the best moves round after round, while scoring few edges.

    The leaders are the edges whose moves were best in the last round. Scored again, they give a
    threshold that this round's best moves must reach. An edge is skipped if it could not reach the
    threshold even with the least exposed node as its target.
    """

    def __init__(self, rewired: RewiredGraph, walk: Walk) -> None:
        self._rewired, self._walk = rewired, walk
        self._top_probability = top_probabilities(rewired.graph)
        self._leaders = np.flatnonzero(
            walk.visits[rewired.graph.sources] >= np.quantile(walk.visits, 0.99)
        )
        self._threshold = 0.0

    def update(self, size: int) -> ScoredMoves:
        """Return the best `size` moves, best first, followed by some that are likely to be next."""
        levels = exposure_levels(self._walk)
        threshold = self._threshold_from(self._leaders, levels, size)
        if threshold < (guess := RETREAT * self._threshold):
            # Last round's rewiring lowered the scores of most leading edges. Looking for new
            # ones above a guessed score is cheaper than scoring all edges.
            recruits = self._promising(levels, guess)
            threshold = max(threshold, self._threshold_from(recruits, levels, size))
        leading = self._best(self._promising(levels, threshold), levels, 3 * size)
        self._leaders, self._threshold = np.sort(leading.edges), threshold
        return leading

    def _threshold_from(self, edges: Indices, levels: Floats, size: int) -> float:
        """Return a score that at least `size` of these edges reach, or 0 if too few have a move."""
        scored = self._best(edges, levels, 2 * size)
        if len(scored) < size:
            return 0.0
        # The threshold is lower than this round needs, so that enough leaders are left for the
        # next: one rewiring can spoil the best moves of many edges.
        lowest = min(scored.scores[-1], THRESHOLD_SHARE * scored.scores[size - 1])
        return max(float(lowest) - 2 * grid_step(self._walk.total), 0.0)

    def _promising(self, levels: Floats, threshold: float) -> Indices:
        """Return the edges that could reach the threshold, given the least exposed open target."""
        return promising_edges(
            self._rewired.lists,
            self._rewired.graph.probabilities,
            self._top_probability,
            self._walk.visits,
            levels,
            floor := min(self._rewired.as_targets(levels).min(), levels.max()),
            levels.max() - floor,
            threshold,
        )

    def _best(self, edges: Indices, levels: Floats, count: int) -> ScoredMoves:
        return best_moves_of(edges, self._rewired, self._walk, levels).best(count, self._walk.total)
