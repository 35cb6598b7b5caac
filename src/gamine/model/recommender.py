"""A recommender that ranks each source's candidates by relevance, less a penalty for each item."""

from typing import NamedTuple

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.kernels.serving import serve_lists
from gamine.model.graph import Graph, click_shares
from gamine.model.relevance import Relevance
from gamine.options.model import Shape
from gamine.threads import in_blocks

LISTS_PER_BLOCK = 20_000


class Served(NamedTuple):
    """The lists that a recommender shows under some penalties."""

    graph: Graph
    ndcg: Floats  # each list's nDCG, with slots weighted by their clicks; 1 for a sink
    penalty_shares: Floats  # the share of the penalties that each list applies, usually 1
    new_links: Mask  # marks the edges that the scores alone would not give


class Recommender:
    """Builds each source's list from its `length` best candidates, after penalties.

    A source with fewer candidates lists them all. No source may be among its own candidates.
    """

    def __init__(self, relevance: Relevance, length: int, alpha: float, shape: Shape) -> None:
        degrees = relevance.list_lengths(length)
        self.relevance, self.alpha, self.node_count = relevance, float(alpha), len(degrees)
        self._offsets, self._clicks = np.append(0, np.cumsum(degrees)), click_shares(degrees, shape)
        self._probabilities = (1 - alpha) * self._clicks
        self.edge_count = len(self._clicks)

    def random_ndcg(self) -> Floats:
        """Return each list's expected nDCG, if it were filled with random candidates."""
        starts, scores = self.relevance.offsets, self.relevance.scores
        ndcg = np.ones(self.node_count)
        sources = np.repeat(np.arange(self.node_count), np.diff(self._offsets))
        best = scores[starts[sources] + np.arange(self.edge_count) - self._offsets[sources]]
        ideals = np.bincount(sources, self._clicks * best, self.node_count)
        listing = np.flatnonzero(np.diff(starts))
        means = np.add.reduceat(scores, starts[listing]) / np.diff(starts)[listing]
        ndcg[listing] = np.divide(
            means, ideals[listing], out=ndcg[listing], where=ideals[listing] > 0
        )
        return ndcg.clip(max=1)

    def serve(self, penalties: Floats, quality: float = 0.0) -> Served:
        """Return the lists under these penalties.

        A list whose nDCG would fall below `quality` applies only a share of the penalties.
        """
        count, relevance = self.node_count, self.relevance
        targets = np.empty(self.edge_count, np.int32)
        outputs = np.empty(count), np.empty(count), np.empty(self.edge_count, bool)
        ranked = (relevance.offsets, relevance.candidates, relevance.scores)
        inputs = (ranked, (self._offsets, self._clicks), penalties, penalties.min(), float(quality))

        def fill(nodes: slice) -> None:
            serve_lists(nodes.start, nodes.stop, *inputs, (targets, *outputs))

        in_blocks(fill, count, LISTS_PER_BLOCK, lambda _: None)
        return Served(Graph(self._offsets, targets, self._probabilities, self.alpha), *outputs)
