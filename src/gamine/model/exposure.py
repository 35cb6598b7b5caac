"""Compute exposure, visits and safety for the nodes of a fixed graph.

F is the fundamental matrix of docs/method.md. With `polish`, further solves make even tiny entries
accurate. To follow a graph whose edges change, use `walk.Walk`.
"""

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.kernels.components import can_reach, strong_components
from gamine.model.graph import Graph
from gamine.model.solver import Solver


def node_exposures(graph: Graph, costs: Floats, *, polish: bool = False) -> Floats:
    """Return x = Fc, the expected cost of a walk from each node."""
    return _solved(Solver.for_columns(graph), graph, costs, polish)


def node_visits(graph: Graph, walks: Floats, *, polish: bool = False) -> Floats:
    """Return y = sᵀF, the expected visits to each node if `walks[i]` walks start at node i."""
    return _solved(Solver.for_rows(graph), graph, walks, polish)


def _solved(solver: Solver, graph: Graph, vector: Floats, polish: bool) -> Floats:
    solution = solver.solve(vector)
    return solver.polish(graph, vector, solution) if polish else np.maximum(solution, 0)


def safe_nodes(graph: Graph, costs: Floats) -> Mask:
    """Mark the nodes from which no walk can reach a node with a cost above 0."""
    # No walk follows an edge of probability 0, so such an edge counts as a self-loop.
    targets = np.where(graph.probabilities > 0, graph.targets, graph.sources)
    order, starts = strong_components(graph.offsets, targets)
    return ~can_reach(graph.offsets, targets, order, starts, costs > 0)
