"""Turn (source, target, score) triples into one ranked list per source."""

import numpy as np

from gamine.arrays import Indices, Nodes, Scores
from gamine.kernels.compile import kernel


@kernel
def group_by_source(
    node_count: int, sources: Nodes, targets: Nodes, scores: Scores
) -> tuple[Indices, Nodes, Scores]:
    """Offsets, targets and scores by source and falling score; stable, with no index array."""
    offsets = np.zeros(node_count + 1, np.int64)
    for source in sources:
        offsets[source + 1] += 1
    offsets = np.cumsum(offsets)
    free = offsets[:-1].copy()
    ranked_targets, ranked_scores = np.empty(len(targets), np.int32), np.empty_like(scores)
    for pair, source in enumerate(sources):
        ranked_targets[free[source]], ranked_scores[free[source]] = targets[pair], scores[pair]
        free[source] += 1
    for node in range(node_count):
        first, last = offsets[node], offsets[node + 1]
        _rank(ranked_targets[first:last], ranked_scores[first:last])
    return offsets, ranked_targets, ranked_scores


@kernel
def _rank(targets: Nodes, scores: Scores) -> None:
    if np.any(scores[1:] > scores[:-1]):
        order = np.argsort(-scores, kind="mergesort")
        old_targets, old_scores = targets.copy(), scores.copy()
        for place, pair in enumerate(order):
            targets[place], scores[place] = old_targets[pair], old_scores[pair]
