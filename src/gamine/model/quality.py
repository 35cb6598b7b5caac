"""The nDCG of every list, and the rewirings that it permits."""

import numpy as np

from gamine.kernels.ndcg import assess_lists
from gamine.model.graph import Graph
from gamine.model.relevance import Relevance
from gamine.options import Discount


class ListQuality:
    """Follows a graph whose targets change; call `refresh` for each list that did.

    A rewiring is permitted if it leaves its list's nDCG at or above the threshold, or does not
    lower it. Edge e may go to the free ones among its source's first `reach[e]` candidates.
    """

    def __init__(
        self, graph: Graph, relevance: Relevance, threshold: float, discount: Discount
    ) -> None:
        self.relevance = relevance
        self.ndcg = np.empty(graph.node_count)
        self.reach = np.empty(graph.edge_count, dtype=np.int32)
        longest = max(graph.degrees.max(), np.diff(relevance.offsets).max())
        self._arguments = (
            (graph.offsets, graph.targets),
            (relevance.offsets, relevance.candidates, relevance.scores),
            1 / np.log2(2 + np.arange(longest)),
            discount == "rank",
            float(threshold),
            np.full(graph.node_count, -1, dtype=np.int32),
            self.ndcg,
            self.reach,
        )
        assess_lists(0, graph.node_count, *self._arguments)

    def refresh(self, node: int) -> None:
        assess_lists(node, node + 1, *self._arguments)
