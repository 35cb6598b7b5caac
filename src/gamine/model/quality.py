"""The nDCG of every list, and the rewirings that it permits."""

import copy
from typing import Self

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.kernels.ndcg import ROUNDING, assess_lists
from gamine.model.graph import Graph
from gamine.model.relevance import Relevance
from gamine.options.model import Discount, RelativeTo


class ListQuality:
    """The nDCG of a graph's lists. After changing a list's targets, call `refresh` for its node.

    A rewiring is permitted if it leaves its list's nDCG at or above that list's threshold, or does
    not lower the nDCG. Edge e may go to any of its source's first `reach[e]` candidates that is
    neither the source nor in the list already.
    """

    def __init__(
        self,
        graph: Graph,
        relevance: Relevance,
        quality: float,
        discount: Discount,
        relative_to: RelativeTo = "ideal",
    ) -> None:
        self.relevance, self._graph = relevance, graph
        self.ndcg = np.empty(graph.node_count)
        self.reach = np.empty(graph.edge_count, dtype=np.int32)
        self.thresholds = np.full(graph.node_count, float(quality))
        # `heaviest_first` sorts each list's edges by falling discount. It is None where the slots
        # are in that order already.
        self.heaviest_first = None
        if discount == "weight":
            self.heaviest_first = np.lexsort((-graph.probabilities, graph.sources))
            discounts, falling = graph.probabilities, graph.probabilities[self.heaviest_first]
        else:
            longest = max(graph.degrees.max(), np.diff(relevance.offsets).max())
            discounts = falling = 1 / np.log2(2 + np.arange(longest))
        self._discounts, self.worth = discounts, (falling, discount == "rank", discount == "weight")
        self._scratch = np.full(graph.node_count, -1, dtype=np.int32)
        self._assess(0, graph.node_count)
        if relative_to == "current":
            self.thresholds *= self.ndcg
            self._assess(0, graph.node_count)

    @property
    def least_ndcg(self) -> Floats:
        """The nDCG below which no permitted rewirings can bring each list."""
        return np.minimum(self.ndcg, self.thresholds)

    @property
    def is_below(self) -> Mask:
        """Mark the lists whose nDCG is below their threshold."""
        return self.ndcg < self.thresholds - ROUNDING

    def following(self, graph: Graph) -> Self:
        """Return an independent copy that follows another graph, which may differ in its targets.

        Only the lists that differ are scored again.
        """
        other = copy.copy(self)
        other._graph, other._scratch = graph, self._scratch.copy()
        other.ndcg, other.reach = self.ndcg.copy(), self.reach.copy()
        for node in np.unique(graph.sources[graph.targets != self._graph.targets]).tolist():
            other.refresh(node)
        return other

    def refresh(self, node: int) -> None:
        """Recompute the nDCG of this node's list, and the reach of its edges."""
        self._assess(node, node + 1)

    def _assess(self, first: int, last: int) -> None:
        lists = (self._graph.offsets, self._graph.targets)
        ranked = (self.relevance.offsets, self.relevance.candidates, self.relevance.scores)
        measure = (self._discounts, self.worth, self.thresholds)
        assess_lists(first, last, lists, ranked, *measure, self._scratch, self.ndcg, self.reach)
