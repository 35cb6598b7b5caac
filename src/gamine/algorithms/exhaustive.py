"""The paper's naive and exact greedy (Algorithms 3 and 4), which score every rewiring."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from gamine.algorithms.rewired_graph import Move, RewiredGraph
from gamine.algorithms.search import Search
from gamine.algorithms.ties import snapped
from gamine.arrays import Floats, Nodes
from gamine.errors import InputError
from gamine.kernels.lanes import LANES
from gamine.model.problem import Problem
from gamine.model.solver import Solver
from gamine.options.search import SearchOptions

MOST_NODES, MOST_EDGES = 2_000, 40_000


class EdgeScores(NamedTuple):
    """The permitted new targets of one edge, with the estimated and the exact gain of each."""

    edge: int
    targets: Nodes
    estimates: Floats  # στ
    gains: Floats  # Δ


def score_all(
    rewired: RewiredGraph, exposure: Floats, visits: Floats, columns: Iterable[Floats]
) -> Iterator[EdgeScores]:
    """Yield the scores of every permitted rewiring, edge by edge.

    `columns` must yield the columns of the fundamental matrix F, in order.
    """
    graph = rewired.graph
    for source, column in enumerate(columns):
        for edge in range(graph.offsets[source], graph.offsets[source + 1]):
            old, p = graph.targets[edge], graph.probabilities[edge]
            new = rewired.permitted_targets(edge)
            estimates = p * visits[source] * (exposure[old] - exposure[new])
            yield EdgeScores(
                edge, new, estimates, estimates / (1 + p * (column[old] - column[new]))
            )


class _Exhaustive(Search):
    """A greedy search that makes the best of all permitted rewirings. It suits small graphs."""

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        graph = problem.graph
        if graph.node_count > MOST_NODES or graph.edge_count > MOST_EDGES:
            raise InputError(
                f"{options.algorithm} greedy takes at most {MOST_NODES:,} nodes and "
                f"{MOST_EDGES:,} edges, not {graph.node_count:,} and {graph.edge_count:,}; "
                "use the algorithm gamine"
            )
        super().__init__(problem, options)

    @abstractmethod
    def products(self) -> tuple[Floats, Floats, Iterable[Floats]]:
        """Return exposure, visits and the columns of F, for the rewired graph as it stands."""

    def take(self, move: Move) -> None:
        self.rewired.apply(move)

    def step(self) -> bool:
        exposure, visits, columns = self.products()
        total = float(np.sum(self.problem.walks * exposure))
        best, best_gain = None, 0.0
        for scores in score_all(self.rewired, exposure, visits, columns):
            gains = snapped(scores.gains, total)
            if total > 0 and gains.max(initial=0) > best_gain:
                best = Move(scores.edge, int(scores.targets[gains.argmax()]))
                best_gain = gains.max()
        if best:
            self.take(best)
        return best is not None


class Naive(_Exhaustive):
    """Algorithm 3: inverts I - P once to get F, and updates F by Sherman-Morrison."""

    def __init__(self, problem: Problem, options: SearchOptions) -> None:
        super().__init__(problem, options)
        graph = problem.graph
        system = np.eye(graph.node_count)
        system[graph.sources, graph.targets] -= graph.probabilities
        self._inverse = np.linalg.inv(system)

    def products(self) -> tuple[Floats, Floats, Iterable[Floats]]:
        inverse = self._inverse
        return inverse @ self.problem.costs, self.problem.walks @ inverse, inverse.T

    def take(self, move: Move) -> None:
        graph, inverse = self.rewired.graph, self._inverse
        old = graph.targets[move.edge]
        column = graph.probabilities[move.edge] * inverse[:, graph.sources[move.edge]]
        rho = 1 + column[old] - column[move.target]
        inverse -= np.outer(column / rho, inverse[old] - inverse[move.target])
        super().take(move)


class Exact(_Exhaustive):
    """Algorithm 4: solves for the columns of F again in every round, and never holds all of F."""

    def products(self) -> tuple[Floats, Floats, Iterable[Floats]]:
        columns, rows = Solver.pair(self.rewired.graph)
        nodes = np.arange(self.rewired.graph.node_count, dtype=np.int32)
        blocks = (columns.units(nodes[first : first + LANES]) for first in nodes[::LANES])
        each_column = (column for block in blocks for column in block)
        return columns.solve(self.problem.costs), rows.solve(self.problem.walks), each_column
