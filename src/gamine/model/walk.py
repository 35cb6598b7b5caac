"""Exposure and visits, kept up to date while edges are redirected.

docs/method.md defines the symbols, and its section "Accuracy" says what the checks here promise.
"""

from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.errors import ConvergenceError
from gamine.kernels.updates import CUT, Changes, dot, shortfall
from gamine.model.forecast import Forecast
from gamine.model.fundamental import Fundamental
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.solve_cache import SolveCache, Use
from gamine.model.solver import FULL_ACCURACY, NEGLIGIBLE
from gamine.threads import WORTH_A_THREAD, both

ERROR_PER_NODE = 4e-11  # Columns and rows of F may have n times this error, up to a limit.
# f is computed twice, from columns and from rows. The gap between the two is called the drift.
DRIFT_TO_REFRESH = 5e-8  # Solve afresh if the drift exceeds this share of f.
DRIFT_TO_FAIL = 5e-7  # Fail if a fresh solve drifts by more than this share of the first f.
UNCHECKED = 0.002  # f may move by this share of the first f before the residual is checked again
FAINT = 1e-4  # Solves are polished if walks meet less than this share of the graph's exposure.


class Walk:
    """The random walks on a graph whose edges can be redirected. It changes a copy of the graph.

    It holds x = Fc as `exposure`, y = sᵀF as `visits`, and f = sᵀFc as `total`. `fresh` says that
    no change has been applied since the last full solve, and `polished` that even tiny entries are
    accurate.
    """

    exposure: Floats
    visits: Floats
    total: float
    _faint: bool
    _solve_cache: SolveCache
    _base_targets: dict[int, int]  # for each edge changed since the last refresh, its target then
    _checked_total: float

    def __init__(
        self,
        graph: Graph,
        costs: Floats,
        walks: Floats,
        *,
        precise: bool = False,
        solve_cache: SolveCache | None = None,
    ) -> None:
        """Solve for exposure and visits. Set `precise` if single entries of F matter.

        Otherwise, columns and rows of F are solved less accurately on large graphs: they only
        serve to apply changes, and there a change is small beside f.
        """
        self.error = FULL_ACCURACY if precise else min(ERROR_PER_NODE * graph.node_count, 4e-7)
        self.graph = replace(
            graph, targets=graph.targets.copy(), probabilities=graph.probabilities.copy()
        )
        self.costs, self.walks = costs, walks
        self._first_total = 0.0
        self._start_from(solve_cache or SolveCache(self.graph), polish=False)
        self._first_total = self.total

    @classmethod
    def of(cls, problem: Problem, *, precise: bool = False) -> Self:
        return cls(
            problem.graph,
            problem.costs,
            problem.walks,
            precise=precise,
            solve_cache=problem.solve_cache,
        )

    def gains(self, edges: Indices, targets: Nodes) -> Floats:
        """Return each edge's gain Δ = στ/ρ: how far f falls if it alone goes to its new target."""
        sigma, tau = self._sigma_and_tau(edges, targets)
        return sigma * tau / self._matrix.rhos(self._as_changes(edges, targets))

    def forecast(self, edges: Indices, targets: Nodes) -> Forecast:
        """Return a `Forecast`, which tries out these changes cheaply without altering the walk."""
        interactions = self._matrix.interactions(self._as_changes(edges, targets))
        return Forecast(*self._sigma_and_tau(edges, targets), interactions)

    def has_column(self, nodes: Nodes) -> Mask:
        """Mark the nodes whose column of F is cached, so that their edges' gains need no solve."""
        return self._matrix.columns.holds(nodes)

    def fetch_columns(self, nodes: Nodes) -> None:
        """Solve for the columns of the first few of these nodes that have none cached."""
        self._matrix.fetch(self._matrix.columns, nodes)

    def expect(self, edges: Indices, targets: Nodes) -> None:
        """Name the likeliest next changes, in order. The hint saves time and alters no result."""
        self._matrix.expect(*self._as_changes(edges, targets)[:3])

    def redirect(self, edge: int, target: int) -> None:
        """Give an edge a new target, and update the walk. The target `CUT` ends walks there."""
        graph = self.graph
        source, old = int(graph.sources[edge]), int(graph.targets[edge])
        p = graph.probabilities[edge]
        self._base_targets.setdefault(edge, old)
        if target == CUT:
            graph.probabilities[edge] = 0
        else:
            graph.targets[edge] = target
        if self._matrix.room < 1 or self._faint:
            self.refresh()
            return
        self._matrix.change(source, old, target, p)
        self._update_and_check()

    def redirect_all(self, edges: Indices, targets: Nodes) -> None:
        """Rewire distinct edges at once. No target may be `CUT`.

        The history of changes is rebuilt, without the edges that are back at their old target.
        """
        graph = self.graph
        olds = (
            dict(zip(edges.tolist(), graph.targets[edges].tolist(), strict=True))
            | self._base_targets
        )
        graph.targets[edges] = targets
        self._base_targets = {e: old for e, old in olds.items() if graph.targets[e] != old}
        self._matrix = Fundamental(self._solve_cache, self.error)
        if self._faint or len(self._base_targets) > self._matrix.room:
            self.refresh()
            return
        changed = np.array(list(self._base_targets), dtype=np.int64)
        ends = (
            graph.sources[changed],
            np.array(list(self._base_targets.values()), np.int32),
            graph.targets[changed],
        )
        self._matrix.expect(*ends)
        for change in zip(
            *(end.tolist() for end in ends), graph.probabilities[changed], strict=True
        ):
            self._matrix.change(*change)
        self._update_and_check()

    def column(self, node: int, upcoming: ArrayLike = ()) -> Floats:
        """Return the node's column of F: the visits to this node from every start.

        `upcoming` names nodes whose columns are worth solving at the same time.
        """
        matrix = self._matrix
        return matrix.updated_column(
            matrix.base_vector(matrix.columns, node, upcoming).astype(float)
        )

    def row(self, node: int, upcoming: ArrayLike = ()) -> Floats:
        """Return the node's row of F: the visits to every node from this start.

        `upcoming` names nodes whose rows are worth solving at the same time.
        """
        matrix = self._matrix
        return matrix.updated_row(matrix.base_vector(matrix.rows, node, upcoming).astype(float))

    def refresh(self, *, polish: bool = False) -> None:
        """Solve the graph as it stands, which clears all accumulated error.

        With `polish`, even the tiniest exposures and visits come out right.
        """
        use: Use = "local search" if self._solve_cache.use == "local search" else "one run"
        del self._matrix, self._solve_cache  # Free the old vectors before new ones are made.
        self._start_from(SolveCache(self.graph, use), polish=polish)

    def _start_from(self, solve_cache: SolveCache, *, polish: bool) -> None:
        """Take exposure and visits from the cache's solvers, and start an empty history.

        Raises `ConvergenceError` if even polished solves are not accurate enough.
        """
        self._matrix, self.fresh = Fundamental(solve_cache, self.error), True
        self._solve_cache, self._base_targets = solve_cache, {}
        self._base_exposure, self._base_visits = both(
            lambda: solve_cache.columns.product(self.costs),
            lambda: solve_cache.rows.product(self.walks),
        )
        drift, count = self._update(), len(self.walks)
        # A solve's error is relative to the whole vector, of which the starts may see very little.
        whole = min(count * self.exposure.max(), self.walks.max() * self.exposure.sum())
        self._faint = self.total < FAINT * whole or not drift <= DRIFT_TO_FAIL * self.total
        self.polished = polish or self._faint
        if self.polished:
            graph = self.graph
            self._base_exposure = solve_cache.columns.solver.polish(
                graph, self.costs, self.exposure
            )
            self._base_visits = solve_cache.rows.solver.polish(graph, self.walks, self.visits)
            drift = self._update()
        self._checked_total = self.total
        noise = NEGLIGIBLE * count * self.costs.max() / self.graph.alpha
        if not drift <= DRIFT_TO_FAIL * max(self.total, self._first_total) + noise:
            raise ConvergenceError(
                f"exposure cannot be computed accurately at alpha = {self.graph.alpha:g}; "
                "use a larger alpha"
            )

    def _as_changes(self, edges: Indices, targets: Nodes) -> Changes:
        graph = self.graph
        return graph.sources[edges], graph.targets[edges], targets, graph.probabilities[edges]

    def _sigma_and_tau(self, edges: Indices, targets: Nodes) -> tuple[Floats, Floats]:
        sources, olds, _, p = self._as_changes(edges, targets)
        tau = self.exposure[olds] - np.where(targets == CUT, 0, self.exposure[targets])
        return p * self.visits[sources], tau

    def _update_and_check(self) -> None:
        """Update the vectors after a change, and solve afresh if they have become inaccurate."""
        self.fresh = self.polished = False
        if self._update() > DRIFT_TO_REFRESH * self.total or self._has_strayed():
            self.refresh()

    def _has_strayed(self) -> bool:
        """Return whether the residual shows f to be inaccurate.

        An error in ρ affects columns and rows alike, so the drift does not show it. Such an error
        grows with the gain, so the check is skipped until f has moved far since the last one.
        """
        if abs(self.total - self._checked_total) <= UNCHECKED * self._first_total:
            return False
        self._checked_total, graph = self.total, self.graph
        matrix, count = (graph.offsets, graph.targets, graph.probabilities), graph.node_count
        shortfall_of = partial(shortfall, matrix, self.costs, self.exposure, self.visits)
        halves = partial(shortfall_of, 0, count // 2), partial(shortfall_of, count // 2, count)
        error = sum(both(*halves, worthwhile=graph.edge_count > WORTH_A_THREAD))
        return abs(error) > DRIFT_TO_REFRESH * self._first_total

    def _update(self) -> float:
        """Recompute exposure, visits and their total, and return the drift."""
        self.exposure, self.visits = self._matrix.updated(self._base_exposure, self._base_visits)
        self.total = dot(self.walks, self.exposure)
        return abs(self.total - dot(self.visits, self.costs))
