"""Products with the fundamental matrix F = (I - P)⁻¹ of a graph that does not change."""

import copy
import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Indices, Nodes, Reals
from gamine.errors import ConvergenceError
from gamine.kernels.components import (
    interleave,
    mutual_share,
    split_by_component,
    strong_components,
)
from gamine.kernels.lanes import LANES, empty_blocks
from gamine.kernels.solve import AHEAD, SolveSettings, copy_lanes, solve_in_place
from gamine.model.graph import Graph
from gamine.threads import both

FULL_ACCURACY = 1e-11  # a relative error
LEAST_RESIDUAL = 1e-14  # Rounding errors keep a relative residual from getting smaller.
NEGLIGIBLE = 1e-22  # the error that is left after polishing, relative to the largest entry
DEPTH = 4  # preconditioning passes per product; half as many unless SOR's ω is large
MOST_RELAXATION = 1.45  # the largest ω
RESTARTS = 4  # the most runs of BiCGSTAB on one component
MOST_PASSES = 20_000  # the most passes of Gauss-Seidel, if all those runs fail
MOST_FACTORISED = 20_000  # the most nodes for which LU is tried as a last resort


class _Structure(NamedTuple):
    """A graph's strong components, and the factor ω for over-relaxation (SOR) that suits it."""

    order: Nodes  # by strong component, each after those that it can reach
    starts: Indices
    relaxation: float

    @classmethod
    def of(cls, graph: Graph) -> Self:
        order, starts = strong_components(graph.offsets, graph.targets)
        mutual = mutual_share(graph.offsets, graph.targets, order, starts)
        return cls(order, starts, _relaxation(graph.alpha, mutual))


class _Scratch(NamedTuple):
    """Working memory for one solve: the block itself, and the two parts of the kernel's `Work`."""

    block: Floats
    exact: Floats
    work: Floats


