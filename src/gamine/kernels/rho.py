"""Lower bounds on the paper's ρ, which rule most moves out without solving for their gain."""

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.scans import Adjacency

# `rho_floors` looks at this many edges of a list at most. In a longer list, ρ is near 1 anyway.
MOST_EXITS = 100


@kernel
def rho_floors(
    lists: Adjacency,
    probabilities: Floats,
    alpha: float,
    costs: Floats,
    exposure: Floats,
    edges: Indices,
    new_targets: Nodes,
) -> Floats:
    """Lower bounds on ρ that need no entry of F.

    With h(v) the chance that a walk from v meets the source i, and E the chance that a walk from
    i never returns, ρ = 1 - p·(h(new) - h(old)) / E. The worst case is h(old) = 0, and
    x[v] ≥ c[v] + h(v)·x[i] limits every other h.
    """
    offsets, sources, targets = lists
    floors = np.empty(len(edges))
    for index, edge in enumerate(edges):
        source, escape = sources[edge], alpha + probabilities[edge]
        for other in range(offsets[source], min(offsets[source + 1], offsets[source] + MOST_EXITS)):
            if other != edge:
                back = _meeting_limit(costs, exposure, targets[other], source)
                escape += probabilities[other] * (1 - back)
        back = _meeting_limit(costs, exposure, new_targets[index], source)
        floors[index] = 1 - probabilities[edge] * back / escape
    return floors


@inlined
def _meeting_limit(costs: Floats, exposure: Floats, node: int, goal: int) -> float:
    ahead = max(exposure[node] - costs[node], 0.0)
    return 1.0 if node == goal or ahead >= exposure[goal] else ahead / exposure[goal]


@kernel
def local_rho_floors(
    lists: Adjacency,
    probabilities: Floats,
    walks: Floats,
    visits: Floats,
    edges: Indices,
    new_targets: Nodes,
    slacks: Floats,
    most_work: int,
) -> Floats:
    """Lower bounds on ρ from the edges near each move, `most_work` of them at most.

    Push e_old - e_new along edges, counting what passes the source i. What is left, r, would add
    Σ r[v]·F[v,i], which is at least y[i]·min r[v]/s[v]. A node's mass is pushed no further once
    leaving it there would lower the bound by no more than the move's entry of `slacks`.
    """
    offsets, sources, targets = lists
    left, floors = np.zeros(len(walks)), np.empty(len(edges))
    queue = np.empty(most_work + 2, np.int32)
    for index, edge in enumerate(edges):
        source, p = sources[edge], probabilities[edge]
        queue[0], queue[1] = targets[edge], new_targets[index]
        left[queue[0]] += 1
        left[queue[1]] -= 1
        small, passed, head, tail = slacks[index] / (p * visits[source]), 0.0, 0, 2
        while head < tail:
            node, head = queue[head], head + 1
            mass, first, last = left[node], offsets[node], offsets[node + 1]
            if abs(mass) > small and tail + last - first <= len(queue):
                left[node] = 0
                passed += mass * (node == source)
                for onward in range(first, last):
                    left[targets[onward]] += mass * probabilities[onward]
                    queue[tail], tail = targets[onward], tail + 1
        lowest = 0.0
        for node in queue[:tail]:
            if left[node] < 0:
                lowest = min(lowest, left[node] / walks[node])
            left[node] = 0
        floors[index] = 1 + p * (passed + lowest * visits[source])
    return floors
