"""A graph in the course of being rewired, and the rules for what may happen to it next."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels import scans
from gamine.model.limits import LimitTracker
from gamine.model.problem import Problem
from gamine.model.quality import ListQuality
from gamine.threads import both

# At quality 0, the nodes of lowest value are sorted as likely targets, enough of them to outnumber
# any list. Without this cap, one very long list would have all nodes sorted for every move.
MOST_PREFERRED = 128
MANY_EDGES = 20_000  # From this many edges on, their candidates are scanned on two cores.


class Move(NamedTuple):
    """A rewiring, as an edge's index and its new target."""

    edge: int
    target: int


def as_arrays(moves: Sequence[Move]) -> tuple[Indices, Nodes]:
    """Return the moves' edges and their targets as two arrays."""
    edges, targets = zip(*moves, strict=True) if moves else ((), ())
    return np.array(edges, dtype=np.int64), np.array(targets, dtype=np.int32)


class RewiredGraph:
    """A copy of a problem's graph, with the moves made so far and the rules for the next.

    `quality` tracks the lists' nDCG. It is None where any node may become a target.
    """

    def __init__(self, problem: Problem, *, only_candidates: bool = False) -> None:
        """Start with no moves.

        At quality 0 every node is a possible target, unless `only_candidates` is set.
        """
        self.problem = problem
        self.graph = problem.graph.copy()
        self.lists = (self.graph.offsets, self.graph.sources, self.graph.targets)
        self.moves: list[Move] = []
        self.old_targets: list[int] = []
        self.quality = self.assess() if problem.quality > 0 or only_candidates else None
        self.limit_tracker = LimitTracker(problem.limits, self.graph) if problem.limits else None
        self._longest_list = int(self.graph.degrees.max())

    def assess(self) -> ListQuality | None:
        """Return the quality of the lists as they stand, or None without relevance scores."""
        initial = self.problem.initial_quality
        return initial.following(self.graph) if initial else None

    def apply(self, move: Move) -> None:
        """Make a move, record it, and count it against the limits. It is not checked."""
        self.moves.append(move)
        self.old_targets.append(int(self.graph.targets[move.edge]))
        self.set_target(move)
        if self.limit_tracker:
            self.limit_tracker.count(*move)

    def set_target(self, move: Move) -> None:
        """Change an edge's target, without recording the move or counting it against the limits."""
        self.graph.targets[move.edge] = move.target
        if self.quality:
            self.quality.refresh(int(self.graph.sources[move.edge]))

    def permitted_targets(self, edge: int) -> Nodes:
        """Return every target that this edge may get, in the order in which they win ties."""
        source = int(self.graph.sources[edge])
        if self.quality is None:
            targets = np.arange(self.graph.node_count, dtype=np.int32)
        else:
            targets = self._within_reach(self.quality, edge)
        listed = self.graph.targets[self.graph.edges_of(source)]
        targets = targets[~np.isin(targets, listed, kind="sort") & (targets != source)]
        if self.limit_tracker:
            return targets[~(self.limit_tracker.closed[targets] | self.limit_tracker.frozen[edge])]
        return targets

    def permits(self, move: Move) -> bool:
        source = int(self.graph.sources[move.edge])
        if move.target == source or move.target in self.graph.targets[self.graph.edges_of(source)]:
            return False
        if self.limit_tracker and not self.limit_tracker.allows(*move):
            return False
        return self.quality is None or move.target in self._within_reach(self.quality, move.edge)

    def lowest_targets(self, edges: Indices, values: Floats) -> Nodes:
        """Return each edge's permitted target of lowest value, or `NO_TARGET`.

        `edges` must be in rising order.
        """
        if self.limit_tracker is None:
            return self._lowest_targets(edges, values)
        targets = self._lowest_targets(edges, self.as_targets(values))
        targets[self.limit_tracker.frozen[edges]] = scans.NO_TARGET
        return targets

    def as_targets(self, values: Floats) -> Floats:
        """Return the nodes' values, with infinity for nodes that the limits close to new edges."""
        return np.where(self.limit_tracker.closed, np.inf, values) if self.limit_tracker else values

    def first(self, count: int) -> "RewiredGraph":
        """Return a new rewired graph with only the first `count` moves."""
        shorter = RewiredGraph(self.problem)
        for move in self.moves[:count]:
            shorter.apply(move)
        return shorter

    def _lowest_targets(self, edges: Indices, values: Floats) -> Nodes:
        if self.quality is None:
            lowest = scans.lowest_nodes(values, min(self._longest_list + 2, MOST_PREFERRED))
            return scans.first_free_targets(self.lists, edges, lowest, values)
        ranked = (self.quality.relevance.offsets, self.quality.relevance.candidates)
        reach = self.quality.reach

        def scan(part: Indices) -> Nodes:
            return scans.lowest_permitted_targets(self.lists, part, ranked, reach, values)

        if len(edges) < MANY_EDGES:
            return scan(edges)
        return np.concatenate(both(*(partial(scan, half) for half in np.array_split(edges, 2))))

    def _within_reach(self, quality: ListQuality, edge: int) -> Nodes:
        """Return the source's candidates that are relevant enough for this edge."""
        return quality.relevance.candidates_of(self.graph.sources[edge])[: quality.reach[edge]]


def in_legal_order(problem: Problem, moves: list[Move]) -> RewiredGraph | None:
    """Apply the moves in an order in which each is permitted, and return the rewired graph.

    Each time, the first waiting move that is permitted is made. The result is None if moves remain
    and none of them is permitted.
    """
    rewired, waiting = RewiredGraph(problem), list(moves)
    while move := next(filter(rewired.permits, waiting), None):
        rewired.apply(move)
        waiting.remove(move)
    return None if waiting else rewired