class Solver:
    """Solves z = b + Az, where A is P or its transpose. `kernels.solve` has the method."""

    def __init__(self, graph: Graph, structure: _Structure, *, transposed: bool) -> None:
        order, starts, relaxation = structure
        entries = (graph.sources, graph.targets, graph.probabilities)
        if transposed:
            entries = (graph.targets, graph.sources, graph.probabilities)
            order, starts = order[::-1].copy(), len(order) - starts[::-1]
        sizes = np.diff(starts)
        self.alpha, self._relaxation, self._transposed = graph.alpha, relaxation, transposed
        self._place, component_start = np.empty_like(order), np.empty_like(order)
        component_start[order] = np.repeat(starts[:-1], sizes)
        # Where most edges are one-way, ω is 1, and the depth-first order converges faster.
        if relaxation > 1:
            order = interleave(order, *entries[:2], component_start)
        self._place[order] = np.arange(len(order), dtype=np.int32)
        count = graph.edge_count
        memory = np.empty(count, np.int64), np.zeros(count + AHEAD + 2, np.int32), np.empty(count)
        self._between, self._within = split_by_component(
            *entries, self._place, component_start, memory
        )
        cyclic = np.diff(self._within[0][starts]) > 0
        self._cycles = np.column_stack([starts[:-1][cyclic], starts[1:][cyclic]])
        largest = int(sizes.max())
        self._scratch = self._borrowed = _Scratch(
            empty_blocks(1, len(order))[0], empty_blocks(2, largest), empty_blocks(4, largest)
        )
        # The usual shadow vector, the first residual, breaks down on sparse right-hand sides.
        self._shadows = np.random.default_rng(0).uniform(-1, 1, (RESTARTS, largest))
        # The LU fallback needs a copy of the entries, since the graph may be rewired by then.
        small = len(order) <= MOST_FACTORISED
        self._entries = copy.deepcopy(entries) if small else None
        self._direct: Callable[[Floats], Floats] | None = None

    @classmethod
    def for_columns(cls, graph: Graph) -> Self:
        """Return a solver that computes F·b."""
        return cls(graph, _Structure.of(graph), transposed=False)

    @classmethod
    def for_rows(cls, graph: Graph) -> Self:
        """Return a solver that computes bᵀF."""
        return cls(graph, _Structure.of(graph), transposed=True)

    @classmethod
    def pair(cls, graph: Graph) -> tuple[Self, Self]:
        """Return the solvers for columns and for rows, from one search for strong components."""
        structure = _Structure.of(graph)
        create = partial(cls, graph, structure)
        columns, rows = both(partial(create, transposed=False), partial(create, transposed=True))
        columns._borrowed, rows._borrowed = rows._scratch, columns._scratch
        return columns, rows

    def storage(self, error: float) -> np.dtype:
        """Return the type in which to store vectors that may have this relative error.

        Single precision is used where it is accurate enough, because it halves memory and traffic.
        """
        return np.dtype(np.float32 if error >= 2e-7 and self.alpha >= 0.01 else np.float64)

    def solve(self, vector: Floats) -> Floats:
        """Return the solution for one right-hand side, at full accuracy."""
        # Scale the largest entry to 1, or a vector of tiny numbers would underflow.
        scale = float(np.abs(vector).max()) or 1.0
        single = self._scratch.block.ravel()[: len(vector)]
        self._run(self._scratch._replace(block=single), self._place, vector / scale, FULL_ACCURACY)
        return scale * single[self._place]

    def polish(self, graph: Graph, vector: Floats, solution: Floats) -> Floats:
        """Return a solution in which small entries are as accurate as large ones.

        This is iterative refinement: twice, the residual is solved for and the result is added.
        """
        rows, columns = (graph.sources, graph.targets)[:: -1 if self._transposed else 1]
        for _ in range(2):
            inflow = np.bincount(rows, graph.probabilities * solution[columns], len(solution))
            solution = solution + self.solve(vector + inflow - solution)
        return np.maximum(solution, 0)

    def solve_units(self, nodes: Nodes, table: Reals, slots: Nodes, error: float) -> None:
        """Write the solution for each node's unit vector to its slot of the table.

        A second block may be solved at the same time, in memory borrowed from the other solver that
        `pair` made.
        """

        def solve_from(start: int, scratch: _Scratch) -> None:
            for first in range(start, len(nodes), 2 * LANES):
                block_nodes = nodes[first : first + LANES]
                self._run(
                    scratch, (self._place[block_nodes], np.arange(len(block_nodes))), 1.0, error
                )
                copy_lanes(scratch.block, self._place, table, slots[first : first + LANES])

        both(
            partial(solve_from, 0, self._scratch),
            partial(solve_from, LANES, self._borrowed),
            worthwhile=len(nodes) > LANES and self._borrowed is not self._scratch,
        )

    def units(self, nodes: Nodes) -> Floats:
        """Return the solution for each node's unit vector, as the rows of a new array."""
        table = np.empty((len(nodes), len(self._place)))
        self.solve_units(nodes, table, np.arange(len(nodes), dtype=np.int32), FULL_ACCURACY)
        return table

    def _run(self, scratch: _Scratch, where: Any, values: ArrayLike, error: float) -> None:
        """Solve in `scratch.block`, for right-hand sides with `values` at `where`, else 0."""
        block = scratch.block
        block.fill(0)
        block[where] = values
        if self._direct:
            block[:] = self._direct(block)
            return
        # A residual grows into an error at most 1/α times as large.
        tolerance = max(error * self.alpha, LEAST_RESIDUAL)
        iterations = 200 + int(10 / math.sqrt(self.alpha))
        passes = min(int(-2 * math.log(tolerance) / self.alpha), MOST_PASSES)
        depth = DEPTH if self._relaxation > 1.3 else DEPTH // 2
        exact = _like(block, scratch.exact, np.dtype(np.float64))
        work = exact, _like(block, scratch.work, self.storage(error))
        settings = SolveSettings(tolerance, iterations, depth, self._relaxation, passes)
        system = (self._between, self._within, self._cycles, block, work)
        if not solve_in_place(*system, self._shadows, settings):
            self._direct = self._factorise()
            self._run(scratch, where, values, error)

    def _factorise(self) -> Callable[[Floats], Floats]:
        """Return a direct solver, by sparse LU factorisation.

        This is the last resort, for very long walks on thin graphs such as rings.
        """
        from scipy import sparse
        from scipy.sparse.linalg import splu

        if self._entries is None:
            raise ConvergenceError(
                f"walks on this graph mix too slowly to be computed at alpha = {self.alpha:g}; "
                "use a larger alpha"
            )
        count, (rows, columns, values) = len(self._place), self._entries
        matrix = sparse.csc_array(
            (values, (self._place[rows], self._place[columns])), (count, count)
        )
        return splu(sparse.eye_array(count, format="csc") - matrix).solve


def _like(block: Floats, memory: Floats, kind: np.dtype) -> np.ndarray:
    """View the start of `memory` as blocks of this type, with as many lanes as `block`."""
    shape = (*memory.shape[:2], *block.shape[1:])
    return memory.ravel().view(kind)[: math.prod(shape)].reshape(shape)


def _relaxation(alpha: float, mutual: float) -> float:
    """Return SOR's factor ω, for a graph in which the share `mutual` of edges have a reverse.

    On a symmetric graph, ω is near its optimum. Where most edges are one-way, over-relaxation harms
    convergence, so ω is 1.
    """
    ideal = min(2 / (1 + math.sqrt(alpha * (2 - alpha))), MOST_RELAXATION)
    return 1 + (ideal - 1) * min(max(3 * mutual - 0.2, 0), 1)
