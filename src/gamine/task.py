"""The public types of a researcher's own method. docs/own-method.md describes them."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from gamine.algorithms.given import IllegalStep, edge_of
from gamine.algorithms.rewired_graph import Move, RewiredGraph, as_arrays
from gamine.algorithms.search import Replay
from gamine.arrays import Floats, Nodes
from gamine.errors import InputError
from gamine.model.solver import Solver
from gamine.options.search import SearchOptions


@dataclass(frozen=True)
class Rewiring:
    """Give one link a new target.

    Parameters
    ----------
    source, old_target, new_target : hashable
        The ids of the item whose list changes, of the item that leaves it, and of its replacement.

    Examples
    --------
    >>> import gamine
    >>> gamine.Rewiring("cats", "hoax", "dogs").new_target
    'dogs'
    """

    source: Hashable
    old_target: Hashable
    new_target: Hashable


class Task:
    """A graph to rewire, with nodes numbered from 0. Its methods reflect the rewirings so far.

    Every array is a copy, so changing one does not change the graph. `gamine.rewire` and the
    pipeline make the task, and pass it to your method; docs/own-method.md has an example.
    """

    def __init__(
        self, rewired: RewiredGraph, replay: Replay, options: SearchOptions, *, seeded: bool = True
    ) -> None:
        self._rewired, self._replay = rewired, replay
        self.costs: Floats = rewired.problem.costs.copy()
        self.start: Floats = rewired.problem.walks.copy()
        self._solvers_after: dict[int, tuple[Solver, Solver]] = {}  # by the number of rewirings
        self.alpha, self.quality = rewired.graph.alpha, rewired.problem.quality
        self.budget, self._seed = options.budget, options.seed if seeded else None

    @property
    def seed(self) -> int:
        """The seed for the method's random numbers."""
        if self._seed is None:
            raise InputError(
                "this method reads task.seed, so it must run once for each seed; "
                "add `random: true` to its entry under `methods`"
            )
        return self._seed

    @cached_property
    def relevance(self) -> sparse.csr_array | None:
        """The candidates' scores as a sparse matrix of sources × targets; None without scores."""
        relevance = self._rewired.problem.relevance
        return (
            None
            if relevance is None
            else self._matrix(relevance.scores, relevance.candidates, relevance.offsets)
        )

    def transitions(self) -> sparse.csr_array:
        """Return the transition probabilities P, as a sparse matrix of sources × targets."""
        graph = self._rewired.graph
        return self._matrix(graph.probabilities, graph.targets, graph.offsets)

    def exposure(self, costs: ArrayLike | None = None) -> Floats:
        """Return each node's exposure: the expected cost of a walk that starts there.

        With `costs`, which may be of any sign, return F·costs for those.
        """
        if costs is None:
            return self._replay.caught_up().exposure.copy()
        return self._solvers()[0].solve(self._for_each_node(costs, "costs"))

    def visits(self, start: ArrayLike | None = None) -> Floats:
        """Return the expected number of visits to each node, summed over all walks.

        With `start`, which may be of any sign, return startᵀ·F for those numbers of walks.
        """
        if start is None:
            return self._replay.caught_up().visits.copy()
        return self._solvers()[1].solve(self._for_each_node(start, "start"))

    def gain(self, rewiring: Rewiring) -> float:
        """Return the exposure that a rewiring would remove, without making it or checking it."""
        count = self._rewired.graph.node_count
        source, old, new = (node_number(node, count) for node in vars(rewiring).values())
        move = Move(edge_of(self._rewired, source, old), new)
        return float(self._replay.caught_up().gains(*as_arrays([move]))[0])

    def ndcg(self) -> Floats | None:
        """Return each list's nDCG, by the run's own rule; None without scores."""
        quality = self._rewired.quality or self._rewired.assess()
        return quality.ndcg.copy() if quality else None

    def targets(self, source: int) -> Nodes:
        """Return the targets in the source's list, in order."""
        graph = self._rewired.graph
        return graph.targets[graph.edges_of(node_number(source, graph.node_count))].copy()

    def permitted(self, source: int, old_target: int) -> Nodes:
        """Return the new targets that the edge from `source` to `old_target` may get."""
        source = node_number(source, self._rewired.graph.node_count)
        return self._rewired.permitted_targets(edge_of(self._rewired, source, old_target))

    def lowest_targets(self, values: ArrayLike) -> Nodes:
        """Return, for every link, its permitted target with the least of these values, or −1.

        The links are in the order of `transitions().tocoo()`.
        """
        edges = np.arange(self._rewired.graph.edge_count)
        targets = self._rewired.lowest_targets(edges, self._for_each_node(values, "values"))
        return np.maximum(targets, -1)

    def _solvers(self) -> tuple[Solver, Solver]:
        """Return the solvers for F·b and for bᵀF, on the graph as it stands."""
        if (made := len(self._rewired.moves)) not in self._solvers_after:
            self._solvers_after = {made: Solver.pair(self._rewired.graph.copy())}
        return self._solvers_after[made]

    def _for_each_node(self, values: ArrayLike, name: str) -> Floats:
        vector = np.array(values, dtype=np.float64)
        if vector.shape != self.costs.shape or not np.isfinite(vector).all():
            raise InputError(
                f"{name} must have a finite number for each of {len(self.costs)} nodes"
            )
        return vector

    def _matrix(self, *arrays: object) -> sparse.csr_array:
        """Copy values, columns and offsets into a sparse n × n matrix."""
        return sparse.csr_array(arrays, (self._rewired.graph.node_count,) * 2, copy=True)


def node_number(node: object, count: int) -> int:
    """Return `node` as an int, or raise `IllegalStep` unless it is one of `count` node numbers."""
    if not isinstance(node, Integral) or not 0 <= int(node) < count:
        raise IllegalStep(f"{node!r} is not a node; nodes are whole numbers below {count}")
    return int(node)
