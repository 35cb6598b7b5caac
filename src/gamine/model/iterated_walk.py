"""Update exposure and visits after many changes at once, by iterating from the last solution.

On a large graph, a few passes are quicker than a new solve. docs/method.md defines the symbols.
"""

from functools import partial

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.iteration import iterate_exposure, iterate_visits
from gamine.kernels.updates import dot, shortfall
from gamine.model.walk import Walk
from gamine.threads import both

LEAST_EDGES = 200_000  # A smaller graph is solved afresh, which takes little time.
LEAST_ALPHA = 0.01  # With a smaller alpha, walks are so long that passes converge too slowly.
PASSES, MOST_PASSES = 3, 90
ACCURACY = 5e-7  # the relative error that `settle` allows in the total exposure


class IteratedWalk(Walk):
    """A walk that can apply many rewirings at once, at the price of approximate vectors.

    After `shift`, exposure and visits may be approximate, and `total` is exact only after `settle`.
    `redirect` and `gains` need exact vectors, so call `refresh` before using them again.
    """

    exact = True  # whether `total` is accurate
    may_iterate = True
    _residual: Floats | None = None  # s + Pᵀy − y; None while the vectors are exact
    _largest_change = 0.0  # the largest change of any node's exposure in the last pass

    def shift(self, edges: Indices, targets: Nodes) -> None:
        """Rewire distinct edges at once, then run a few passes or, where that is better, solve."""
        graph = self.graph
        if not self.may_iterate or graph.edge_count < LEAST_EDGES or graph.alpha < LEAST_ALPHA:
            graph.targets[edges] = targets
            self.refresh()
            return
        if self._residual is None:
            if not self.fresh:
                self.refresh()
            self.exposure, self.visits = self.exposure.copy(), self.visits.copy()
            self._residual = np.zeros(graph.node_count)
        flows = self.visits[graph.sources[edges]] * graph.probabilities[edges]
        np.subtract.at(self._residual, graph.targets[edges], flows)
        np.add.at(self._residual, targets, flows)
        graph.targets[edges] = targets
        self.exact = self.fresh = self.polished = False
        self._iterate(self._residual)

    def settle(self) -> None:
        """Iterate until the total is proved to be accurate, or else solve afresh.

        The estimate sᵀx + yᵀ(c + Px − x) differs from f by the error of y times the residual of x.
        The error of y sums to at most 1/α times the residual of y.
        """
        if self.exact or (residual := self._residual) is None:
            return
        for _ in range(MOST_PASSES // PASSES):
            error = np.abs(residual).sum() / self.graph.alpha * self._largest_change
            if error <= ACCURACY * self.total:
                system = (self._lists, self.costs, self.exposure, self.visits)
                self.total += shortfall(*system, 0, self.graph.node_count)
                self.exact = True
                return
            self._iterate(residual)
        self.refresh()

    def refresh(self, *, polish: bool = False) -> None:
        self._residual, self.exact = None, True
        super().refresh(polish=polish)

    @property
    def _lists(self) -> tuple[Indices, Nodes, Floats]:
        return self.graph.offsets, self.graph.targets, self.graph.probabilities

    def _iterate(self, residual: Floats) -> None:
        """Run `PASSES` passes on both exposure and visits, and update the total."""
        self._largest_change, _ = both(
            partial(iterate_exposure, self._lists, self.costs, self.exposure, PASSES),
            partial(iterate_visits, self._lists, residual, self.visits, PASSES),
        )
        self.total = dot(self.walks, self.exposure)
