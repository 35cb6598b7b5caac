"""Each edge's offer: its rewiring to the least exposed permitted target, scored by στ."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gamine.algorithms.draft import Draft, Move
from gamine.algorithms.ties import grid_step, snapped
from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.scans import promising_edges, score_offers
from gamine.model.graph import Graph
from gamine.model.walk import Walk


@dataclass(frozen=True, eq=False)
class Offers:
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
    """Node exposures on the grid for ties. Differences matter more as walks get longer."""
    return snapped(walk.exposure, 16 * walk.graph.alpha * float(walk.exposure.max()))


def offers_of(
    edges: Indices, draft: Draft, walk: Walk, levels: Floats, as_target: Floats | None = None
) -> Offers:
    """The offers that these rising edges make; one that would not reduce exposure is left out.

    `as_target` replaces the levels for nodes in their role as new targets.
    """
    as_target = levels if as_target is None else as_target
    graph, targets = draft.graph, draft.lowest_targets(edges, as_target)
    return Offers(
        *score_offers(
            draft.lists, graph.probabilities, walk.visits, levels, as_target, edges, targets
        )
    )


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

    def __init__(self, draft: Draft, walk: Walk, size: int) -> None:
        self._draft, self._walk, self._size = draft, walk, size
        self._top_probability = top_probabilities(draft.graph)
        self._leaders: Indices | None = None

    def update(self) -> Offers:
        draft, walk = self._draft, self._walk
        levels = exposure_levels(walk)
        if self._leaders is None:
            busy = walk.visits >= np.quantile(walk.visits, 0.98)
            self._leaders = np.flatnonzero(busy[draft.graph.sources])
        known = offers_of(self._leaders, draft, walk, levels).best(self._size, walk.total)
        threshold = 0.0
        if len(known) == self._size:
            threshold = known.scores[-1] - 2 * grid_step(walk.total)
        edges = promising_edges(
            draft.lists,
            draft.graph.probabilities,
            self._top_probability,
            walk.visits,
            levels,
            levels.min(),
            threshold,
        )
        leading = offers_of(edges, draft, walk, levels).best(2 * self._size + 20, walk.total)
        self._leaders = np.union1d(leading.edges, self._spares(leading))
        return leading[: self._size]

    def _spares(self, leading: Offers) -> Indices:
        """Earlier leaders stay on while few edges pass, since one move can spoil many offers."""
        assert self._leaders is not None
        return self._leaders if len(leading) < 2 * self._size + 20 else leading.edges
