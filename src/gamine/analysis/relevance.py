"""Relevance scores for a user's graph, by the paper's two routes: ALS, and cosines."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.analysis.input_summary import describe_input
from gamine.analysis.ranking import Ranking, cosine_scores, embedded, rank, to_unit_length
from gamine.analysis.wording import counted
from gamine.arrays import Indices, Nodes, Reals
from gamine.errors import InputError, warn
from gamine.extras import require_extra
from gamine.inputs import contents
from gamine.inputs.edges import EdgeList, check_edges
from gamine.inputs.nodes import NodeSet
from gamine.io.table import Table
from gamine.model.graph import pair_keys
from gamine.options import ReadOptions, RelevanceOptions
from gamine.progress import stage

MOST_FACTORS = 300  # as in the pipeline
# With about as many factors as lists, ALS learns the edges by heart and scores all else 0.
LISTS_PER_FACTOR = 6
DECIMALS = 6  # further digits would differ from one processor to another
PAIRS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Scorer:
    """A checked graph to score. Each `by_` method gives its scores."""

    nodes: NodeSet
    edges: EdgeList
    options: RelevanceOptions
    progress: bool

    @classmethod
    def of(
        cls, edges: Table, read_options: ReadOptions, options: RelevanceOptions, *, progress: bool
    ) -> Self:
        if not len(edges):
            raise InputError(f"{edges.origin}: there are no edges to score")
        # There is no table of costs, so the edges must supply every node, as an unlabelled one.
        costless = replace(read_options, unlabelled=0.0)
        return cls(*check_edges(edges, NodeSet.empty(edges.origin), costless), options, progress)

    @property
    def read(self) -> str:
        """What was read, in one line."""
        return describe_input(self.nodes, self.edges)

    @property
    def factors(self) -> int:
        lists = np.count_nonzero(np.diff(self.edges.offsets))
        return self.options.factors or int(np.clip(lists // LISTS_PER_FACTOR, 1, MOST_FACTORS))

    def by_als(self) -> "Scored":
        """ALS takes the edges as its log of interactions, and their weights as the counts."""
        require_extra("als", "implicit", "pydantic")
        from gamine.scoring.als import Als, als_factors

        sources, targets, count = self._sources, self.edges.targets, len(self.nodes.ids)
        weights = np.ones(len(targets)) if self.edges.weights is None else self.edges.weights
        seen = (weights > 0) & (sources != targets)
        log = sparse.csr_array((weights[seen], (sources[seen], targets[seen])), (count, count))
        als = Als(factors=self.factors, confidence=self.options.confidence, seed=self.options.seed)
        factors = als_factors(log, als, progress=self.progress)
        return self._scored(*factors, np.arange(count, dtype=np.int32), cosines=False)

    def by_embeddings(self, table: Table) -> "Scored":
        with stage("Checking the vectors", shown=self.progress):
            numbers, table = contents.rows_of_nodes(contents.without_header_row(table), self.nodes)
            vectors, given = contents.vectors(table)
        if len(vectors) < 2:
            raise InputError(f"{table.origin}: fewer than two nodes have a vector that is not 0")
        return self._by_cosine(numbers[given], vectors, table.origin)

    def by_texts(self, table: Table, model: Path | None, store: Path) -> "Scored":
        numbers, table = contents.rows_of_nodes(contents.with_text(table), self.nodes)
        vectors = embedded(table, model, store, progress=self.progress)
        return self._by_cosine(numbers, vectors, table.origin)

    @property
    def _sources(self) -> Nodes:
        return np.repeat(
            np.arange(len(self.nodes.ids), dtype=np.int32), np.diff(self.edges.offsets)
        )

    def _by_cosine(self, numbers: Nodes, vectors: Reals, origin: str) -> "Scored":
        if len(lacking := self.nodes.ids.delete(numbers)):
            warn(
                f"{origin} lacks {counted(len(lacking), 'node')} of the graph, such as "
                f"{lacking[0]!r}, or gives only blanks or zeros; their edges score 0, and they are "
                "no candidates"
            )
        units = to_unit_length(vectors)
        return self._scored(units, units, numbers, cosines=True)

    def _scored(self, left: Reals, right: Reals, numbers: Nodes, *, cosines: bool) -> "Scored":
        """Score by `left[source] · right[target]`. Their rows are those of the nodes `numbers`."""
        # Ties go to the earlier row, so nodes with a list go first, each kind in its own order.
        listing = np.diff(self.edges.offsets)[numbers] > 0
        order = np.lexsort((numbers, ~listing))
        if left is right:
            left = right = _reordered(left, order)
        else:
            left, right = left[order], right[order]
        numbers, selves = numbers[order], np.arange(listing.sum(), dtype=np.int32)
        ranking = rank(left, right, selves, self.options, progress=self.progress)
        row_of = np.full(len(self.nodes.ids), -1)
        row_of[numbers] = np.arange(len(numbers))
        sources, targets = row_of[self._sources], row_of[self.edges.targets]
        score = cosine_scores if cosines else np.asarray
        of_edges = score(_products(left, right, sources, targets))
        of_edges[(sources < 0) | (targets < 0)] = 0
        return Scored(
            self.nodes.ids, self._sources, self.edges.targets, of_edges, numbers, ranking, score
        )


@dataclass(frozen=True, eq=False)
class Scored:
    """Every edge with its score, and the ranking, whose rows and candidates index `numbers`."""

    ids: pd.Index
    sources: Nodes
    targets: Nodes
    scores: Reals
    numbers: Nodes
    ranking: Ranking
    score: Callable[[Reals], Reals]  # of a product

    def blocks(self) -> Iterator[pd.DataFrame]:
        """The table source,target,relevance, by source and then by falling score."""
        ids, blocks = self.ids.infer_objects(), self.ranking.blocks()
        owners = self.numbers[: len(self.ranking.candidates)]
        cuts = [0, *np.searchsorted(self.sources, [owners[rows][0] for rows in blocks[1:]]), None]
        for rows, first, last in zip(blocks, cuts, cuts[1:], strict=False):
            best, edges = self.numbers[self.ranking.candidates[rows]], slice(first, last)
            sources = np.append(self.sources[edges], np.repeat(owners[rows], best.shape[1]))
            targets = np.append(self.targets[edges], best)
            scores = np.append(self.scores[edges], self.score(self.ranking.products[rows]))
            if len(loops := np.flatnonzero(sources == targets)):
                # ALS is not shown the self-loops, and would score them near 0, as if any item
                # were as relevant to a page as the page itself.
                scores[loops] = pd.Series(scores).groupby(sources).max()[sources[loops]]
            scores = np.maximum(scores, 0).round(DECIMALS) + 0.0  # adding 0.0 turns −0.0 into 0.0
            wanted = (np.arange(len(scores)) < len(self.sources[edges])) | (scores > 0)
            kept = np.flatnonzero(wanted & ~pd.Index(pair_keys(sources, targets)).duplicated())
            kept = kept[np.lexsort((-scores[kept], sources[kept]))]
            columns = {"source": ids[sources[kept]], "target": ids[targets[kept]]}
            yield pd.DataFrame(columns | {"relevance": scores[kept]})


def _reordered(vectors: Reals, order: Indices) -> Reals:
    """In place, a few columns at a time, so that the vectors are never held twice."""
    for columns in np.array_split(vectors, 16, axis=1):
        columns[:] = columns[order]
    return vectors


def _products(left: Reals, right: Reals, sources: Indices, targets: Indices) -> Reals:
    """The pairs' inner products, rounded like those of `top_candidates` so that ties stay ties."""
    cuts = range(PAIRS_AT_ONCE, len(sources), PAIRS_AT_ONCE)
    pieces = zip(np.split(sources, cuts), np.split(targets, cuts), strict=True)
    return np.concatenate([np.vecdot(left[s], right[t]) for s, t in pieces]).astype(np.float32)
