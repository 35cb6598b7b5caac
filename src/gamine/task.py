"""The public types of a researcher's own method. docs/own-method.md describes them."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

from scipy import sparse

from gamine.algorithms.given import IllegalStep, edge_of
from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.algorithms.search import Replay
from gamine.arrays import Floats, Nodes
from gamine.errors import InputError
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

    def exposure(self) -> Floats:
        """Return each node's exposure: the expected cost of a walk that starts there."""
        return self._replay.caught_up().exposure.copy()

    def visits(self) -> Floats:
        """Return the expected number of visits to each node, summed over all walks."""
        return self._replay.caught_up().visits.copy()

    def targets(self, source: int) -> Nodes:
        """Return the targets in the source's list, in order."""
        graph = self._rewired.graph
        return graph.targets[graph.edges_of(node_number(source, graph.node_count))].copy()

    def permitted(self, source: int, old_target: int) -> Nodes:
        """Return the new targets that the edge from `source` to `old_target` may get."""
        source = node_number(source, self._rewired.graph.node_count)
        return self._rewired.permitted_targets(edge_of(self._rewired, source, old_target))

    def _matrix(self, *arrays: object) -> sparse.csr_array:
        """Copy values, columns and offsets into a sparse n × n matrix."""
        return sparse.csr_array(arrays, (self._rewired.graph.node_count,) * 2, copy=True)


def node_number(node: object, count: int) -> int:
    """Return `node` as an int, or raise `IllegalStep` unless it is one of `count` node numbers."""
    if not isinstance(node, Integral) or not 0 <= int(node) < count:
        raise IllegalStep(f"{node!r} is not a node; nodes are whole numbers below {count}")
    return int(node)
