"""Exposure, visits and safety of the nodes of a graph as it stands."""

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.kernels.components import can_reach, strong_components
from gamine.model.graph import Graph
from gamine.model.solver import Solver


def node_exposures(graph: Graph, costs: Floats, *, polish: bool = False) -> Floats:
    """Fc: the expected cost of a walk from each node."""
    return _solved(Solver.for_columns(graph), graph, costs, polish)


def node_visits(graph: Graph, walks: Floats, *, polish: bool = False) -> Floats:
    """sᵀF: how often each node is visited when `walks` start at each."""
    return _solved(Solver.for_rows(graph), graph, walks, polish)


def _solved(solver: Solver, graph: Graph, vector: Floats, polish: bool) -> Floats:
    solution = solver.solve(vector)
    return solver.polish(graph, vector, solution) if polish else np.maximum(solution, 0)


def safe_nodes(graph: Graph, costs: Floats) -> Mask:
    """The nodes from which no walk meets a cost, decided by reachability."""
    targets = np.where(graph.probabilities > 0, graph.targets, graph.sources)
    order, starts = strong_components(graph.offsets, targets)
    return ~can_reach(graph.offsets, targets, order, starts, costs > 0)
