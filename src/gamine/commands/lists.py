"""`lists`: the paper's news graph for anyone's items, in which each lists those most like it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.analysis.ranking import (
    Ranking,
    cosine_scores,
    describe_search,
    embedded,
    piece_store,
    rank,
    to_unit_length,
)
from gamine.analysis.wording import counted
from gamine.arrays import Reals
from gamine.commands.run import Run
from gamine.errors import InputError, examples, warn
from gamine.inputs import contents
from gamine.inputs.loader import Inputs
from gamine.inputs.missing import without_marked_ids
from gamine.options.checks import require_count
from gamine.options.commands import RelevanceOptions
from gamine.progress import stage

SCORES = "relevance.parquet"


def lists(run: Run, options: RelevanceOptions, length: int) -> None:
    """Save each item's `length` most similar items as its list, and its candidates' scores."""
    require_count("length", length, least=1)
    options.require_one_route(run.inputs.embeddings, run.inputs.texts, needs_contents=True)
    run.reserve(["edges", SCORES], "lists.json")
    with piece_store(run.out, ".pieces") as store:
        ids, vectors = _load(run.inputs, length, options.model, store)
        run.say(f"Read {counted(len(ids), 'item')} of {counted(vectors.shape[1], 'dimension')}.")

        options = replace(options, candidates=max(options.candidates, length))
        ranking = rank(vectors, vectors, np.arange(len(ids), dtype=np.int32), options)
        del vectors  # They may fill much of the memory.

        edges = (_pairs(ids, ranking, rows, length) for rows in ranking.blocks())
        sizes = {"items": len(ids), "length": length, "candidates": ranking.candidates.shape[1]}
        run.save({"edges": edges, SCORES: _scores(ids, ranking)}, sizes | ranking.record)
    run.say(*describe_search(ranking.record))


def _load(
    inputs: Inputs, length: int, model: str | Path | None, store: Path
) -> tuple[pd.Index, Reals]:
    """Return the items' ids, and their vectors with the length 1."""
    table = contents.without_header_row(inputs.contents())
    table = without_marked_ids(table, inputs.read_options.missing)
    table.unique_ids("node")
    if "text" in table:
        usable, lacking = contents.with_text(table), "a text"
    else:
        with stage("Checking the vectors"):
            vectors, has_vector = contents.vectors(table)
        usable, lacking = table.take(has_vector), "an embedding, or with one of zeros"
    if len(
        left_out := table.frame["node"][~table.frame["node"].isin(usable.frame["node"])].tolist()
    ):
        items = f"{len(left_out):,} item(s) without {lacking}"
        warn(f"{table.origin}: leaving out {items}: {examples(left_out)}")
    if len(usable) <= length:
        raise InputError(f"{table.origin}: {len(usable)} item(s) are too few for lists of {length}")
    if "text" in table:
        vectors = embedded(usable, model, store)
    return usable.unique_ids("node").infer_objects(), to_unit_length(vectors)


def _scores(ids: pd.Index, ranking: Ranking) -> Iterator[pd.DataFrame]:
    """Yield the table source,target,relevance of all candidates, in blocks."""
    for rows in ranking.blocks():
        scores = cosine_scores(ranking.products[rows]).ravel()
        yield _pairs(ids, ranking, rows, ranking.candidates.shape[1]).assign(relevance=scores)


def _pairs(ids: pd.Index, ranking: Ranking, rows: slice, width: int) -> pd.DataFrame:
    """Return the table source,target of the best `width` candidates of these rows."""
    targets = ids[ranking.candidates[rows, :width].ravel()]
    return pd.DataFrame({"source": ids[rows].repeat(width), "target": targets})
