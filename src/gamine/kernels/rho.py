"""Lower bounds on the paper's ρ, which rule most moves out without solving for their gain.

A move gains Δ = στ/ρ, and only ρ needs a solve. A lower bound on ρ is thus an upper bound on Δ.
"""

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
    """Return a lower bound on each move's ρ, computed from exposures without any entry of F.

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
    """Return an upper bound on the chance that a walk from `node` meets `goal`."""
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
    """Return a lower bound on each move's ρ, from at most `most_work` edges near the move.

    The mass e_old - e_new is pushed along edges, and whatever passes the source i is counted. The
    remaining mass r would add Σ r[v]·F[v,i] to the count, and that sum is at least y[i]·min
    r[v]/s[v]. A node's mass is pushed no further once leaving it there would lower the bound by no
    more than the move's entry of `slacks`.
    """
    offsets, sources, targets = lists
    remaining, floors = np.zeros(len(walks)), np.empty(len(edges))
    queue = np.empty(most_work + 2, np.int32)
    for index, edge in enumerate(edges):
        source, p = sources[edge], probabilities[edge]
        queue[0], queue[1] = targets[edge], new_targets[index]
        remaining[queue[0]] += 1
        remaining[queue[1]] -= 1
        small, passed, head, tail = slacks[index] / (p * visits[source]), 0.0, 0, 2
        while head < tail:
            node, head = queue[head], head + 1
            mass, first, last = remaining[node], offsets[node], offsets[node + 1]
            if abs(mass) > small and tail + last - first <= len(queue):
                remaining[node] = 0
                passed += mass * (node == source)
                for onward in range(first, last):
                    remaining[targets[onward]] += mass * probabilities[onward]
                    queue[tail], tail = targets[onward], tail + 1
        lowest = 0.0
        for node in queue[:tail]:
            if remaining[node] < 0:
                lowest = min(lowest, remaining[node] / walks[node])
            remaining[node] = 0
        floors[index] = 1 + p * (passed + lowest * visits[source])
    return floors
