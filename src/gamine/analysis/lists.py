"""The paper's news graph for anyone's items: each one lists those most like it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from gamine.analysis.ranking import Ranking, cosine_scores, embedded, rank, to_unit_length
from gamine.arrays import Reals
from gamine.errors import InputError, examples, warn
from gamine.inputs import contents
from gamine.inputs.missing import without_marked_ids
from gamine.io.table import Table
from gamine.options import ReadOptions, RelevanceOptions, require_count
from gamine.progress import stage


@dataclass(frozen=True, eq=False)
class Items:
    """Items with their vectors, which have the length 1."""

    ids: pd.Index
    vectors: Reals

    @classmethod
    def of(
        cls,
        table: Table,
        length: int,
        read_options: ReadOptions,
        model: Path | None,
        store: Path,
        *,
        progress: bool,
    ) -> Self:
        """`table` has texts or embeddings. Texts are embedded piece by piece, into `store`."""
        require_count("length", length, least=1)
        table = without_marked_ids(contents.without_header_row(table), read_options.missing)
        table.unique_ids("node")
        if "text" in table:
            kept, lacking = contents.with_text(table), "a text"
        else:
            with stage("Checking the vectors", shown=progress):
                vectors, given = contents.vectors(table)
            kept, lacking = table.take(given), "an embedding, or with one of zeros"
        if len(gone := table.frame["node"][~table.frame["node"].isin(kept.frame["node"])].tolist()):
            items = f"{len(gone):,} item(s) without {lacking}"
            warn(f"{table.origin}: leaving out {items}: {examples(gone)}")
        if len(kept) <= length:
            raise InputError(
                f"{table.origin}: {len(kept)} item(s) are too few for lists of {length}"
            )
        if "text" in table:
            vectors = embedded(kept, model, store, progress=progress)
        return cls(kept.unique_ids("node").infer_objects(), to_unit_length(vectors))

    def ranked(self, length: int, options: RelevanceOptions, *, progress: bool) -> Ranking:
        options = replace(options, candidates=max(options.candidates, length))
        everyone = np.arange(len(self.ids), dtype=np.int32)
        return rank(self.vectors, self.vectors, everyone, options, progress=progress)


def edge_blocks(ids: pd.Index, ranking: Ranking, length: int) -> Iterator[pd.DataFrame]:
    return (_pairs(ids, ranking, rows, length) for rows in ranking.blocks())


def relevance_blocks(ids: pd.Index, ranking: Ranking) -> Iterator[pd.DataFrame]:
    for rows in ranking.blocks():
        scores = cosine_scores(ranking.products[rows]).ravel()
        yield _pairs(ids, ranking, rows, ranking.candidates.shape[1]).assign(relevance=scores)


def _pairs(ids: pd.Index, ranking: Ranking, rows: slice, width: int) -> pd.DataFrame:
    targets = ids[ranking.candidates[rows, :width].ravel()]
    return pd.DataFrame({"source": ids[rows].repeat(width), "target": targets})
