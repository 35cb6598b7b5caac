"""Value iteration for the stopping bound and for the unlimited-budget bound.

docs/method.md derives both, and defines the values V and the operator T. The array `floors` holds
the unlimited-budget bound of each node: no rewirings can bring the node's exposure below it.
"""

import numpy as np

from gamine.arrays import Floats, Indices, Nodes, Reals
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.components import Matrix
from gamine.kernels.ndcg import Worth, of_list

Ranked = tuple[Indices, Nodes, Reals]  # offsets, candidates, scores

# Where slots × candidates exceeds this number, a list gets a looser bound that is quicker to
# compute, because it allows repeated targets.
LARGEST_CHOICE = 10_000


@inlined
def _onward_cost(
    offsets: Indices, targets: Nodes, p: Floats, stops: Floats, v: Floats, node: int
) -> float:
    """Return the expected cost after this node, if a walk stops wherever that is cheaper."""
    total = 0.0
    for edge in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
        total += p[edge] * min(v[np.uint32(targets[edge])], stops[edge])
    return total


@kernel
def lower_values(lists: Matrix, costs: Floats, stops: Floats, values: Floats, passes: int) -> None:
    """Lower `values` in place, by passes of Gauss-Seidel on V = TV.

    A walk may stop at any edge, and then pays that edge's entry of `stops`.
    """
    offsets, targets, p = lists
    for _ in range(passes):
        for node in range(len(values)):
            values[node] = costs[node] + _onward_cost(offsets, targets, p, stops, values, node)


@kernel
def overshoot(lists: Matrix, costs: Floats, stops: Floats, values: Floats, visits: Floats) -> float:
    """Return yᵀ(V − TV)⁺, the most by which sᵀV can lie above its converged value.

    The visits y of the unchanged graph will do, because stopping only lowers visits.
    """
    offsets, targets, p = lists
    total = 0.0
    for node in range(len(values)):
        settled = costs[node] + _onward_cost(offsets, targets, p, stops, values, node)
        total += visits[node] * max(values[node] - settled, 0.0)
    return total


@kernel
def possible_reach(
    offsets: Indices, ranked: Ranked, worth: Worth, shares: Floats
) -> tuple[Floats, Nodes]:
    """Return the DCG that each list must keep, and the furthest reach that each slot could have.

    A slot's reach is how many of its source's candidates, from the best down, are relevant enough
    for it. The reach is greatest when the other slots hold the best candidates. `shares` holds the
    nDCG that each list must keep.
    """
    (starts, _, all_scores), (all_discounts, by_rank, per_edge) = ranked, worth
    needed, reach = np.zeros(len(shares)), np.empty(offsets[-1], np.int32)
    for node in range(len(shares)):
        scores, degree = (
            all_scores[starts[node] : starts[node + 1]],
            offsets[node + 1] - offsets[node],
        )
        discounts, others = of_list(all_discounts, per_edge, offsets[node]), 0.0
        for rank in range(degree):
            needed[node] += shares[node] * scores[rank] * discounts[rank]
            if rank < degree - 1:
                others += scores[rank] * discounts[rank]
        for slot in range(degree - 1, -1, -1):
            if slot < degree - 1 and not by_rank:
                others += scores[slot] * (discounts[slot + 1] - discounts[slot])
            low, high = 0, len(scores)
            while low < high:
                middle = (low + high) // 2
                placed = scores[middle] * discounts[middle if by_rank else slot]
                low, high = (middle + 1, high) if others + placed >= needed[node] else (low, middle)
            reach[offsets[node] + slot] = low
    return needed, reach


@kernel
def least_within_reach(offsets: Indices, reach: Nodes, ranked: Ranked, values: Floats) -> Floats:
    """Return, for each edge, the least value among its source's first `reach` candidates."""
    starts, candidates, _ = ranked
    least, running = np.empty(len(reach)), np.empty(len(values) + 1)
    for node in range(len(values)):
        reaches = reach[offsets[node] : offsets[node + 1]]
        _running_minimum(candidates[starts[node] :], _longest(reaches), values, running)
        for slot in range(len(reaches)):
            least[offsets[node] + slot] = running[reaches[slot]]
    return least


