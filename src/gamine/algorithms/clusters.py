"""Find small groups of cheap nodes that could be closed, so that walks stay inside.

Each single step of closing one gains little, which is why greedy never begins.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from gamine.model.walk import Walk

LARGEST = 32  # a list this long could not stay inside


def cheap_clusters(walk: Walk, count: int) -> Iterator[list[int]]:
    """Disjoint groups, grown around the nodes that would gain most from staying at their cost."""
    graph = walk.graph
    promise = walk.visits * (walk.exposure - walk.costs / graph.alpha)
    seen: set[int] = set()
    for seed in np.argsort(-promise, kind="stable")[: 20 * count].tolist():
        if count == 0 or promise[seed] <= 0:
            return
        if seed not in seen and graph.degrees[seed] < LARGEST and (cluster := _grow(walk, seed)):
            seen.update(cluster)
            count -= 1
            yield cluster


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
