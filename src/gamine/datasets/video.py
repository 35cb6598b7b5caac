"""Video graphs: a log of observed recommendations, filtered and completed by ALS."""

from pathlib import Path

import numpy as np
import pandas as pd
from implicit.cpu.als import AlternatingLeastSquares
from scipy import sparse
from threadpoolctl import threadpool_limits

from gamine.arrays import Mask
from gamine.datasets.candidates import top_candidates
from gamine.datasets.provenance import checksums, compare_size
from gamine.datasets.specs import Als, Video
from gamine.datasets.store import Dataset
from gamine.errors import InputError
from gamine.io.read import read_chunks, read_table
from gamine.io.table import Columns, Table, header_key
from gamine.model.relevance import Relevance

CATEGORY_ALIASES = {"intellectual_dark_web": "IDW", "i.d.w.": "IDW"}


def build_video(spec: Video, folder: Path) -> None:
    items, log, dropped = filtered_log(spec)
    compare_size(len(items), spec.expected_nodes)
    by_category = pd.DataFrame(spec.costs).T
    costs = {
        name: by_category[name][items.category].to_numpy(float) for name in by_category.columns
    }
    record = {
        "simulated": spec.simulated,
        "parameters": spec.model_dump(mode="json"),
        "inputs": checksums(spec.files()),
        "observed_pairs": log.nnz,
        "dropped": dropped,
    }
    Dataset(record, costs, als_relevance(log, spec.als)).save(folder, items)


def filtered_log(spec: Video) -> tuple[pd.DataFrame, sparse.csr_array, dict[str, int]]:
    """The videos that remain, by id; their counts, source by target; and what was dropped."""
    items = _read_videos(spec)
    log, dropped = _read_log(spec, pd.Index(items.id))
    # An unknown view count passes only where there is no filter.
    viewed = items.views.fillna(0).to_numpy() >= spec.min_views
    kept = without_sinks(log, viewed)
    if not kept.any():
        raise InputError(f"{spec.log}: no video with {spec.min_views:,} views or more remains")
    pairs_viewed, remaining = log[viewed][:, viewed].nnz, log[kept][:, kept]
    dropped |= {
        "videos_with_too_few_views": int(np.sum(~viewed)),
        "pairs_with_too_few_views": log.nnz - pairs_viewed,
        "videos_that_are_sinks": int(np.sum(viewed & ~kept)),
        "pairs_into_sinks": pairs_viewed - remaining.nnz,
    }
    return items[kept].reset_index(drop=True), remaining, dropped


def without_sinks(log: sparse.csr_array, kept: Mask) -> Mask:
    """Removing a sink can make another, so repeat until none is left."""
    while not np.array_equal(kept, linked := kept & (log @ kept.astype(float) > 0)):
        kept = linked
    return kept


def als_relevance(log: sparse.csr_array, als: Als) -> Relevance:
    confidence = sparse.csr_matrix(log, dtype=np.float32)  # `implicit` takes sources × targets
    if als.confidence == "sigmoid":
        confidence.data = 1 / (1 + np.exp(-np.log2(confidence.data)))
    else:
        confidence.data = 1 + 10 * np.log1p(confidence.data)
    confidence.indices, confidence.indptr = (
        part.astype(np.int32) for part in (confidence.indices, confidence.indptr)
    )
    with threadpool_limits(1):
        model = AlternatingLeastSquares(
            factors=als.factors,
            iterations=als.iterations,
            regularization=als.regularization,
            random_state=als.seed,
            num_threads=1,
        )
        model.fit(confidence, show_progress=False)
    excluded = log if als.exclude_observed else None
    candidates, scores = top_candidates(model.user_factors, model.item_factors, excluded)
    return Relevance.from_ranked(candidates, np.maximum(scores, 0))


def _read_videos(spec: Video) -> pd.DataFrame:
    names = spec.columns
    wanted = Columns((names.video, names.channel, names.category, names.views))
    table = read_table(spec.videos, wanted, numeric=[names.views])
    items = {
        "id": table.unique_ids(names.video),
        "publisher": table.frame[names.channel].fillna("").to_numpy(),
        "category": _categories(table, spec).to_numpy(),
        "views": table.numbers(names.views, allow_empty=True),
    }
    return pd.DataFrame(items).sort_values("id", ignore_index=True)


def _categories(table: Table, spec: Video) -> pd.Series:
    known = {header_key(name): name for name in spec.costs}
    known = {alias: name for alias, name in CATEGORY_ALIASES.items() if name in spec.costs} | known
    typed = table.frame[spec.columns.category].fillna("")
    categories = typed.map({name: known.get(header_key(name)) for name in typed.unique()})
    unknown = categories.isna().to_numpy()
    if unknown.any():
        listed = ", ".join(map(repr, sorted(set(typed[unknown]))))
        cause = f"unknown categories {listed}; the cost table has {', '.join(spec.costs)}"
        table.fail(int(unknown.argmax()), cause)
    return categories


def _read_log(spec: Video, ids: pd.Index) -> tuple[sparse.csr_array, dict[str, int]]:
    """Rows of one pair add up."""
    names = spec.columns
    parts = []
    dropped = {"rows_with_unlisted_video": 0, "rows_that_are_self_loops": 0, "rows_with_count_0": 0}
    wanted = Columns((names.source, names.target, names.count))
    for chunk in read_chunks(spec.log, wanted, numeric=[names.count]):
        sources, targets = (
            ids.get_indexer(pd.Index(chunk.ids(name))) for name in wanted.required[:2]
        )
        counts, kept = chunk.numbers(names.count), np.ones(len(chunk), dtype=bool)
        tests = ((sources >= 0) & (targets >= 0), sources != targets, counts > 0)
        for reason, passes in zip(dropped, tests, strict=True):
            dropped[reason] += int(np.sum(kept & ~passes))
            kept &= passes
        parts.append((counts[kept], sources[kept], targets[kept]))
    counts, sources, targets = map(np.concatenate, zip(*parts, strict=True))
    return sparse.csr_array((counts, (sources, targets)), shape=(len(ids), len(ids))), dropped
