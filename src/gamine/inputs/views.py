"""Check a log of views, and put them in order, walk by walk."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask, Nodes
from gamine.errors import InputError, option
from gamine.inputs import log_doubts
from gamine.inputs.histories import one_view_per_row
from gamine.inputs.nodes import NodeSet
from gamine.inputs.spellings import doubt_spellings, similar_pairs
from gamine.inputs.unused_times import doubt_unused_times
from gamine.io.table import Table
from gamine.io.times import PER_SECOND, Times, read_times
from gamine.model.graph import Graph
from gamine.options.commands import USUAL_PAUSE, FitOptions
from gamine.options.reading import ReadOptions


class Views(NamedTuple):
    """A log's views, sorted by walk and then by time, with counts for the summary."""

    walks: Indices  # numbered from 0, whatever the order of the rows
    nodes: Nodes  # each view's node number; negative for an id that is not in the graph
    unknown_ids: list[object]
    empty_histories: int
    max_pause: float | None  # None if no pause ends a walk
    pauses: int  # how often a pause ended a walk
    unused_columns: list[object]


def check_views(
    table: Table, nodes: NodeSet, graph: Graph, read_options: ReadOptions, options: FitOptions
) -> Views:
    """Check a log, and return its views in order, with walks cut at long pauses.

    A row has one view, or a list of views. Without the column `walk`, each list is a walk.
    """
    for name in ("max_pause", "time_format") if "time" not in table else ():
        if getattr(options, name) not in (None, math.inf):
            remedy = f"name it with {option('columns', {'time': 'NAME'})}"
            raise InputError(f"{table.origin}: {option(name)} needs a column of times; {remedy}")
    max_pause = USUAL_PAUSE if options.max_pause is None else options.max_pause
    has_walks = "walk" in table
    table = table if has_walks else table.assign({"walk": np.arange(len(table))})
    rows, numbers, empty_count = one_view_per_row(table, nodes, read_options)
    if not len(rows):
        raise InputError(f"{table.origin}: there are no views")
    if not has_walks and not rows.frame["walk"].duplicated().any():
        remedy = f"Name the column of sessions with {option('columns', {'walk': 'NAME'})}"
        cause = f"a node such as {rows.cell('node', 0)!r} is no list of known nodes"
        raise InputError(f"{table.origin}: no column 'walk', and {cause}. {remedy}")
    walks, unused = _walk_numbers(rows), dict(rows.others)
    if "time" in rows:
        date_column = _date_column(rows, read_options)
        dates = {"date": rows.frame[date_column]} if date_column else {}
        times = read_times(rows.assign(dates), options.time_format)
        if date_column and times.used_dates:
            del unused[date_column]
        order = _order_in_time(walks, times.ticks, rows)
        rows, walks, numbers = rows.take(order), walks[order], numbers[order]
        times = times._replace(ticks=times.ticks[order])
        log_doubts.doubt_ties(rows, walks, numbers, times.ticks, graph)
        ended = _ended_by_pauses(rows, walks, times, max_pause)
    else:
        order, ended = np.argsort(walks, kind="stable"), np.zeros(len(walks) - 1, bool)
        rows, walks, numbers = rows.take(order), walks[order], numbers[order]
        doubt_unused_times(rows, walks, numbers, graph, max_pause)
    walks = walks + np.append(0, np.cumsum(ended))
    if has_walks:
        log_doubts.doubt_shared_ids(rows, walks, nodes)
    log_doubts.doubt_sorted_walks(rows.origin, walks, numbers, graph, nodes.ids)
    log_doubts.doubt_direction(rows.origin, walks, numbers, graph)
    unknown = rows.frame["node"][numbers < 0].sort_index().unique().tolist()
    doubt_spellings(rows.origin, "are unknown", nodes.origin, similar_pairs(unknown, nodes.ids))
    applied = max_pause if "time" in rows and max_pause < math.inf else None
    counts = (empty_count, applied, int(ended.sum()))
    return Views(walks, numbers, unknown, *counts, [*unused.values()])


def _date_column(table: Table, read_options: ReadOptions) -> str | None:
    """Return the label of the column `date`, if there is one. A named one must exist."""
    label = table.other_column(heading := read_options.columns.get("date", "date"))
    if label is None and "date" in read_options.columns:
        raise InputError(f"{table.origin}: no column {heading!r} for the dates")
    return label


def _order_in_time(walks: Indices, times: np.ndarray, table: Table) -> Indices:
    """Sort the views by walk and time. Where the newest row comes first, ties are reversed."""
    by_row = np.argsort(walks, kind="stable")
    changes = np.diff(times[by_row])[np.diff(walks[by_row]) == 0]
    if table.frame.index.is_unique and changes.max(initial=0) <= 0 and changes.any():
        return np.lexsort((-np.arange(len(walks)), times, walks))
    return np.lexsort((times, walks))


def _ended_by_pauses(table: Table, walks: Indices, times: Times, max_pause: float) -> Mask:
    """Mark each view that is followed by too long a pause within its walk."""
    pauses = np.where(np.diff(walks) == 0, np.diff(times.ticks), 0)
    if max_pause == math.inf or not pauses.any():
        return np.zeros(len(pauses), bool)
    if times.per_second is None:
        table.fail(
            0,
            f"a time such as {table.cell('time', 0)!r} does not show its unit, on which the pauses "
            f"depend. Use {option('time_format')} with {', '.join(PER_SECOND)} or a strptime "
            f"pattern. If the numbers give only an order, use {option('max_pause', math.inf)}",
        )
    return pauses / times.per_second > max_pause


def _walk_numbers(table: Table) -> Indices:
    """Return the number of each row's walk, in the order of a hash of the walks' ids.

    Walks are held out by their numbers. The hash makes that choice random, yet the same for any
    order of the rows and any file format.
    """
    codes, ids = pd.factorize(table.ids("walk"))
    hashes = pd.util.hash_array(ids.astype(str).to_numpy(object), categorize=False)
    return np.argsort(np.argsort(hashes))[codes]
