"""Notice scores that are not relevance, such as distances, and advise on how to convert them."""

import re

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.errors import warn
from gamine.inputs.rows import heading_words
from gamine.io.table import Table
from gamine.model.relevance import Relevance

_LOWER_IS_BETTER = re.compile(
    r"(^|_)(dist\w*|dissim\w*|l2|euclid\w*|rank(ing)?|rn|pos(ition)?|loss)(_|$)"
)
_HIGHER_IS_BETTER = re.compile(r"score|(^|_)(sim|relevan|inverse|reciprocal|neg|page)")
SAMPLED_ROWS, SAMPLED_LISTS = 100_000, 1000
# An order counts as a sign if it shows in this share of the cases, and there are this many cases.
NEARLY_ALL, FEWEST_CASES = 0.95, 8
LIKE_A_MASK = -1e4  # Recommenders give such scores to items that must not be shown.


def signs_in_rows(chunk: Table, sources: Nodes, scores: Floats) -> list[str]:
    """Return the signs that lower scores are better, in the column's name and the rows' order."""
    signs, name = [], chunk.headings.get("relevance", "")
    words = heading_words(name)
    if _LOWER_IS_BETTER.search(words) and not _HIGHER_IS_BETTER.search(words):
        signs.append(f"their column is called {name!r}")
    changes = np.diff(scores[:SAMPLED_ROWS])[np.diff(sources[:SAMPLED_ROWS]) == 0]
    if _nearly_all(changes[changes != 0] > 0):
        signs.append("they rise down each source's rows")
    return signs


def lists_hold_the_worst(relevance: Relevance, offsets: Indices, targets: Nodes) -> bool:
    """Whether nearly all lists hold their source's lowest-scored candidates, the lowest first.

    The order matters. If only a list and its best new candidates were scored, even a sound list may
    hold the lowest scores, but it would not have them in rising order.
    """
    lengths, is_reversed = np.diff(offsets), []
    testable = np.flatnonzero((lengths > 1) & (np.diff(relevance.offsets) > lengths))
    for node in testable[:: 1 + len(testable) // SAMPLED_LISTS]:
        listed = targets[offsets[node] : offsets[node + 1]]
        ranked = relevance.scores[relevance.offsets[node] : relevance.offsets[node + 1]]
        by_target = dict(zip(relevance.candidates_of(node).tolist(), ranked, strict=True))
        scores = [by_target.get(target, np.nan) for target in listed.tolist()]
        is_reversed.append(
            scores[0] < scores[-1] and np.array_equal(scores, ranked[::-1][: len(listed)])
        )
    return _nearly_all(np.array(is_reversed))


def warn_if_lower_is_better(origin: str, signs: list[str]) -> None:
    if signs:
        warn(
            f"{origin}: higher scores count as better, but here lower may be better, since "
            f"{', and '.join(signs)}. If so, the worst candidates are taken for the best, and the "
            "results mean nothing. Convert a distance or a rank x to 1 / (1 + x), or a cosine "
            "distance to 1 - x / 2"
        )


def about_negative(scores: Floats) -> str:
    """Return the advice that ends the error about negative scores, chosen by their range."""
    if scores.min() <= LIKE_A_MASK:
        return "; if such a score marks an item that is no candidate, write -inf"
    if scores.min() >= -1 and scores.max() <= 1 + 1e-6:
        return "; for cosines, use (cos + 1)/2"
    advice = (
        f"; scores from {scores.min():.3g} to {scores.max():.3g} are no cosines. For logits or "
        "inner products x, use the logistic function, 1 / (1 + exp(-x))"
    )
    return advice + ("; for log-probabilities, exp(x)" if scores.max() <= 0 else "")


def _nearly_all(cases: np.ndarray) -> bool:
    return len(cases) >= FEWEST_CASES and bool(cases.mean() >= NEARLY_ALL)
