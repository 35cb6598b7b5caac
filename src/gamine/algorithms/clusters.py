"""Groups of changes that only matter together, which greedy steps therefore miss."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from gamine.arrays import Indices, Nodes
from gamine.model.walk import Walk

LARGEST = 32  # the most nodes in a cluster, so a list this long could never stay inside one


def cheap_clusters(walk: Walk, count: int, seen: set[int]) -> Iterator[list[int]]:
    """Small groups of cheap nodes that could be closed, so that walks stay inside.

    Each group grows around one of the nodes that would gain most. Nodes in `seen` start no group,
    and the members of each group are added to `seen`.
    """
    graph = walk.graph
    promise = walk.visits * (walk.exposure - walk.costs / graph.alpha)
    for seed in np.argsort(-promise, kind="stable")[: len(seen) + 20 * count].tolist():
        if count == 0 or promise[seed] <= 0:
            return
        if seed not in seen and graph.degrees[seed] < LARGEST and (cluster := _grow(walk, seed)):
            seen.update(cluster)
            count -= 1
            yield cluster


def linked_groups(sources: Nodes, targets: Nodes) -> list[Indices]:
    """The indices of these edges, grouped by connected component; lone edges are left out."""
    from scipy.sparse import coo_array, csgraph

    nodes, ends = np.unique([sources, targets], return_inverse=True)
    rows, columns = ends.reshape(2, -1)
    links = coo_array((np.ones(len(rows)), (rows, columns)), (len(nodes),) * 2)
    labels = csgraph.connected_components(links, directed=False)[1][rows]
    return [np.flatnonzero(labels == label) for label in np.flatnonzero(np.bincount(labels) > 1)]


def _grow(walk: Walk, seed: int) -> list[int]:
    """Add the cheap node with most links to the group; keep the size with fewest edges out."""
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
