"""Apply the paper's filters to a log of observed recommendations."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.errors import InputError
from gamine.io.atomic import replacing
from gamine.io.checksums import checksums
from gamine.io.columns import Columns
from gamine.io.read import read_chunks, read_table
from gamine.io.records import write_record
from gamine.io.table import Table
from gamine.model.graph import outlasts_sinks
from gamine.replication.datasets.specs import Video
from gamine.replication.datasets.store import compare_size


def filter_log(spec: Video, folder: Path) -> None:
    """Save what `filtered_log` returns in `folder`."""
    items, counts, dropped = filtered_log(spec)
    compare_size(len(items), spec.expected_nodes)
    with replacing(folder / "counts.npz") as scratch:
        sparse.save_npz(scratch, counts, compressed=False)
    with replacing(folder / "items.parquet") as scratch:
        items.to_parquet(scratch, index=False)
    record = {"inputs": checksums(spec.files()), "observed_pairs": counts.nnz, "dropped": dropped}
    write_record(folder / "log.json", record)


def filtered_log(spec: Video) -> tuple[pd.DataFrame, sparse.csr_array, dict[str, int]]:
    """Drop the videos with too few views, and then the sinks.

    Return the remaining videos sorted by id, their matrix of counts (source by target), and how
    much was dropped for each reason.
    """
    items = _read_videos(spec)
    log, dropped = _read_log(spec, pd.Index(items.id))
    # An unknown view count passes only where there is no filter.
    has_enough_views = items.views.fillna(0).to_numpy() >= spec.min_views
    sources, targets = log.nonzero()
    both = has_enough_views[sources] & has_enough_views[targets]
    remains = outlasts_sinks(len(items), sources[both], targets[both])
    if not remains.any():
        raise InputError(f"{spec.log}: no video with {spec.min_views:,} views or more remains")
    pairs_viewed, remaining = (
        log[has_enough_views][:, has_enough_views].nnz,
        log[remains][:, remains],
    )
    dropped |= {
        "videos_with_too_few_views": int(np.sum(~has_enough_views)),
        "pairs_with_too_few_views": log.nnz - pairs_viewed,
        "videos_that_are_sinks": int(np.sum(has_enough_views & ~remains)),
        "pairs_into_sinks": pairs_viewed - remaining.nnz,
    }
    return items[remains].reset_index(drop=True), remaining, dropped


def wanted_columns(spec: Video, *names: str) -> Columns:
    """Describe the named columns for a reader, under the names that the preset gives them."""
    headings = {name: ways if isinstance(ways, list) else [ways] for name, ways in spec.columns}
    return Columns(names, headings=headings)


def video_table(spec: Video, *needed: str) -> Table:
    """Read the ids and categories, these further columns, and the channels if there are any."""
    # A column that the preset renames is meant to be there.
    named = ["channel"] if spec.columns.channel != "channel" else []
    columns = wanted_columns(spec, "video", *named, "category", *needed)
    columns = replace(columns, optional=[] if named else ["channel"])
    return read_table(spec.videos, columns, numeric=["views"])


def _read_videos(spec: Video) -> pd.DataFrame:
    table = video_table(spec, *["views"] if spec.min_views else [])
    items = {
        "id": table.unique_ids("video"),
        "publisher": table.frame["channel"].fillna("").to_numpy() if "channel" in table else "",
        "views": table.numbers("views", allow_empty=True) if spec.min_views else np.nan,
    }
    return pd.DataFrame(items).sort_values("id", ignore_index=True)


def _read_log(spec: Video, ids: pd.Index) -> tuple[sparse.csr_array, dict[str, int]]:
    """Read the log as a matrix of counts, and count the dropped rows. Repeated pairs add up."""
    entries = []
    dropped = {"rows_with_unlisted_video": 0, "rows_that_are_self_loops": 0, "rows_with_count_0": 0}
    columns = wanted_columns(spec, "source", "target", "count")
    for chunk in read_chunks(spec.log, columns, numeric=["count"]):
        if chunk.undirected:
            raise InputError(f"{spec.log} calls itself undirected; give each direction a row")
        sources, targets = (
            ids.get_indexer(pd.Index(chunk.ids(name))) for name in columns.required[:2]
        )
        counts, usable = chunk.numbers("count"), np.ones(len(chunk), dtype=bool)
        tests = ((sources >= 0) & (targets >= 0), sources != targets, counts > 0)
        for reason, passes in zip(dropped, tests, strict=True):
            dropped[reason] += int(np.sum(usable & ~passes))
            usable &= passes
        entries.append((counts[usable], sources[usable], targets[usable]))
    counts, sources, targets = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((counts, (sources, targets)), shape=(len(ids), len(ids))), dropped
