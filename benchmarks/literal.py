"""The paper's algorithm as printed, in vectorised SciPy: the baseline for speed.

Each round takes 150 power iterations for Fc and for 1ᵀF, scans the permitted targets with NumPy,
and runs one block power iteration for the distinct sources of the top 100. Nothing is rebuilt or
converted between rounds. It handles regular graphs with uniform shape and the position discount.
"""

import numpy as np
from scipy import sparse

from gamine.arrays import Floats, Indices, Nodes, Reals
from gamine.replication.studies.timing.plain import POWER_ITERATIONS, power_series


class Literal:
    """The state of the baseline: a transition matrix that `step` rewires in place."""

    def __init__(
        self,
        candidates: Nodes,
        scores: Reals,
        costs: Floats,
        d: int,
        alpha: float,
        quality: float,
        recheck: int,
    ) -> None:
        """Start each list as the first d candidates in its row of `candidates`."""
        n = len(costs)
        self.candidates, self.scores, self.costs = candidates, scores, costs
        self.quality, self.recheck, self.p = quality, recheck, (1 - alpha) / d
        entries = (np.full(n * d, self.p), candidates[:, :d].flatten(), np.arange(n + 1) * d)
        self.matrix = sparse.csr_matrix(entries, shape=(n, n))
        self.lists = self.matrix.indices.reshape(n, d)  # a view: rewiring it rewires the matrix
        if quality:
            self.discounts = 1 / np.log2(2 + np.arange(d))
            self.ranks = np.tile(np.arange(d), (n, 1))
            self.reach = self._reach(slice(None))

    def step(self) -> bool:
        """Make the best rewiring. Return False if none reduces exposure."""
        exposure = power_series(self.matrix, self.costs)
        visits = power_series(self.matrix.T, np.ones(len(self.costs)))
        lowest = self._lowest_permitted(exposure) if self.quality else self._lowest_free(exposure)
        estimates = (self.p * visits[:, None] * (exposure[self.lists] - lowest)).ravel()
        count = min(max(self.recheck, 1), len(estimates))
        top = np.argpartition(-estimates, count - 1)[:count]
        top = top[estimates[top] > 0]
        if len(top) == 0:
            return False
        sources, slots = np.divmod(top, self.lists.shape[1])
        targets = np.array(
            [self._target(*edge, exposure) for edge in zip(sources, slots, strict=True)]
        )
        gains = estimates[top]
        if self.recheck:
            distinct, column = np.unique(sources, return_inverse=True)
            block = self._columns(distinct)
            gains /= 1 + self.p * (
                block[self.lists[sources, slots], column] - block[targets, column]
            )
        best = gains.argmax()
        self._rewire(sources[best], slots[best], targets[best])
        return True

    def total_exposure(self) -> float:
        """Return the total exposure, with enough iterations to be exact. This is not timed."""
        return float(power_series(self.matrix, self.costs, 4 * POWER_ITERATIONS).sum())

    def _columns(self, nodes: Indices) -> Floats:
        """Approximate these nodes' columns of the fundamental matrix F."""
        block, units = np.zeros((len(self.costs), len(nodes))), (nodes, np.arange(len(nodes)))
        block[units] = 1
        for _ in range(POWER_ITERATIONS):
            block = self.matrix @ block
            block[units] += 1
        return block

    def _reach(self, nodes: slice) -> Indices:
        """Return, for each edge, how many of its source's candidates are relevant enough for it."""
        scores, d = self.scores[nodes], len(self.discounts)
        listed = np.take_along_axis(scores, self.ranks[nodes], axis=1)
        slack = listed @ self.discounts - self.quality * (scores[:, :d] @ self.discounts)
        needed = listed - slack[:, None] / self.discounts
        return np.column_stack([(scores >= needed[:, [slot]]).sum(axis=1) for slot in range(d)])

    def _lowest_permitted(self, exposure: Floats) -> Floats:
        """Return, for each edge, the least exposure of any target that keeps the quality."""
        reachable = exposure[self.candidates]
        np.put_along_axis(reachable, self.ranks, np.inf, axis=1)
        np.minimum.accumulate(reachable, axis=1, out=reachable)
        lowest = np.take_along_axis(reachable, np.maximum(self.reach - 1, 0), axis=1)
        return np.where(self.reach > 0, lowest, np.inf)

    def _lowest_free(self, exposure: Floats) -> Floats:
        """Return, for each source, the least exposure of any other node that it does not list."""
        d = self.lists.shape[1]
        pool = np.argpartition(exposure, d + 1)[: d + 2]
        self._pool = pool[np.argsort(exposure[pool])]
        lowest, waiting = np.empty(len(exposure)), np.arange(len(exposure))
        for target in self._pool:
            lowest[waiting] = exposure[target]
            waiting = waiting[(waiting == target) | (self.lists[waiting] == target).any(axis=1)]
        return lowest[:, None]

    def _target(self, source: int, slot: int, exposure: Floats) -> int:
        """Return the least exposed target that this edge may get."""
        pool = self.candidates[source, : self.reach[source, slot]] if self.quality else self._pool
        pool = pool[(pool != source) & ~np.isin(pool, self.lists[source])]
        return int(pool[exposure[pool].argmin()])

    def _rewire(self, source: int, slot: int, target: int) -> None:
        self.lists[source, slot] = target
        if self.quality:
            self.ranks[source, slot] = np.argmax(self.candidates[source] == target)
            self.reach[source] = self._reach(slice(source, source + 1))
