"""The fundamental matrix F of a graph whose edges are being redirected, without forming it."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels import updates
from gamine.kernels.lanes import LANES
from gamine.kernels.updates import CUT
from gamine.model.solve_cache import SolveCache, VectorCache
from gamine.threads import WORTH_A_THREAD, both, has_second_core


class Fundamental:
    """Represents F by solves on a base graph, plus a short history of changes to that graph.

    `kernels.updates` has the formula. Every solve is on the base graph, so a column or row that is
    solved before it is needed stays valid.
    """

    def __init__(self, base: SolveCache, error: float) -> None:
        """Start with no changes. `error` is the relative error allowed in a column or row."""
        base.turn += 1
        self._base, self._turn = base, base.turn
        self.columns, self.rows = base.columns.take_cache(error), base.rows.take_cache(error)
        self._likely = dict.fromkeys((self.columns, self.rows), np.empty(0, dtype=np.int32))
        self._nodes = np.empty((3, base.most_changes), dtype=np.int32)
        self._probabilities = np.empty(base.most_changes)
        self._inverse = np.empty((base.most_changes, base.most_changes))
        self._set_history_length(0)

    @property
    def room(self) -> int:
        """How many more changes are sure to fit before a new base graph is needed."""
        unused = self._base.most_changes - len(self._changes[0])
        return min(unused, self.columns.spare + 1, self.rows.spare // 2 + 1)

    def expect(self, sources: Nodes, olds: Nodes, news: Nodes) -> None:
        """Name the likeliest next changes, in order, so that spare lanes solve their vectors."""
        self._likely = {self.columns: sources, self.rows: np.column_stack([olds, news]).ravel()}

    def fetch(self, cache: VectorCache, needed: Nodes) -> None:
        """Solve a block of missing vectors: those of `needed` first, then those expected next.

        A second core, if there is one, solves the next block.
        """
        blocks = 2 if has_second_core() and cache.spare > 0 else 1
        cache.solve(cache.missing(np.append(needed, self._likely[cache]))[: blocks * LANES])

    def base_vector(self, cache: VectorCache, node: int, upcoming: ArrayLike = ()) -> Floats:
        """Return the node's column or row on the base graph, solving for it if it is not cached.

        Such a solve uses its spare lanes for the `upcoming` nodes.
        """
        if not cache.holds(np.array(node)):
            self.fetch(cache, np.append(node, np.asarray(upcoming, dtype=np.int32)))
        cache.touch(node)
        return cache.vectors[cache.slot[node]]

    def updated(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        """Return the results of `updated_column` and `updated_row`, in parallel where that pays."""
        return both(
            partial(self.updated_column, column),
            partial(self.updated_row, row),
            worthwhile=len(column) * len(self._changes[0]) > WORTH_A_THREAD,
        )

    def updated_column(self, base: Floats) -> Floats:
        """Return F·b, given the same product on the base graph."""
        return updates.updated_column(base, self.columns.table, self._changes, self._inverse)

    def updated_row(self, base: Floats) -> Floats:
        """Return bᵀF, given the same product on the base graph."""
        return updates.updated_row(base, self.rows.table, self._changes, self._inverse)

    def rhos(self, proposed: updates.Changes) -> Floats:
        """Return the paper's ρ for each proposed change, as if it alone were made."""
        rhos = np.empty(len(proposed[0]))
        for which in self._with_columns(proposed[0]):
            updates.fill_rhos(
                self.columns.table, self._changes, self._inverse, proposed, which, rhos
            )
        return rhos

    def interactions(self, proposed: updates.Changes) -> Floats:
        """Return VᵀFU for the proposed changes. One plus its diagonal is their ρ."""
        result = np.empty((len(proposed[0]),) * 2)
        for which in self._with_columns(proposed[0]):
            history = (self.columns.table, self._changes, self._inverse)
            updates.fill_interactions(*history, proposed, which, result)
        return result

    def change(self, source: int, old: int, new: int, p: float) -> None:
        """Move probability p from the source's old target to the new one, which may be `CUT`."""
        for cache, node in ((self.columns, source), (self.rows, old), (self.rows, new)):
            if node != CUT:
                self.base_vector(cache, node, [new] if cache is self.rows else [])
                cache.pin(node)
        updates.extend_inverse(
            self.columns.table, self._changes, self._inverse, source, old, new, p
        )
        length = len(self._changes[0])
        self._nodes[:, length], self._probabilities[length] = (source, old, new), p
        self._set_history_length(length + 1)

    def _with_columns(self, sources: Nodes) -> Iterator[Indices]:
        """Yield indices into `sources`, in groups whose columns are in the cache at that moment."""
        waiting = np.arange(len(sources))
        while True:
            cached = self.columns.holds(sources[waiting])
            self.columns.touch(sources[waiting[cached]])
            yield waiting[cached]
            if not len(waiting := waiting[~cached]):
                return
            self.fetch(self.columns, sources[waiting])

    @property
    def _changes(self) -> updates.Changes:
        """The changes so far. They are valid only until another run takes over the cache."""
        assert self._turn == self._base.turn, "a later run has unpinned this one's vectors"
        return self._history

    def _set_history_length(self, length: int) -> None:
        sources, olds, news = (nodes[:length] for nodes in self._nodes)
        self._history = (sources, olds, news, self._probabilities[:length])
