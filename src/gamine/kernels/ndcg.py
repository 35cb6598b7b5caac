"""Score lists by nDCG, and find how far down its candidates each edge may be rewired."""

import numpy as np

from gamine.arrays import Floats, Indices, Nodes, Reals
from gamine.kernels.compile import inlined, kernel

# A list that lands exactly on the threshold must not be refused for a rounding error.
ROUNDING = 1e-12

# `Worth` describes the discounts of nDCG. It holds the discounts, in falling order within each
# list; whether a candidate's rank selects its discount, instead of its slot; and whether each edge
# has its own discount, instead of all lists sharing one series.
Worth = tuple[Floats, bool, bool]


@kernel
def of_list(discounts: Floats, per_edge: bool, first_edge: int) -> Floats:
    """Return the discounts of the list that starts at this edge."""
    return discounts[first_edge if per_edge else 0 :]


@inlined
def _worth(scores: Reals, discounts: Floats, by_rank: bool, slot: int, rank: int) -> float:
    """Return what the candidate of this rank adds to the DCG when it stands in this slot."""
    return scores[rank] * discounts[rank if by_rank else slot]


@kernel
def assess_lists(
    first_node: int,
    last_node: int,
    lists: tuple[Indices, Nodes],
    relevance: tuple[Indices, Nodes, Reals],
    slot_discounts: Floats,
    worth: Worth,
    thresholds: Floats,
    slot_of: Nodes,
    ndcg: Floats,
    reach: Nodes,
) -> None:
    """Write `ndcg` for a range of nodes, and `reach` for their edges.

    An edge's permitted targets are the free ones among its source's first `reach` candidates. One
    number is enough, because under any discount a candidate is worth less the lower it ranks. A
    candidate is free if it is neither the source nor in its list already. A reach of 0 means that
    no target is permitted.

    `slot_discounts` holds the discounts of `worth`, but in the order of the slots. `slot_of` is
    scratch space, which holds -1 everywhere before and after the call.
    """
    offsets, all_targets = lists
    (starts, all_candidates, all_scores), (falling, by_rank, per_edge) = relevance, worth
    for node in range(first_node, last_node):
        discounts = of_list(slot_discounts, per_edge, offsets[node])
        ideal_discounts = of_list(falling, per_edge, offsets[node])
        targets = all_targets[offsets[node] : offsets[node + 1]]
        candidates = all_candidates[starts[node] : starts[node + 1]]
        scores = all_scores[starts[node] : starts[node + 1]]
        worths, first_free = _listed_worths(
            node, targets, candidates, scores, discounts, by_rank, slot_of
        )
        dcg, ideal = worths.sum(), 0.0
        for rank in range(min(len(targets), len(candidates))):
            ideal += scores[rank] * ideal_discounts[rank]
        ndcg[node] = dcg / ideal if ideal > 0 else 1.0
        slack = max(dcg - thresholds[node] * ideal, 0.0) + ROUNDING * ideal
        for slot in range(len(targets)):
            low, high, needed = first_free, len(candidates), worths[slot] - slack
            if low < high and _worth(scores, discounts, by_rank, slot, high - 1) >= needed:
                low = high
            while low < high:
                middle = (low + high) // 2
                enough = _worth(scores, discounts, by_rank, slot, middle) >= needed
                low, high = (middle + 1, high) if enough else (low, middle)
            reach[offsets[node] + slot] = low if low > first_free else 0


@kernel
def _listed_worths(
    node: int,
    targets: Nodes,
    candidates: Nodes,
    scores: Reals,
    discounts: Floats,
    by_rank: bool,
    slot_of: Nodes,
) -> tuple[Floats, int]:
    """Return each slot's part of the DCG, and the rank of the best free candidate."""
    worths, first_free, unseen = np.zeros(len(targets)), len(candidates), len(targets)
    for slot in range(len(targets)):
        slot_of[targets[slot]] = slot
    for rank in range(len(candidates)):
        slot = slot_of[candidates[rank]]
        if slot >= 0:
            worths[slot] = _worth(scores, discounts, by_rank, slot, rank)
            unseen -= 1
        elif candidates[rank] != node:
            first_free = min(first_free, rank)
            if unseen == 0:
                break
    for slot in range(len(targets)):
        slot_of[targets[slot]] = -1
    return worths, first_free
