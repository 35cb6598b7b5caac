"""The fundamental matrix F of a graph whose edges are being redirected, without forming it."""

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Mask, Nodes
from gamine.kernels import updates
from gamine.kernels.lanes import LANES
from gamine.kernels.updates import CUT, MISSING
from gamine.model.graph import Graph
from gamine.model.solver import Solver

MOST_CHANGES = 128  # each one slows every later product, so start afresh after this many
MOST_VECTORS = 384
LEAST_VECTORS = 4 * LANES
COLUMN_BYTES, ROW_BYTES = 900_000_000, 400_000_000  # the recheck needs many more columns


class _Cache:
    """Columns, or rows, of F before the changes. A miss solves for a whole block."""

    def __init__(self, solver: Solver, node_count: int, error: float, size: int) -> None:
        kind = solver.storage(error)
        capacity = min(max(size // (kind.itemsize * node_count), LEAST_VECTORS), MOST_VECTORS)
        self.solver, self._error = solver, error
        self.vectors = np.empty((capacity, node_count), dtype=kind)
        self.slot = np.full(node_count, MISSING, dtype=np.int32)
        self._owner = np.full(capacity, MISSING, dtype=np.int32)
        self._last_use = np.zeros(capacity, dtype=np.int64)
        self._clock = 0
        self._pinned = np.zeros(capacity, dtype=bool)

    @property
    def table(self) -> updates.Table:
        return self.vectors, self.slot

    @property
    def crowded(self) -> bool:
        return bool(np.count_nonzero(~self._pinned) < 2 * LANES)

    def holds(self, nodes: Nodes) -> Mask:
        return self.slot[nodes] != MISSING

    def get(self, node: int, upcoming: ArrayLike) -> Floats:
        slot = self._find(node, upcoming)
        return self.vectors[slot].astype(np.float64)

    def pin(self, node: int, upcoming: ArrayLike) -> None:
        self._pinned[self._find(node, upcoming)] = True

    def _find(self, node: int, upcoming: ArrayLike) -> int:
        """The node's slot; `upcoming` names those likely to be wanted next, likeliest first."""
        if self.slot[node] == MISSING:
            self.fetch(np.append(node, np.asarray(upcoming, dtype=np.int64)))
        self.touch(node)
        return int(self.slot[node])

    def touch(self, nodes: Nodes | int) -> None:
        self._clock += 1
        self._last_use[self.slot[nodes]] = self._clock

    def fetch(self, wanted: Nodes) -> None:
        """Solve for one block of the first missing nodes, in place of those unused longest."""
        wanted = wanted[wanted != CUT]
        missing = list(dict.fromkeys(wanted[~self.holds(wanted)].tolist()))
        nodes = np.array(missing[:LANES], dtype=np.int32)
        slots = np.lexsort((self._last_use, self._pinned))[: len(nodes)].astype(np.int32)
        evicted = self._owner[slots]
        self.slot[evicted[evicted != MISSING]] = MISSING
        self.solver.solve_units(nodes, self.vectors, slots, self._error)
        self.slot[nodes], self._owner[slots] = slots, nodes
        self.touch(nodes)


class Fundamental:
    """F for a base graph plus a short history of changes; see `kernels.updates`.

    Every solve is on the base graph, so vectors solved ahead of need never go stale.
    """

    def __init__(self, graph: Graph, error: float) -> None:
        """`error` is the relative error allowed in a column or row."""
        column_solver, row_solver = Solver.pair(graph)
        self.columns = _Cache(column_solver, graph.node_count, error, COLUMN_BYTES)
        self.rows = _Cache(row_solver, graph.node_count, error, ROW_BYTES)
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

    def rhos(self, offered: updates.Changes) -> Floats:
        """The paper's ρ for each of these changes on its own."""
        sources, rhos = offered[0], np.empty(len(offered[0]))
        waiting = np.arange(len(sources))
        while True:
            known = self.columns.holds(sources[waiting])
            self.columns.touch(sources[waiting[known]])
            history = (self.columns.table, self._changes, self._inverse)
            updates.fill_rhos(*history, offered, waiting[known], rhos)
            if not len(waiting := waiting[~known]):
                return rhos
            self.columns.fetch(sources[waiting])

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
