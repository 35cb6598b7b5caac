"""Exposure and visits, kept up to date while edges are redirected."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats
from gamine.errors import ConvergenceError
from gamine.kernels.updates import CUT, dot
from gamine.model.fundamental import Fundamental
from gamine.model.graph import Graph

# f is computed twice, from columns and from rows. These limit the relative gap between the two.
DRIFT_TO_REFRESH = 2e-8
DRIFT_TO_FAIL = 5e-7


class Walk:
    """Holds x = Fc as `exposure`, y = sᵀF as `visits`, and f = sᵀFc as `total`."""

    def __init__(self, graph: Graph, costs: Floats, walks: Floats) -> None:
        self.graph = replace(
            graph, targets=graph.targets.copy(), probabilities=graph.probabilities.copy()
        )
        self.costs, self.walks = costs, walks
        self._rebase()

    def gain(self, edge: int, target: int, upcoming_sources: ArrayLike = ()) -> float:
        """The paper's Δ = στ/ρ: how far f falls if the edge goes to the target, or is `CUT`."""
        source, old, p = self._describe(edge)
        tau = self.exposure[old] - (0.0 if target == CUT else self.exposure[target])
        rho = self._matrix.rho(source, old, target, p, upcoming_sources)
        return float(p * self.visits[source] * tau / rho)

    def redirect(
        self,
        edge: int,
        target: int,
        upcoming_sources: ArrayLike = (),
        upcoming_targets: ArrayLike = (),
    ) -> None:
        """Rewire or `CUT` an edge. Naming the nodes of likely next changes only saves time."""
        source, old, p = self._describe(edge)
        if target == CUT:
            self.graph.probabilities[edge] = 0
        else:
            self.graph.targets[edge] = target
        if self._matrix.full:
            self._rebase()
            return
        self._matrix.change(source, old, target, p, upcoming_sources, upcoming_targets)
        if self._update() > DRIFT_TO_REFRESH * self.total:
            self._rebase()

    def column(self, node: int, upcoming: ArrayLike = ()) -> Floats:
        """F·e_node: the visits to this node from every start."""
        return self._matrix.updated_column(self._matrix.columns.get(node, upcoming))

    def row(self, node: int, upcoming: ArrayLike = ()) -> Floats:
        """e_nodeᵀ·F: the visits to every node from this start."""
        return self._matrix.updated_row(self._matrix.rows.get(node, upcoming))

    def _describe(self, edge: int) -> tuple[int, int, float]:
        graph = self.graph
        return int(graph.sources[edge]), int(graph.targets[edge]), float(graph.probabilities[edge])

    def _rebase(self) -> None:
        vars(self).pop("_matrix", None)  # frees the old vectors before new ones are made
        self._matrix = Fundamental(self.graph)
        self._base_exposure = self._matrix.columns.solver.solve(self.costs)
        self._base_visits = self._matrix.rows.solver.solve(self.walks)
        if not self._update() <= DRIFT_TO_FAIL * max(self.total, np.finfo(np.float32).tiny):
            raise ConvergenceError(
                f"exposure cannot be computed accurately at alpha = {self.graph.alpha:g}; "
                "use a larger alpha"
            )

    def _update(self) -> float:
        self.exposure = self._matrix.updated_column(self._base_exposure)
        self.visits = self._matrix.updated_row(self._base_visits)
        self.total = dot(self.walks, self.exposure)
        return abs(self.total - dot(self.visits, self.costs))
