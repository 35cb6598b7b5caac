"""The nDCG of every list, and the rewirings that it permits."""

import copy
from typing import Self

import numpy as np

from gamine.kernels.ndcg import assess_lists
from gamine.model.graph import Graph
from gamine.model.relevance import Relevance
from gamine.options import Discount


class ListQuality:
    """The quality of a graph's lists. After changing a list's targets, call `refresh` for it.

    A rewiring is permitted if it leaves its list's nDCG at or above the threshold, or does not
    lower it. Edge e may go to the free ones among its source's first `reach[e]` candidates.
    """

    def __init__(
        self, graph: Graph, relevance: Relevance, threshold: float, discount: Discount
    ) -> None:
        self.relevance, self._graph = relevance, graph
        self.ndcg = np.empty(graph.node_count)
        self.reach = np.empty(graph.edge_count, dtype=np.int32)
        longest = max(graph.degrees.max(), np.diff(relevance.offsets).max())
        self.worth = (1 / np.log2(2 + np.arange(longest)), discount == "rank")
        self._settings = (
            (relevance.offsets, relevance.candidates, relevance.scores),
            *self.worth,
            float(threshold),
        )
        self._scratch = np.full(graph.node_count, -1, dtype=np.int32)
        self._assess(0, graph.node_count)

    def following(self, graph: Graph) -> Self:
        """An independent copy for another graph, which differs in a few targets at most."""
        other = copy.copy(self)
        other._graph, other._scratch = graph, self._scratch.copy()
        other.ndcg, other.reach = self.ndcg.copy(), self.reach.copy()
        for node in np.unique(graph.sources[graph.targets != self._graph.targets]).tolist():
            other.refresh(node)
        return other

    def refresh(self, node: int) -> None:
        self._assess(node, node + 1)

    def _assess(self, first: int, last: int) -> None:
        lists = (self._graph.offsets, self._graph.targets)
        assess_lists(first, last, lists, *self._settings, self._scratch, self.ndcg, self.reach)
