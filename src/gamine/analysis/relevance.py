"""Relevance scores for a user's graph, by the paper's two routes: ALS, and cosines."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.analysis.input_summary import counted, describe_input
from gamine.arrays import Floats, Mask, Nodes, Scores
from gamine.errors import InputError, warn
from gamine.extras import require_extra
from gamine.inputs import contents
from gamine.inputs.edges import EdgeList, check_edges
from gamine.inputs.nodes import NodeSet
from gamine.io.table import Table
from gamine.options import ReadOptions, RelevanceOptions
from gamine.scoring.candidates import top_candidates

MOST_FACTORS = 300  # as in the pipeline
# With about as many factors as lists, ALS learns the edges by heart and scores all else 0.
LISTS_PER_FACTOR = 6
DECIMALS = 6  # further digits would differ from one processor to another
PAIRS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class Scorer:
    """A checked graph to score. Each `by_` method gives the table source,target,relevance."""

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
        return describe_input(self.nodes, self.edges, with_costs=False)

    @property
    def factors(self) -> int:
        lists = np.count_nonzero(np.diff(self.edges.offsets))
        return self.options.factors or int(np.clip(lists // LISTS_PER_FACTOR, 1, MOST_FACTORS))

    def by_als(self) -> pd.DataFrame:
        """ALS takes the edges as its log of interactions, and their weights as the counts."""
        require_extra("als", "implicit", "pydantic")
        from gamine.scoring.als import Als, als_factors

        sources, targets, count = self._sources, self.edges.targets, len(self.nodes.ids)
        weights = np.ones(len(targets)) if self.edges.weights is None else self.edges.weights
        seen = (weights > 0) & (sources != targets)
        log = sparse.csr_array((weights[seen], (sources[seen], targets[seen])), (count, count))
        als = Als(factors=self.factors, confidence=self.options.confidence, seed=self.options.seed)
        factors = als_factors(log, als, progress=self.progress)
        return self._table(*factors, np.ones(count, dtype=bool), cosines=False)

    def by_embeddings(self, table: Table) -> pd.DataFrame:
        numbers, table = contents.rows_of_nodes(table, self.nodes)
        return self._by_cosine(numbers, contents.vectors(table), table.origin)

    def by_texts(self, table: Table, model: Path | None, store: Path) -> pd.DataFrame:
        """Embeddings are saved piece by piece in `store`, so that an interrupted run can resume."""
        from gamine.scoring.embedding import PIECE, embed_pieces
        from gamine.scoring.encoder import find_encoder

        numbers, table = contents.rows_of_nodes(contents.with_text(table), self.nodes)
        texts = table.frame["text"].astype(str).tolist()
        pieces = (texts[first : first + PIECE] for first in range(0, len(texts), PIECE))
        encoder = find_encoder(model)
        vectors = embed_pieces(pieces, len(texts), encoder, store, progress=self.progress)
        return self._by_cosine(numbers, vectors.astype(np.float64), table.origin)

    @property
    def _sources(self) -> Nodes:
        return np.repeat(
            np.arange(len(self.nodes.ids), dtype=np.int32), np.diff(self.edges.offsets)
        )

    def _by_cosine(self, numbers: Nodes, vectors: Floats, origin: str) -> pd.DataFrame:
        units = np.zeros((len(self.nodes.ids), vectors.shape[1]))
        vectors = vectors / np.abs(vectors).max(axis=1, keepdims=True)  # so that squares are finite
        units[numbers] = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
        known = np.isin(np.arange(len(units)), numbers)
        if len(lacking := self.nodes.ids[~known]):
            warn(
                f"{origin} lacks {counted(len(lacking), 'node')} of the graph, such as "
                f"{lacking[0]!r}; their edges score 0, and they are no candidates"
            )
        return self._table(units, units, known, cosines=True)

    def _table(self, left: Scores, right: Scores, known: Mask, *, cosines: bool) -> pd.DataFrame:
        """Score every edge, and each list's best candidates, by `left[source] · right[target]`.

        `known` marks the nodes that have a vector.
        """
        count, listing = len(known), np.diff(self.edges.offsets) > 0
        # `top_candidates` needs the sources to be the first targets, so nodes with a list go first.
        order = np.concatenate([np.flatnonzero(known & has) for has in (listing, ~listing)])
        owners = order[: np.count_nonzero(known & listing)]
        best, products = top_candidates(
            left[owners], right[order], count=self.options.candidates, progress=self.progress
        )
        sources, targets = self._sources, self.edges.targets
        pairs = np.append(sources, np.repeat(owners, best.shape[1])).astype(np.int64) * count
        pairs += np.append(targets, order[best])
        scores = np.append(_products(left, right, sources, targets), products)
        if cosines:
            both_known = known[pairs // count] & known[pairs % count]
            scores = np.where(both_known, np.minimum((scores + 1) / 2, 1), 0)
        if len(loops := np.flatnonzero(sources == targets)):
            # ALS is not shown the self-loops, and would score them near 0, as if any item were
            # as relevant to a page as the page itself.
            scores[loops] = pd.Series(scores).groupby(pairs // count).max()[sources[loops]]
        scores = np.maximum(scores, 0).round(DECIMALS) + 0.0  # adding 0.0 turns −0.0 into 0.0
        wanted = (np.arange(len(pairs)) < len(targets)) | (scores > 0)
        rows = np.flatnonzero(wanted & ~pd.Index(pairs).duplicated())
        rows = rows[np.lexsort((-scores[rows], pairs[rows] // count))]
        ends = (self.nodes.ids[end].infer_objects() for end in np.divmod(pairs[rows], count))
        return pd.DataFrame(
            dict(zip(("source", "target", "relevance"), (*ends, scores[rows]), strict=True))
        )


def _products(left: Scores, right: Scores, sources: Nodes, targets: Nodes) -> Scores:
    """The pairs' inner products, rounded like those of `top_candidates` so that ties stay ties."""
    cuts = range(PAIRS_AT_ONCE, len(sources), PAIRS_AT_ONCE)
    pieces = zip(np.split(sources, cuts), np.split(targets, cuts), strict=True)
    return np.concatenate([np.vecdot(left[s], right[t]) for s, t in pieces]).astype(np.float32)
