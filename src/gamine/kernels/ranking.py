"""Build and check one ranked list of candidates per source."""

import numpy as np

from gamine.arrays import Indices, Mask, Nodes, Reals
from gamine.kernels.compile import kernel


@kernel
def group_by_source(
    node_count: int, sources: Nodes, targets: Nodes, scores: Reals
) -> tuple[tuple[Indices, Nodes, Reals], bool]:
    """Group scored pairs by source, keeping their order within each source.

    Returns the offsets, targets and scores, and whether every list is already in falling order of
    score. A counting sort is used, because it needs no index array over all pairs.
    """
    offsets = np.zeros(node_count + 1, np.int64)
    for source in sources:
        offsets[source + 1] += 1
    offsets = np.cumsum(offsets)
    free, ranked = offsets.copy(), True
    by_source, their_scores = np.empty(len(targets), np.int32), np.empty(len(scores), scores.dtype)
    for pair, source in enumerate(sources):
        place = free[source]
        by_source[place], their_scores[place] = targets[pair], scores[pair]
        ranked &= place == offsets[source] or their_scores[place] <= their_scores[place - 1]
        free[source] += 1
    return (offsets, by_source, their_scores), ranked


@kernel
def rank_lists(offsets: Indices, targets: Nodes, scores: Reals) -> None:
    """Sort each list stably by falling score."""
    for node in range(len(offsets) - 1):
        first, last = offsets[node], offsets[node + 1]
        old_targets, old_scores = targets[first:last].copy(), scores[first:last].copy()
        for place, pair in enumerate(np.argsort(-old_scores, kind="mergesort")):
            targets[first + place], scores[first + place] = old_targets[pair], old_scores[pair]


@kernel
def first_repeat(starts: Indices, candidates: Nodes) -> tuple[int, int]:
    """Return the first source that has a candidate twice, and that candidate; else (-1, -1)."""
    listed_by = np.full(len(starts) - 1, -1, np.int32)
    for node in range(len(starts) - 1):
        for candidate in candidates[starts[node] : starts[node + 1]]:
            if listed_by[candidate] == node:
                return node, candidate
            listed_by[candidate] = node
    return -1, -1


@kernel
def among_candidates(starts: Indices, candidates: Nodes, offsets: Indices, targets: Nodes) -> Mask:
    """Mark the edges whose target is one of their source's candidates."""
    listed_by, is_candidate = (
        np.full(len(starts) - 1, -1, np.int32),
        np.empty(len(targets), np.bool_),
    )
    for node in range(len(starts) - 1):
        for candidate in candidates[starts[node] : starts[node + 1]]:
            listed_by[candidate] = node
        for edge in range(offsets[node], offsets[node + 1]):
            is_candidate[edge] = listed_by[targets[edge]] == node
    return is_candidate


@kernel
def keep_largest(block: Reals, first_column: int, columns: Nodes, scores: Reals) -> None:
    """Merge a block of scores into each row's best so far, which `scores` and `columns` hold.

    The best are kept in falling order, and ties go to the earlier column. The block's columns are
    numbered from `first_column`.
    """
    last = scores.shape[1] - 1
    for row in range(len(block)):
        incoming, best, best_columns = block[row], scores[row], columns[row]
        limit = best[last]
        for column in range(len(incoming)):
            if incoming[column] > limit:
                place = last
                while place > 0 and best[place - 1] < incoming[column]:
                    best[place], best_columns[place] = best[place - 1], best_columns[place - 1]
                    place -= 1
                best[place], best_columns[place] = incoming[column], first_column + column
                limit = best[last]


@kernel
def best_of_found(
    sources: Reals, targets: Reals, selves: Nodes, retrieved: Nodes, columns: Nodes, scores: Reals
) -> None:
    """Score the targets that an approximate search retrieved, and keep the best of each row.

    The exact scores go to `scores`, and their targets to `columns`. Row i belongs to the source
    `selves[i]`. Each row of `retrieved` must be sorted, so that ties go to the earlier target. A
    negative entry stands for no target.
    """
    products, places = (
        np.empty((1, retrieved.shape[1]), np.float32),
        np.empty((1, columns.shape[1]), np.int32),
    )
    for row in range(len(retrieved)):
        vector = sources[selves[row]]
        for place, target in enumerate(retrieved[row]):
            usable = target >= 0 and target != selves[row]
            products[0, place] = np.dot(vector, targets[target]) if usable else -np.inf
        places[:] = 0
        keep_largest(products, 0, places, scores[row : row + 1])
        columns[row] = retrieved[row][places[0]]