@inlined
def _longest(reach: Nodes) -> int:
    longest = 0
    for count in reach:
        longest = max(longest, count)
    return longest


@inlined
def _running_minimum(candidates: Nodes, count: int, values: Floats, running: Floats) -> None:
    """Set `running[k]` to the least value among the first k candidates, for k up to `count`."""
    running[0] = np.inf
    for rank in range(count):
        running[rank + 1] = min(running[rank], values[np.uint32(candidates[rank])])


@kernel
def raise_floors(
    lists: tuple[Indices, Floats, Nodes],
    ranked: Ranked,
    worth: Worth,
    needed: Floats,
    costs: Floats,
    floors: Floats,
    passes: int,
) -> None:
    """Raise `floors` in place, by value iteration from below. Every iterate is a valid bound.

    A list's threshold is replaced by a price on DCG (a Lagrange multiplier). Any price gives a
    valid bound. Each list's price rises while its best choice has too little DCG, and falls
    otherwise.
    """
    (offsets, probabilities, reach), (starts, candidates, scores) = lists, ranked
    running, table = np.empty(len(floors) + 1), np.empty((2, LARGEST_CHOICE + 1))
    prices, strides = np.ones(len(floors)), np.ones(len(floors))
    for _ in range(passes):
        for node in range(len(floors)):
            reaches, p = (
                reach[offsets[node] : offsets[node + 1]],
                probabilities[offsets[node] : offsets[node + 1]],
            )
            if len(reaches) == 0:
                continue
            pool, count = candidates[starts[node] :], _longest(reaches)
            _running_minimum(pool, count, floors, running)
            least_p, alone, shared = p.min(), 0.0, 0.0
            for slot in range(len(reaches)):
                alone += p[slot] * running[reaches[slot]]
                shared += least_p * running[reaches[slot]]
            if len(reaches) * count <= LARGEST_CHOICE and needed[node] > 0:
                price = prices[node] / needed[node]
                list_worth = (of_list(worth[0], worth[2], offsets[node]), worth[1])
                value, dcg = _best_list(
                    reaches, pool, scores[starts[node] :], list_worth, floors, least_p, price, table
                )
                alone += max(value + price * needed[node] - shared, 0.0)
                turning = (dcg < needed[node]) != (strides[node] > 0)
                size = min(max(abs(strides[node]) * (0.5 if turning else 1.2), 0.02), 1.0)
                strides[node] = size if dcg < needed[node] else -size
                factor = 1 + size if dcg < needed[node] else 1 / (1 + size)
                prices[node] = min(max(prices[node] * factor, 1e-6), 1e6)
            floors[node] = max(floors[node], costs[node] + alone)


@kernel
def _best_list(
    reach: Nodes,
    candidates: Nodes,
    scores: Reals,
    worth: tuple[Floats, bool],
    floors: Floats,
    p: float,
    price: float,
    table: Floats,
) -> tuple[float, float]:
    """Return the least p·Σ floors − price·DCG of any list of distinct candidates, and its DCG.

    This is a dynamic programme over the candidates, with `table` as scratch space. Only lists in
    rank order are tried, because no other order has a higher DCG.
    """
    (discounts, by_rank), values, dcgs, degree = worth, table[0], table[1], len(reach)
    values[0], dcgs[0] = 0.0, 0.0
    values[1 : degree + 1] = np.inf
    for rank in range(_longest(reach)):
        cost = p * floors[np.uint32(candidates[rank])]
        for slot in range(min(rank, degree - 1), -1, -1):
            if rank >= reach[slot]:
                break  # Earlier slots reach no further.
            gained = scores[rank] * discounts[rank if by_rank else slot]
            value = values[slot] + cost - price * gained
            if value < values[slot + 1]:
                values[slot + 1], dcgs[slot + 1] = value, dcgs[slot] + gained
    return values[degree], dcgs[degree]
