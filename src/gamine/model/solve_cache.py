"""Cache the solves on one graph: columns and rows of its fundamental matrix F, and products."""

from typing import Literal

import numpy as np

from gamine.arrays import Floats, Mask, Nodes
from gamine.kernels.lanes import LANES
from gamine.kernels.updates import CUT, MISSING, VectorTable
from gamine.model.graph import Graph
from gamine.model.solver import Solver

# These limits size the caches of a single run. Columns get more memory than rows, because Gamine
# needs a column for each move whose exact gain it checks.
LEAST_VECTORS, MOST_VECTORS = 4 * LANES, 384
COLUMN_BYTES, ROW_BYTES = 900_000_000, 400_000_000
# These limits size each of the two caches when runs share them, or in a local search.
SHARED_VECTORS, SHARED_BYTES = 4096, 800_000_000
MOST_CHANGES = 128  # Each change slows every later product, so solve afresh after this many.

Use = Literal["one run", "shared", "local search"]


class VectorCache:
    """A cache of either columns or rows of F, which evicts the least recently used when full.

    A pinned vector is never evicted: `Fundamental` needs it for a change that it has made.
    """

    def __init__(self, solver: Solver, node_count: int, error: float, size: int, use: Use) -> None:
        kind = solver.storage(error)
        vector_size = kind.itemsize * node_count
        capacity = min(max(size // vector_size, LEAST_VECTORS), MOST_VECTORS)
        larger = max(capacity, min(SHARED_BYTES // vector_size, SHARED_VECTORS))
        # A run may pin no more vectors in a shared cache than in its own. Otherwise it would solve
        # afresh at other steps, and round differently.
        self._room = larger if use == "local search" else capacity
        capacity = capacity if use == "one run" else larger
        self._solver, self._error = solver, error
        self.vectors = np.empty((capacity, node_count), dtype=kind)
        self.slot = np.full(node_count, MISSING, dtype=np.int32)
        self._owner = np.full(capacity, MISSING, dtype=np.int32)
        self._last_use = np.zeros(capacity, dtype=np.int64)
        self._clock = 0
        self._pinned = np.zeros(capacity, dtype=bool)

    @property
    def table(self) -> VectorTable:
        """The vectors and each node's slot among them, as the kernels take them."""
        return self.vectors, self.slot

    @property
    def spare(self) -> int:
        """How many more vectors can be pinned, with room left to solve others."""
        return int(self._room - np.count_nonzero(self._pinned)) - 2 * LANES

    def holds(self, nodes: Nodes) -> Mask:
        """Mark the nodes whose vectors are cached."""
        return self.slot[nodes] != MISSING

    def missing(self, nodes: Nodes) -> Nodes:
        """Return the nodes whose vectors are not cached, without repeats, in the order given."""
        nodes = nodes[nodes != CUT]
        return np.array(list(dict.fromkeys(nodes[~self.holds(nodes)].tolist())), np.int32)

    def pin(self, node: int) -> None:
        self._pinned[self.slot[node]] = True

    def unpin(self) -> None:
        """Let every vector be evicted again."""
        self._pinned[:] = False

    def touch(self, nodes: Nodes | int) -> None:
        """Record that these nodes' vectors have just been used."""
        self._clock += 1
        self._last_use[self.slot[nodes]] = self._clock

    def solve(self, nodes: Nodes) -> None:
        """Solve for a block or two of missing nodes, evicting the least recently used vectors."""
        slots = np.lexsort((self._last_use, self._pinned))[: len(nodes)].astype(np.int32)
        evicted = self._owner[slots]
        self.slot[evicted[evicted != MISSING]] = MISSING
        self._solver.solve_units(nodes, self.vectors, slots, self._error)
        self.slot[nodes], self._owner[slots] = slots, nodes
        self.touch(nodes)


class Direction:
    """The solver for either F·b or bᵀF, together with its cached results."""

    def __init__(self, solver: Solver, node_count: int, size: int, use: Use) -> None:
        self.solver, self._node_count, self._size, self._use = solver, node_count, size, use
        self._products: list[tuple[Floats, Floats]] = []
        self._caches: dict[float, VectorCache] = {}

    def product(self, vector: Floats) -> Floats:
        """Return the product of F and this vector, solving only if the vector is new."""
        for solved_vector, product in self._products:
            if np.array_equal(solved_vector, vector):
                return product
        self._products.append((vector, self.solver.solve(vector)))
        return self._products[-1][1]

    def take_cache(self, error: float) -> VectorCache:
        """Hand the cache for this accuracy to a new run, unpinning an earlier run's vectors."""
        if error not in self._caches:
            self._caches[error] = VectorCache(
                self.solver, self._node_count, error, self._size, self._use
            )
        self._caches[error].unpin()
        return self._caches[error]


class SolveCache:
    """The solvers of one graph and their results, for both columns and rows.

    Costs and quality do not change F, so runs on one graph can share a cache, one after another.
    Each run's results are bit for bit those that it gets alone, unless the solver falls back on LU.
    """

    def __init__(self, graph: Graph, use: Use = "one run") -> None:
        """Prepare both solvers, and size the caches for this use.

        A local search comes back to the same nodes, so it keeps more vectors, for longer.
        """
        for_columns, for_rows = Solver.pair(graph)
        self.columns = Direction(for_columns, graph.node_count, COLUMN_BYTES, use)
        self.rows = Direction(for_rows, graph.node_count, ROW_BYTES, use)
        self.use, self.most_changes = use, MOST_CHANGES * (3 if use == "local search" else 1)
        self.turn = 0  # how many runs have used this cache; only the latest may go on using it
