"""Find groups of changes that only matter together, which a greedy search therefore misses."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from gamine.arrays import Indices, Nodes
from gamine.model.walk import Walk

# A cluster has at most this many nodes, so a list of this length could never stay inside one.
LARGEST = 32


def cheap_clusters(walk: Walk, count: int, seen: set[int]) -> Iterator[list[int]]:
    """Yield up to `count` small groups of low-cost nodes that refinement could close.

    To close a group is to rewire its edges so that walks stay inside. Each group grows around one
    of the nodes that would gain most. Nodes in `seen` start no group, and the members of each group
    are added to `seen`.
    """
    graph = walk.graph
    # A walk that stayed among nodes of cost c would have the exposure c/α.
    promise = walk.visits * (walk.exposure - walk.costs / graph.alpha)
    for seed in np.argsort(-promise, kind="stable")[: len(seen) + 20 * count].tolist():
        if count == 0 or promise[seed] <= 0:
            return
        if seed not in seen and graph.degrees[seed] < LARGEST and (cluster := _grow(walk, seed)):
            seen.update(cluster)
            count -= 1
            yield cluster


def linked_groups(sources: Nodes, targets: Nodes) -> list[Indices]:
    """Return the indices of these edges, grouped by connected component, without lone edges."""
    from scipy.sparse import coo_array, csgraph

    nodes, ends = np.unique([sources, targets], return_inverse=True)
    rows, columns = ends.reshape(2, -1)
    links = coo_array((np.ones(len(rows)), (rows, columns)), (len(nodes),) * 2)
    labels = csgraph.connected_components(links, directed=False)[1][rows]
    return [np.flatnonzero(labels == label) for label in np.flatnonzero(np.bincount(labels) > 1)]


def _grow(walk: Walk, seed: int) -> list[int]:
    """Grow a cluster around the seed, and return its nodes; none if it stays too small to close.

    Each round adds the node with the most links to and from the cluster, among the cluster's
    targets that cost no more than the seed. Of the sizes that can hold the seed's list, the one
    with the fewest outgoing edges is returned.
    """
    graph = walk.graph
    degree = int(graph.degrees[seed])

    def targets(node: int) -> list[int]:
        return graph.targets[graph.edges_of(node)].tolist()

    members, best, fewest = [seed], [], np.inf
    while len(members) < min(3 * (degree + 1), LARGEST):
        links = Counter(
            target
            for member in members
            for target in targets(member)
            if target not in members
            and walk.costs[target] <= walk.costs[seed]
            and graph.degrees[target] < LARGEST
        )
        if not links:
            break
        members.append(max(links, key=lambda n: links[n] + len(set(members) & set(targets(n)))))
        leaving = sum(target not in members for member in members for target in targets(member))
        if len(members) > degree and leaving <= fewest:
            best, fewest = list(members), leaving
    return best
