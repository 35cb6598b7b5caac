"""The fundamental matrix F of a graph whose edges are being redirected, without forming it."""

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats
from gamine.kernels import updates
from gamine.kernels.updates import CUT
from gamine.model.solves import Solves

MOST_CHANGES = 128  # each one slows every later product, so start afresh after this many


class Fundamental:
    """F for a base graph plus a short history of changes; see `kernels.updates`.

    Every solve is on the base graph, so vectors solved ahead of need never go stale.
    """

    def __init__(self, base: Solves, error: float) -> None:
        """`error` is the relative error allowed in a column or row."""
        base.turn += 1
        self._base, self._turn = base, base.turn
        self.columns, self.rows = base.columns.take_cache(error), base.rows.take_cache(error)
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

    @property
    def _changes(self) -> updates.Changes:
        assert self._turn == self._base.turn, "a later run has unpinned this one's vectors"
        return self._history

    def _set_history_length(self, length: int) -> None:
        sources, olds, news = (nodes[:length] for nodes in self._nodes)
        self._history = (sources, olds, news, self._probabilities[:length])
