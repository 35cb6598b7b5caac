"""Notice scores that are not relevance, such as distances, and advise on how to convert them."""

import re
from typing import Literal

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Nodes
from gamine.doubts import doubt
from gamine.errors import InputError
from gamine.inputs.rows import heading_words
from gamine.inputs.users import look_like_users
from gamine.io.table import Table
from gamine.kernels.components import strong_components
from gamine.model.relevance import Relevance

_LOWER_IS_BETTER = re.compile(
    r"(^|_)(dist\w*|dissim\w*|l2|euclid\w*|rank(ing)?|rn|pos(ition)?|loss)(_|$)"
)
_HIGHER_IS_BETTER = re.compile(r"score|(^|_)(sim|relevan|inverse|reciprocal|neg|page)")
SAMPLED_ROWS, SAMPLED_LISTS = 100_000, 1000
# An order counts as a sign if it shows in this share of the cases, and there are this many cases.
NEARLY_ALL, FEWEST_CASES = 0.95, 8
RISING_ROWS = "they rise down each source's rows"
# The test for distances takes a table of all pairs, and looks at this many of its items.
FEWEST_ITEMS, SAMPLED_ITEMS = 4, 100
LIKE_A_MASK = -1e4  # Recommenders give such scores to items that must not be shown.


def signs_in_rows(chunk: Table, sources: Nodes, scores: Floats) -> list[str]:
    """Return the signs that lower scores are better, in the column's name and the rows' order."""
    signs, name = [], chunk.headings.get("relevance", "")
    words = heading_words(name)
    if _LOWER_IS_BETTER.search(words) and not _HIGHER_IS_BETTER.search(words):
        signs.append(f"their column is called {name!r}")
    changes = np.diff(scores[:SAMPLED_ROWS])[np.diff(sources[:SAMPLED_ROWS]) == 0]
    if _nearly_all(changes[changes != 0] > 0):
        signs.append(RISING_ROWS)
    return signs


def lists_start_from(
    end: Literal["best", "worst"], relevance: Relevance, offsets: Indices, targets: Nodes
) -> bool:
    """Whether nearly all lists take their source's candidates in order, from this end.

    The order matters. If only a list and its best new candidates were scored, even a sound list may
    hold the lowest scores, but it would not have them in rising order.
    """
    lengths, matches = np.diff(offsets), []
    testable = np.flatnonzero((lengths > 1) & (np.diff(relevance.offsets) > lengths))
    for node in testable[:: 1 + len(testable) // SAMPLED_LISTS]:
        listed = targets[offsets[node] : offsets[node + 1]]
        ranked = relevance.scores[relevance.offsets[node] : relevance.offsets[node + 1]]
        by_target = dict(zip(relevance.candidates_of(node).tolist(), ranked, strict=True))
        scores = [by_target.get(target, np.nan) for target in listed.tolist()]
        expected = (ranked if end == "best" else ranked[::-1])[: len(listed)]
        matches.append(scores[0] != scores[-1] and np.array_equal(scores, expected))
    return _nearly_all(np.array(matches))


def doubt_scores(origin: str, relevance: Relevance, signs: list[str]) -> None:
    """Refuse scores that are all 0, and doubt those for which lower seems to be better."""
    if len(relevance.scores) and not relevance.scores.any():
        raise InputError(f"{origin}: every score is 0, so no list is more relevant than another")
    if _are_like_distances(relevance):
        signs = [*signs, "items whose scores are alike score each other low, as with distances"]
    if signs:
        doubt(
            "scores",
            f"{origin}: higher scores count as better, but here lower may be better, since "
            f"{', and '.join(signs)}. Convert a distance or a rank x to 1 / (1 + x), or a cosine "
            "distance to 1 - x / 2",
        )


def doubt_one_way(origin: str, relevance: Relevance) -> None:
    """Doubt scores without any cycle, as when each similarity is given in one direction only."""
    offsets, candidates = relevance.offsets, relevance.candidates
    sources = np.flatnonzero(np.diff(offsets))
    # If every item has a candidate, there must be a cycle. Users' scores have their own doubt.
    if not 2 < len(sources) < len(offsets) - 1 or look_like_users(sources, candidates):
        return
    if np.diff(strong_components(offsets, candidates)[1]).max() == 1:
        doubt(
            "one-way",
            f"{origin}: no chain of scored pairs leads back to its start, so each pair seems to be "
            "given in one direction only. If the scores are similarities, add each row in reverse",
        )


def _are_like_distances(relevance: Relevance) -> bool:
    """Whether a symmetric table of all pairs scores two items higher, the more their rows differ.

    Items that are close have alike rows, whether the table holds similarities or distances.
    """
    lengths = np.diff(relevance.offsets)
    items = np.flatnonzero(lengths)
    if len(items) < FEWEST_ITEMS or lengths.sum() < NEARLY_ALL * len(items) * (len(items) - 1):
        return False
    items = items[:: 1 + len(items) // SAMPLED_ITEMS]
    table = np.zeros((len(items), len(lengths)))
    for row, item in zip(table, items, strict=True):
        pairs = slice(*relevance.offsets[item : item + 2])
        row[relevance.candidates[pairs]] = relevance.scores[pairs]
    table = table[:, items] / (table.max() or 1)
    first, second = np.triu_indices(len(items), 1)
    scores = table[first, second]
    if not np.allclose(scores, table[second, first], atol=1e-4):
        return False
    # Two rows also differ where each meets the diagonal, which says nothing.
    gaps = np.abs(table[first] - table[second]).sum(axis=1) - 2 * scores
    # Popular items have large scores and large gaps alike. The rows' correlation is blind to that.
    np.fill_diagonal(table, table.sum(axis=1) / (len(items) - 1))
    unlikeness = -pd.DataFrame(table).corr().to_numpy()[first, second]
    by_pair = pd.DataFrame(np.column_stack([scores, gaps, unlikeness]).round(9))
    _, with_gaps, with_unlikeness = by_pair.corr("spearman")[0]
    # A small table may show the pattern by chance, so it must show it more strongly.
    return bool(with_unlikeness > 0.5 and with_gaps > 0.5 + 1.5 / len(items))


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
