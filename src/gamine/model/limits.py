"""Limits on rewiring besides the quality threshold, such as targets to avoid or edges to keep."""

from dataclasses import dataclass, replace

import numpy as np

from gamine.arrays import Mask
from gamine.model.graph import Graph


@dataclass(frozen=True, eq=False)
class Limits:
    avoided: Mask  # nodes that never become a new target
    kept: Mask  # edges that never change
    per_target: float = np.inf  # most rewirings to one node
    per_source: float = np.inf  # most rewirings in one list


def tightened(
    limits: Limits | None, graph: Graph, *, avoided: Mask | bool = False, kept: Mask | bool = False
) -> Limits:
    """Return these limits with further nodes to avoid or edges to keep. None means no limits."""
    limits = limits or Limits(np.zeros(graph.node_count, bool), np.zeros(graph.edge_count, bool))
    return replace(limits, avoided=limits.avoided | avoided, kept=limits.kept | kept)


class LimitTracker:
    """Counts rewirings, and tracks which targets and edges the limits still allow."""

    def __init__(self, limits: Limits, graph: Graph) -> None:
        self.limits, self._graph = limits, graph
        self.closed = limits.avoided | (limits.per_target == 0)  # nodes that may get no new edge
        self.frozen = limits.kept | (limits.per_source == 0)  # edges that may not change
        self._to, self._from = np.zeros((2, graph.node_count), dtype=np.int32)

    def allows(self, edge: int, target: int) -> bool:
        return not (self.frozen[edge] or self.closed[target])

    def count(self, edge: int, target: int, times: int = 1) -> None:
        """Count a rewiring against the limits, or take one back with `times=-1`."""
        limits, source = self.limits, int(self._graph.sources[edge])
        self._to[target] += times
        self._from[source] += times
        self.closed[target] = limits.avoided[target] or self._to[target] >= limits.per_target
        listed = self._graph.edges_of(source)
        self.frozen[listed] = limits.kept[listed] | (self._from[source] >= limits.per_source)
