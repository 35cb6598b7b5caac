"""Each edge's offer: its rewiring to the least exposed permitted target, scored by στ."""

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

SPARE = 0.9


@dataclass(frozen=True, eq=False)
class ScoredMoves:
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
        """The highest scores first; `total` is the exposure that sets the grid for ties."""
        ranks = -snapped(self.scores, total)
        kept = np.arange(len(self))
        if len(self) > count > 0:
            kept = np.flatnonzero(ranks <= np.partition(ranks, count - 1)[count - 1])
        return self[kept[np.argsort(ranks[kept], kind="stable")[:count]]]


def exposure_levels(walk: Walk) -> Floats:
    """Node exposures on the grid for ties, which is never finer than the walk's error.

    Small differences matter more as walks get longer.
    """
    fineness, largest = min(16 * walk.graph.alpha, 1), float(walk.exposure.max())
    if walk.polished:  # then each has a grid of its own size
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
    """The offers that these rising edges make; one that would not reduce exposure is left out.

    `as_target` replaces the levels for nodes in their role as new targets.
    """
    as_target = levels if as_target is None else as_target
    graph, targets = rewired.graph, rewired.lowest_targets(edges, as_target)
    return ScoredMoves(
        *score_moves(
            rewired.lists, graph.probabilities, walk.visits, levels, as_target, edges, targets
        )
    )


def with_likely_targets(moves: list[Move], rewired: RewiredGraph, walk: Walk) -> list[Move]:
    """The first move, and a guess at what the others will be by their turn.

    Without a threshold they share a target, which a limit may close: then the next lowest follow.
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
    """The largest probability in each list."""
    top, listing = np.zeros(graph.node_count), graph.degrees > 0
    top[listing] = np.maximum.reduceat(graph.probabilities, graph.offsets[:-1][listing])
    return top


class Shortlist:
    """Finds the best offers round after round, looking at few edges.

    Last round's leaders, scored anew, give a score that the best must reach. Edges that could
    not reach it even with the least exposed node as their target are skipped.
    """

    def __init__(self, rewired: RewiredGraph, walk: Walk) -> None:
        self._rewired, self._walk = rewired, walk
        self._top_probability = top_probabilities(rewired.graph)
        self._leaders = np.flatnonzero(
            walk.visits[rewired.graph.sources] >= np.quantile(walk.visits, 0.99)
        )

    def update(self, size: int) -> ScoredMoves:
        """The best `size` offers, best first, and then some that are likely to be next."""
        rewired, walk = self._rewired, self._walk
        levels = exposure_levels(walk)
        known = best_moves_of(self._leaders, rewired, walk, levels).best(2 * size, walk.total)
        # Lower than need be, so that spare leaders pass: one move can spoil many offers.
        threshold = 0.0
        if len(known) >= size:
            threshold = min(known.scores[-1], SPARE * known.scores[size - 1]) - 2 * grid_step(
                walk.total
            )
        edges = promising_edges(
            rewired.lists,
            rewired.graph.probabilities,
            self._top_probability,
            walk.visits,
            levels,
            floor := min(rewired.as_targets(levels).min(), levels.max()),
            levels.max() - floor,
            threshold,
        )
        leading = best_moves_of(edges, rewired, walk, levels).best(3 * size, walk.total)
        self._leaders = np.sort(leading.edges)
        return leading
