"""The fundamental matrix F of a graph whose edges are being redirected, without forming it."""

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Nodes
from gamine.kernels import updates
from gamine.kernels.lanes import LANES
from gamine.kernels.updates import CUT, MISSING
from gamine.model.graph import Graph
from gamine.model.solver import Solver

MOST_CHANGES = 128  # each one slows every later product, so start afresh after this many
MOST_VECTORS = 384
LEAST_VECTORS = 4 * LANES
CACHE_BYTES = 800_000_000  # each for columns and for rows


class _Cache:
    """Columns, or rows, of F before the changes. A miss solves for a whole block."""

    def __init__(self, solver: Solver, node_count: int) -> None:
        capacity = min(max(CACHE_BYTES // (8 * node_count), LEAST_VECTORS), MOST_VECTORS)
        self.solver = solver
        self.vectors = np.empty((capacity, node_count))
        self.slot = np.full(node_count, MISSING, dtype=np.int32)
        self._owner = np.full(capacity, MISSING, dtype=np.int32)
        self._last_use = np.zeros(capacity, dtype=np.int64)
        self._clock = 0
        self._pinned: set[int] = set()

    @property
    def table(self) -> updates.Table:
        return self.vectors, self.slot

    @property
    def crowded(self) -> bool:
        return len(self._pinned) > len(self.vectors) - 2 * LANES

    def get(self, node: int, upcoming: ArrayLike = ()) -> Floats:
        """The node's vector; `upcoming` names those likely to be wanted next, likeliest first."""
        self._clock += 1
        if self.slot[node] == MISSING:
            self._fetch(np.append(node, np.asarray(upcoming, dtype=np.int64)))
        if node not in self._pinned:
            self._last_use[self.slot[node]] = self._clock
        return self.vectors[self.slot[node]]

    def pin(self, node: int, upcoming: ArrayLike = ()) -> None:
        self.get(node, upcoming)
        self._pinned.add(node)
        self._last_use[self.slot[node]] = np.iinfo(np.int64).max

    def _fetch(self, wanted: Nodes) -> None:
        wanted = wanted[wanted != CUT]
        missing = list(dict.fromkeys(wanted[self.slot[wanted] == MISSING].tolist()))
        nodes = np.array(missing[:LANES], dtype=np.int32)
        slots = np.argsort(self._last_use, kind="stable")[: len(nodes)].astype(np.int32)
        evicted = self._owner[slots]
        self.slot[evicted[evicted != MISSING]] = MISSING
        self.solver.solve_units(nodes, self.vectors, slots)
        self.slot[nodes], self._owner[slots], self._last_use[slots] = slots, nodes, self._clock


class Fundamental:
    """F for a base graph plus a short history of changes; see `kernels.updates`.

    Every solve is on the base graph, so vectors solved ahead of need never go stale.
    """

    def __init__(self, graph: Graph) -> None:
        column_solver, row_solver = Solver.pair(graph)
        self.columns = _Cache(column_solver, graph.node_count)
        self.rows = _Cache(row_solver, graph.node_count)
        self._nodes = np.empty((3, MOST_CHANGES), dtype=np.int32)
        self._probabilities = np.empty(MOST_CHANGES)
        self._inverse = np.empty((MOST_CHANGES, MOST_CHANGES))
        self._set_history_length(0)

    @property
    def full(self) -> bool:
        """Whether the next change needs a new base."""
        return len(self._changes[0]) == MOST_CHANGES or self.columns.crowded or self.rows.crowded

    def updated_column(self, base: Floats) -> Floats:
        """F·b, from the same product on the base graph."""
        return updates.updated_column(base, self.columns.table, self._changes, self._inverse)

    def updated_row(self, base: Floats) -> Floats:
        """bᵀF, from the same product on the base graph."""
        return updates.updated_row(base, self.rows.table, self._changes, self._inverse)

    def rho(self, source: int, old: int, new: int, p: float, upcoming: ArrayLike = ()) -> float:
        self.columns.get(source, upcoming)
        return updates.rho(self.columns.table, self._changes, self._inverse, source, old, new, p)

    def change(
        self,
        source: int,
        old: int,
        new: int,
        p: float,
        upcoming_sources: ArrayLike = (),
        upcoming_targets: ArrayLike = (),
    ) -> None:
        """Move probability p of the source from the old target to the new one, or `CUT`."""
        self.columns.pin(source, upcoming_sources)
        upcoming = np.append(new, np.asarray(upcoming_targets, dtype=np.int64))
        self.rows.pin(old, upcoming)
        if new != CUT:
            self.rows.pin(new, upcoming)
        updates.extend_inverse(
            self.columns.table, self._changes, self._inverse, source, old, new, p
        )
        length = len(self._changes[0])
        self._nodes[:, length], self._probabilities[length] = (source, old, new), p
        self._set_history_length(length + 1)

    def _set_history_length(self, length: int) -> None:
        sources, olds, news = (nodes[:length] for nodes in self._nodes)
        self._changes = (sources, olds, news, self._probabilities[:length])
