"""The stopping bound: follow a walk until it first takes a rewired edge.

From there the walk costs at least L, the unlimited-budget bound on any target of that edge. At most
M walks ever reach the edge, so charging each walk λ/M collects at most λ per rewiring. Every plan
of r rewirings therefore leaves at least sᵀV − λr, where V_i = c_i + Σ p·min(V_j, L + λ/M) is the
expected cost of a walk that may stop at any edge.

In the code, L is `floors`, M is `reaching`, λ is `price` and V is `values`.
"""

import numpy as np

from gamine.arrays import Floats
from gamine.kernels.bounds import lower_values, overshoot
from gamine.kernels.lanes import LANES
from gamine.kernels.updates import dot
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.solver import Solver
from gamine.model.walk import ERROR_PER_NODE

COLUMN_ERROR = 1e-6
PRICES = 12  # values of λ to try
MOST_PASSES = 150  # the most passes of value iteration for each value of λ
GOLDEN = (5**0.5 - 1) / 2


def walks_reaching(
    graph: Graph, visits: Floats, exposure: Floats, floors: Floats, columns: int
) -> Floats:
    """Return M = y_i·p / (1 + p·F[j,i]) for each edge (i, j): the most walks that ever reach it.

    Only the `columns` most promising columns of F are solved. Elsewhere F counts as 0, which can
    only make M larger.
    """
    reaching = visits[graph.sources] * graph.probabilities
    promise = np.zeros(graph.node_count)
    np.maximum.at(promise, graph.sources, reaching * (exposure[graph.targets] - floors))
    nodes = np.argsort(-promise, kind="stable")[: min(columns, np.count_nonzero(promise))]
    solver, slots = Solver.for_columns(graph), np.arange(LANES, dtype=np.int32)
    # A small graph is solved as precisely as in the search, so no further kernel must be compiled.
    goal = min(COLUMN_ERROR, ERROR_PER_NODE * graph.node_count)
    table = np.empty((LANES, graph.node_count), solver.storage(goal))
    for first in range(0, len(nodes), LANES):
        block = nodes[first : first + LANES].astype(np.int32)
        solver.solve_units(block, table, slots, goal)
        for node, column in zip(block.tolist(), table, strict=False):
            edges, error = graph.edges_of(node), 2 * COLUMN_ERROR * column.sum(dtype=float)
            returns = np.maximum(column[graph.targets[edges]] - error, 0)
            reaching[edges] /= 1 + graph.probabilities[edges] * returns
    return reaching


def stopping_bound(
    problem: Problem,
    budget: int,
    initial: tuple[Floats, Floats],
    floors: Floats,
    reaching: Floats,
    passes: int,
) -> float:
    """Return a lower bound on the exposure that any `budget` rewirings leave.

    `initial` holds the nodes' exposure and visits before any rewiring.
    """
    graph, (exposure, visits) = problem.graph, initial
    lists, values = (graph.offsets, graph.targets, graph.probabilities), exposure.copy()
    worths = np.maximum(reaching * (exposure[graph.targets] - floors), 0)
    rank = min(budget, len(worths))
    charges = 1 / np.maximum(reaching, 1e-200)

    def least_left(price: float) -> float:
        """Return the bound for one price. `values` carries over from the last price tried."""
        stops = floors + price * charges
        lower_values(lists, problem.costs, stops, values, min(passes // PRICES, MOST_PASSES))
        unsettled = overshoot(lists, problem.costs, stops, values, visits)
        return dot(problem.walks, values) - unsettled - price * budget

    # Golden-section search, since `least_left` is concave in the price. No price above `high` can
    # help: there, walks stop at fewer edges than the budget allows.
    low, high = 0.0, float(np.partition(worths, -rank)[-rank])
    inner = GOLDEN * high
    best = least_left(inner)
    for _ in range(PRICES - 1):
        other = low + high - inner
        if (left := least_left(other)) > best:
            best, inner, other = left, other, inner
        low, high = (other, high) if other < inner else (low, other)
    return best
