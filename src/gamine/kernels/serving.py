"""Fill each list with the candidates that score best once their penalties are subtracted."""

import numpy as np

from gamine.arrays import Floats, Indices, Mask, Nodes, Reals
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.ndcg import ROUNDING

# The bisection for a list's share of the penalties ends when its interval has this relative width,
# or after this many halvings.
SHARE_ACCURACY, MOST_HALVINGS = 1e-3, 50


@kernel
def serve_lists(
    first_node: int,
    last_node: int,
    relevance: tuple[Indices, Nodes, Reals],
    slots: tuple[Indices, Floats],
    penalties: Floats,
    least_penalty: float,
    quality: float,
    served: tuple[Nodes, Floats, Floats, Mask],
) -> None:
    """Fill the lists of a range of nodes, and write the results to the arrays in `served`.

    `served` takes each edge's target, each list's nDCG, each list's share of the penalties, and a
    mark on each link that relevance alone would not give. `slots` holds the lists' offsets and each
    slot's share of the clicks.

    A list that would fall below `quality` applies only a share of the penalties. Bisection finds
    that share, which works because the list's nDCG never falls as the share shrinks.
    """
    (starts, all_candidates, all_scores), (offsets, all_clicks) = relevance, slots
    targets, ndcg, shares, new_links = served
    longest = np.max(np.diff(offsets[first_node : last_node + 1]))
    all_best, all_ranks = np.empty(longest), np.empty(longest, np.int64)
    for node in range(first_node, last_node):
        clicks = all_clicks[offsets[node] : offsets[node + 1]]
        candidates = all_candidates[starts[node] : starts[node + 1]]
        scores = all_scores[starts[node] : starts[node + 1]]
        best, ranks = all_best[: len(clicks)], all_ranks[: len(clicks)]
        list_inputs = (candidates, scores, clicks, penalties, least_penalty)
        share = 1.0
        ndcg[node] = _choose(list_inputs, share, best, ranks)
        if ndcg[node] < quality - ROUNDING:
            share, too_large = 0.0, 1.0
            for _ in range(MOST_HALVINGS):
                middle = (share + too_large) / 2
                enough = _choose(list_inputs, middle, best, ranks) >= quality - ROUNDING
                share, too_large = (middle, too_large) if enough else (share, middle)
                if too_large - share <= SHARE_ACCURACY * too_large:
                    break
            ndcg[node] = _choose(list_inputs, share, best, ranks)
        shares[node] = share
        for slot, rank in enumerate(ranks):
            targets[offsets[node] + slot] = candidates[rank]
            new_links[offsets[node] + slot] = rank >= len(ranks)


@inlined
def _choose(
    list_inputs: tuple[Nodes, Reals, Floats, Floats, float],
    share: float,
    best: Floats,
    ranks: Indices,
) -> float:
    """Choose one list under this share of the penalties, and return its nDCG.

    The chosen candidates' ranks are written to `ranks`, best first. Of two candidates with equal
    scores, the earlier wins. `best` is scratch space.
    """
    candidates, scores, clicks, penalties, least_penalty = list_inputs
    ideal = dcg = 0.0
    for slot in range(len(clicks)):
        ideal += clicks[slot] * scores[slot]
        best[slot] = -np.inf
    last = len(clicks) - 1
    for rank in range(len(candidates)):
        worth = scores[rank] / ideal if ideal > 0 else 0.0
        if worth - share * least_penalty <= best[last]:
            break  # No later candidate is more relevant, so none can enter the list.
        score = worth - share * penalties[np.uint32(candidates[rank])]
        if score > best[last]:
            slot = last
            while slot > 0 and best[slot - 1] < score:
                best[slot], ranks[slot] = best[slot - 1], ranks[slot - 1]
                slot -= 1
            best[slot], ranks[slot] = score, rank
    for slot in range(len(clicks)):
        dcg += clicks[slot] * scores[ranks[slot]]
    return min(dcg / ideal, 1.0) if ideal > 0 else 1.0
