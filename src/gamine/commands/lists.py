"""`lists`: the paper's news graph for anyone's items, in which each lists those most like it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.analysis.contents import Contents, piece_store
from gamine.commands.run import Run
from gamine.errors import InputError, examples, note
from gamine.inputs import contents
from gamine.inputs.loader import Inputs
from gamine.inputs.missing import without_marked_ids
from gamine.options.checks import require_count
from gamine.options.scoring import RelevanceOptions
from gamine.scoring.ranking import Ranking, cosine_scores, describe_search, rank
from gamine.wording import counted

SCORES = "relevance.parquet"


def lists(run: Run, options: RelevanceOptions, length: int) -> None:
    """Save each item's `length` most similar items as its list, and its candidates' scores."""
    require_count("length", length, least=1)
    options.require_one_route(run.inputs.embeddings, run.inputs.texts, needs_contents=True)
    run.reserve(["edges", SCORES], "lists.json")
    with run.reading():
        usable = _load(run.inputs, length, options.model)
        run.check_ids(ids := usable.table.unique_ids("node").infer_objects())
    read = run.say_read(f"Read {counted(len(ids), 'item')}.")

    with piece_store(run.out, ".pieces") as store:
        vectors = usable.unit_vectors(store)
        options = replace(options, candidates=max(options.candidates, length))
        ranking = rank(vectors, vectors, np.arange(len(ids), dtype=np.int32), options)
        del vectors, usable  # They may fill much of the memory.

        edges = (_pairs(ids, ranking, rows, length) for rows in ranking.blocks())
        sizes = {"items": len(ids), "length": length, "candidates": ranking.candidates.shape[1]}
        run.save(
            {"edges": edges, SCORES: _scores(ids, ranking)}, sizes | ranking.record | {"read": read}
        )
    run.say(*describe_search(ranking.record))


def _load(inputs: Inputs, length: int, model: str | Path | None) -> Contents:
    """Load the texts or embeddings, and leave out the items that have none."""
    table = contents.without_header_row(inputs.contents())
    table = without_marked_ids(table, inputs.read_options.missing)
    ids, usable = table.unique_ids("node"), Contents.of(table, model)
    if left_out := ids[~ids.isin(usable.table.frame["node"])].tolist():
        items = f"{len(left_out):,} item(s) without a usable text or embedding"
        note(table.origin, f"left out {items}: {examples(left_out)}")
    if (count := len(usable.table)) <= length:
        raise InputError(f"{table.origin}: {count} item(s) are too few for lists of {length}")
    return usable


def _scores(ids: pd.Index, ranking: Ranking) -> Iterator[pd.DataFrame]:
    """Yield the table source,target,relevance of all candidates, in blocks."""
    for rows in ranking.blocks():
        scores = cosine_scores(ranking.products[rows]).ravel()
        yield _pairs(ids, ranking, rows, ranking.candidates.shape[1]).assign(relevance=scores)


def _pairs(ids: pd.Index, ranking: Ranking, rows: slice, width: int) -> pd.DataFrame:
    """Return the table source,target of the best `width` candidates of these rows."""
    targets = ids[ranking.candidates[rows, :width].ravel()]
    return pd.DataFrame({"source": ids[rows].repeat(width), "target": targets})
