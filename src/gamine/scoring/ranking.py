"""Rank candidates by inner product, exactly or approximately, for `relevance` and `lists`."""

from functools import partial
from typing import NamedTuple

import numpy as np

from gamine.arrays import Nodes, Reals
from gamine.errors import InputError, option, warn
from gamine.io.records import Record
from gamine.options.scoring import MOST_FOR_EXACT_SEARCH, RelevanceOptions
from gamine.scoring.approximate import LEAST_NODES, Recall, approximate_candidates
from gamine.scoring.candidates import top_candidates

LEAST_RECALL = 0.95
PAIRS_PER_BLOCK = 2_000_000  # tables of scores are made in such blocks, to bound their memory


class Ranking(NamedTuple):
    """The best candidates for each list, with their inner products."""

    candidates: Nodes  # a row for each list, best first
    products: Reals
    recall: Recall | None  # None after an exact search

    @property
    def record(self) -> Record:
        """The entries of the summary that say how the candidates were searched for."""
        if self.recall is None:
            return {"search": "exact", "recall": None}
        return {"search": "approximate", "recall": self.recall._asdict()}

    def blocks(self) -> list[slice]:
        """Split the rows into slices of about `PAIRS_PER_BLOCK` pairs. There is at least one."""
        size = max(PAIRS_PER_BLOCK // self.candidates.shape[1], 1)
        return [slice(first, first + size) for first in range(0, len(self.candidates) or 1, size)]


def rank(sources: Reals, targets: Reals, selves: Nodes, options: RelevanceOptions) -> Ranking:
    """Find the targets with the largest inner products, for the rows `selves` of `sources`.

    Both matrices have a row for each node. A node is never its own candidate.
    """
    count, nodes = min(options.candidates, len(targets) - 1), len(targets)
    is_asked_for = options.search == "approximate" and nodes >= LEAST_NODES and len(selves)
    if is_asked_for or (options.search == "auto" and nodes > MOST_FOR_EXACT_SEARCH):
        check = partial(_check_recall, is_asked_for=bool(is_asked_for))
        return Ranking(*approximate_candidates(sources, targets, selves, count, check))
    queries = sources if len(selves) == len(sources) else sources[selves]
    requested_count = options.candidates
    return Ranking(*top_candidates(queries, targets, None, requested_count, selves=selves), None)


def _check_recall(recall: Recall, *, is_asked_for: bool) -> None:
    """Refuse an approximate search that misses too much, or warn if the user asked for it."""
    if (least := min(recall.top_10, recall.all)) >= LEAST_RECALL:
        return
    finding = f"the approximate search has a recall of only {least:.3f}"
    if not is_asked_for:
        raise InputError(
            f"{finding}. Use {option('search', 'exact')}, which is slow, or take that recall with "
            f"{option('search', 'approximate')}"
        )
    warn(f"{finding}; see {option('search', 'exact')}")


def describe_search(record: Record) -> list[str]:
    """Return the sentence on an approximate search's recall, or none after an exact search."""
    if not (recall := record["recall"]):
        return []
    return [
        f"The search was approximate. On {recall['lists']:,} lists, its recall is "
        f"{recall['top_10']:.3f} for the top 10, and {recall['all']:.3f} for all candidates."
    ]


def cosine_scores(products: Reals) -> Reals:
    """Map cosines from [-1, 1] to relevance scores in [0, 1]."""
    return np.clip((products + 1) / 2, 0, 1)


def to_unit_length(vectors: Reals) -> Reals:
    """Scale each vector to length 1, in place and in blocks, since memory may be short."""
    for block in np.array_split(vectors, 1 + vectors.size // PAIRS_PER_BLOCK):
        block /= np.abs(block).max(axis=1, keepdims=True, initial=0)  # so that squares are finite
        block /= np.linalg.norm(block, axis=1, keepdims=True)
    return vectors
