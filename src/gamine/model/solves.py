"""What has been solved on one graph, kept so that nothing is solved twice."""

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Mask, Nodes
from gamine.kernels.lanes import LANES
from gamine.kernels.updates import CUT, MISSING, Table
from gamine.model.graph import Graph
from gamine.model.solver import Solver

# For one run. The recheck needs many more columns than there are rows.
LEAST_VECTORS, MOST_VECTORS = 4 * LANES, 384
COLUMN_BYTES, ROW_BYTES = 900_000_000, 400_000_000
# For each direction, where runs share them.
SHARED_VECTORS, SHARED_BYTES = 4096, 800_000_000


class VectorCache:
    """Columns, or rows, of F. A miss solves for a whole block."""

    def __init__(
        self, solver: Solver, node_count: int, error: float, size: int, *, shared: bool
    ) -> None:
        kind = solver.storage(error)
        vector_size = kind.itemsize * node_count
        # A run pins no more when it shares, so that it starts afresh at the same steps.
        self._room = capacity = min(max(size // vector_size, LEAST_VECTORS), MOST_VECTORS)
        if shared:
            capacity = max(capacity, min(SHARED_BYTES // vector_size, SHARED_VECTORS))
        self._solver, self._error = solver, error
        self.vectors = np.empty((capacity, node_count), dtype=kind)
        self.slot = np.full(node_count, MISSING, dtype=np.int32)
        self._owner = np.full(capacity, MISSING, dtype=np.int32)
        self._last_use = np.zeros(capacity, dtype=np.int64)
        self._clock = 0
        self._pinned = np.zeros(capacity, dtype=bool)

    @property
    def table(self) -> Table:
        return self.vectors, self.slot

    @property
    def crowded(self) -> bool:
        return bool(self._room - np.count_nonzero(self._pinned) < 2 * LANES)

    def holds(self, nodes: Nodes) -> Mask:
        return self.slot[nodes] != MISSING

    def get(self, node: int, upcoming: ArrayLike) -> Floats:
        slot = self._find(node, upcoming)
        return self.vectors[slot].astype(np.float64)

    def pin(self, node: int, upcoming: ArrayLike) -> None:
        self._pinned[self._find(node, upcoming)] = True

    def unpin(self) -> None:
        self._pinned[:] = False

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
        self._solver.solve_units(nodes, self.vectors, slots, self._error)
        self.slot[nodes], self._owner[slots] = slots, nodes
        self.touch(nodes)


class Direction:
    """The solver for F·b, or the one for bᵀF, with its results."""

    def __init__(self, solver: Solver, node_count: int, size: int, *, shared: bool) -> None:
        self.solver, self._node_count, self._size, self._shared = solver, node_count, size, shared
        self._products: list[tuple[Floats, Floats]] = []
        self._caches: dict[float, VectorCache] = {}

    def product(self, vector: Floats) -> Floats:
        for known, product in self._products:
            if np.array_equal(known, vector):
                return product
        self._products.append((vector, self.solver.solve(vector)))
        return self._products[-1][1]

    def take_cache(self, error: float) -> VectorCache:
        """The vectors of this accuracy, none of them pinned."""
        if error not in self._caches:
            self._caches[error] = VectorCache(
                self.solver, self._node_count, error, self._size, shared=self._shared
            )
        self._caches[error].unpin()
        return self._caches[error]


class Solves:
    """Costs and quality do not change F, so runs on one graph can share this, one after another.

    They get the bits that they would get alone, unless the solver falls back on LU.
    """

    def __init__(self, graph: Graph, *, shared: bool = False) -> None:
        for_columns, for_rows = Solver.pair(graph)
        self.columns = Direction(for_columns, graph.node_count, COLUMN_BYTES, shared=shared)
        self.rows = Direction(for_rows, graph.node_count, ROW_BYTES, shared=shared)
        self.turn = 0  # counts the runs that have used them
