"""The paper's Algorithms 1 and 2 as printed, in NumPy and SciPy, for its claims about time.

Our engine skips most edges and keeps its solves, so its times say little about those claims. Here,
each round makes two power iterations, and scans every permitted rewiring and no other.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gamine.algorithms.rewired_graph import Move
from gamine.algorithms.search import Search
from gamine.arrays import Floats, Indices, Nodes
from gamine.model.graph import pair_keys
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions

POWER_ITERATIONS = 150


def power_series(matrix: sparse.spmatrix, start: Floats, terms: int = POWER_ITERATIONS) -> Floats:
    """Approximate (I − matrix)⁻¹·start."""
    result = start
    for _ in range(terms):
        result = matrix @ result
        result += start
    return result


class Permitted(NamedTuple):
    """The permitted targets of some edges, which is the paper's set Q.

    Those of `edges[n]` begin at `starts[n]`. Edges that have none are left out.
    """

    edges: Indices
    starts: Indices
    targets: Nodes


class Plain(Search):
    """Algorithm 1 at q = 0, and else Algorithm 2. Only the nDCG of a list comes from our engine."""

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        graph = self.rewired.graph
        entries = (graph.probabilities, graph.targets.copy(), graph.offsets)
        self._matrix = sparse.csr_matrix(entries, shape=(graph.node_count,) * 2)
        # Each rewiring adds an entry for the edges of its list, which overrides earlier entries.
        self._permitted: list[tuple[slice, Permitted]] = []
        if problem.quality:
            self._renew(slice(0, graph.edge_count))

    def step(self) -> bool:
        graph = self.rewired.graph
        exposure = power_series(self._matrix, self.problem.costs)
        visits = power_series(self._matrix.T, self.problem.walks)
        lowest = self._lowest_permitted(exposure) if self._permitted else self._lowest(exposure)
        drops = np.maximum(exposure[graph.targets] - lowest, 0)
        estimates = graph.probabilities * visits[graph.sources] * drops
        if estimates.max(initial=0) <= 0:
            return False
        edge = int(estimates.argmax())
        moves = (Move(edge, int(k)) for k in np.flatnonzero(exposure == lowest[edge]))
        self.rewired.apply(move := next(filter(self.rewired.permits, moves)))
        self._matrix.indices[edge] = move.target
        if self._permitted:
            self._renew(graph.edges_of(graph.sources[edge]))
        return True

    def _renew(self, edges: slice) -> None:
        """List the permitted targets of these edges, which must make up whole lists."""
        graph, quality = self.rewired.graph, self.rewired.quality
        assert quality is not None
        relevance, sources, counts = quality.relevance, graph.sources[edges], quality.reach[edges]
        owners = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        shifts = relevance.offsets[sources] - (np.cumsum(counts) - counts)
        targets = relevance.candidates[np.arange(len(owners)) + shifts[owners]]
        is_new = targets != sources[owners]
        listed = pair_keys(sources, graph.targets[edges])
        is_new &= ~np.isin(pair_keys(sources[owners], targets), listed)
        sizes = np.bincount(owners[is_new], minlength=len(counts))
        starts = (np.cumsum(sizes) - sizes)[sizes > 0]
        permitted = Permitted(edges.start + np.flatnonzero(sizes), starts, targets[is_new])
        self._permitted.append((edges, permitted))

    def _lowest_permitted(self, exposure: Floats) -> Floats:
        """Return, for each edge, the least exposure of any permitted target."""
        lowest = np.empty(self.rewired.graph.edge_count)
        for covered, (edges, starts, targets) in self._permitted:
            lowest[covered] = np.inf
            lowest[edges] = np.minimum.reduceat(exposure[targets], starts)
        return lowest

    def _lowest(self, exposure: Floats) -> Floats:
        """Return, for each edge, the least exposure of any other node that its source lacks."""
        graph = self.rewired.graph
        count = min(graph.degrees.max() + 2, graph.node_count)
        pool = np.argpartition(exposure, count - 1)[:count]
        lowest = np.full(graph.node_count, np.inf)
        for target in pool[np.argsort(-exposure[pool])]:
            barred = np.append(graph.sources[graph.targets == target], target)
            kept = lowest[barred]
            lowest[:] = exposure[target]
            lowest[barred] = kept
        return lowest[graph.sources]
