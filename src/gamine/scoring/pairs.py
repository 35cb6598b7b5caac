"""Score a graph's edges, and the best candidates for each of its lists."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.arrays import Indices, Nodes, Reals
from gamine.extras import require_extra
from gamine.model.graph import pair_keys
from gamine.options.scoring import RelevanceOptions
from gamine.scoring.ranking import Ranking, rank
from gamine.wording import counted

if TYPE_CHECKING:
    from gamine.inputs.edges import EdgeList

MOST_FACTORS = 300  # as in the pipeline
# With about as many factors as lists, ALS learns the edges by heart and scores all else 0.
LISTS_PER_FACTOR = 6
DECIMALS = 6  # further digits would differ from one processor to another
PAIRS_AT_ONCE = 20_000


class Vectors(NamedTuple):
    """The vectors from which pairs are scored, by either route.

    A pair's product is the inner product of its source's row of `left` and its target's row of
    `right`. Row i of both belongs to the node `numbers[i]`.
    """

    left: Reals
    right: Reals
    numbers: Nodes
    score: Callable[[Reals], Reals]  # turns products into relevance scores
    route: str  # how they were made, for the user


def by_als(edges: "EdgeList", options: RelevanceOptions) -> Vectors:
    """Learn vectors by ALS, with the edges as its interactions and their weights as the counts."""
    require_extra("als", "implicit", "pydantic")
    from gamine.scoring.als import als_factors
    from gamine.scoring.als_settings import Als

    sources, targets, count = edges.sources, edges.targets, len(edges.offsets) - 1
    lists = np.count_nonzero(np.diff(edges.offsets))
    factors = options.factors or int(np.clip(lists // LISTS_PER_FACTOR, 1, MOST_FACTORS))
    weights = np.ones(len(targets)) if edges.weights is None else edges.weights
    seen = (weights > 0) & (sources != targets)
    log = sparse.csr_array((weights[seen], (sources[seen], targets[seen])), (count, count))
    left, right = als_factors(
        log, Als(factors=factors, confidence=options.confidence, seed=options.seed)
    )
    route = f"ALS with {counted(factors, 'factor')}"
    return Vectors(left, right, np.arange(count, dtype=np.int32), np.asarray, route)


def scored_pairs(
    ids: pd.Index, edges: "EdgeList", vectors: Vectors, options: RelevanceOptions
) -> "Scored":
    """Rank the candidates of each node that has a list and a vector, and score the edges.

    The vectors are reordered in place. An edge gets no score if either end has no vector.
    """
    left, right, numbers, score, _ = vectors
    # Ties go to the earlier row, so nodes with a list go first, each kind in its own order.
    has_list = np.diff(edges.offsets)[numbers] > 0
    order = np.lexsort((numbers, ~has_list))
    left, right = _reordered(left, order), right if right is left else _reordered(right, order)
    numbers, selves = numbers[order], np.arange(has_list.sum(), dtype=np.int32)
    ranking = rank(left, right, selves, options)
    row_of = np.full(len(ids), -1)
    row_of[numbers] = np.arange(len(numbers))
    known = (row_of[edges.sources] >= 0) & (row_of[edges.targets] >= 0)
    sources, targets = edges.sources[known], edges.targets[known]
    edge_scores = score(_products(left, right, row_of[sources], row_of[targets]))
    return Scored(ids, sources, targets, edge_scores, numbers, ranking, score)


@dataclass(frozen=True, eq=False)
class Scored:
    """The edges with their scores, and the ranking, whose rows and candidates index `numbers`."""

    ids: pd.Index
    sources: Nodes
    targets: Nodes
    scores: Reals
    numbers: Nodes
    ranking: Ranking
    score: Callable[[Reals], Reals]  # turns products into relevance scores

    def blocks(self) -> Iterator[pd.DataFrame]:
        """The table source,target,relevance, by source and then by falling score."""
        ids, blocks = self.ids.infer_objects(), self.ranking.blocks()
        ranked_sources = self.numbers[: len(self.ranking.candidates)]
        cuts = [
            0,
            *np.searchsorted(self.sources, [ranked_sources[rows][0] for rows in blocks[1:]]),
            None,
        ]
        for rows, first, last in zip(blocks, cuts, cuts[1:], strict=False):
            best, edges = self.numbers[self.ranking.candidates[rows]], slice(first, last)
            sources = np.append(self.sources[edges], np.repeat(ranked_sources[rows], best.shape[1]))
            targets = np.append(self.targets[edges], best)
            scores = np.append(self.scores[edges], self.score(self.ranking.products[rows]))
            if len(loops := np.flatnonzero(sources == targets)):
                # ALS is not shown the self-loops, and would score them near 0, as if any item
                # were as relevant to a page as the page itself.
                scores[loops] = pd.Series(scores).groupby(sources).max()[sources[loops]]
            scores = np.maximum(scores, 0).round(DECIMALS) + 0.0  # adding 0.0 turns −0.0 into 0.0
            is_edge_or_positive = (np.arange(len(scores)) < len(self.sources[edges])) | (scores > 0)
            written = np.flatnonzero(
                is_edge_or_positive & ~pd.Index(pair_keys(sources, targets)).duplicated()
            )
            written = written[np.lexsort((-scores[written], sources[written]))]
            columns = {"source": ids[sources[written]], "target": ids[targets[written]]}
            yield pd.DataFrame(columns | {"relevance": scores[written]})


def _reordered(vectors: Reals, order: Indices) -> Reals:
    """Reorder the rows in place, a few columns at a time, so the vectors are never held twice."""
    for columns in np.array_split(vectors, 16, axis=1):
        columns[:] = columns[order]
    return vectors


def _products(left: Reals, right: Reals, sources: Indices, targets: Indices) -> Reals:
    """The pairs' inner products, rounded like those of `top_candidates` so that ties stay ties."""
    cuts = range(PAIRS_AT_ONCE, len(sources), PAIRS_AT_ONCE)
    pieces = zip(np.split(sources, cuts), np.split(targets, cuts), strict=True)
    return np.concatenate([np.vecdot(left[s], right[t]) for s, t in pieces]).astype(np.float32)
