"""Check a log of views, and put them in order, walk by walk."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask, Nodes
from gamine.errors import InputError, option, warn
from gamine.inputs import log_doubts
from gamine.inputs.histories import one_view_per_row
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import heading_words
from gamine.io.table import Table
from gamine.io.times import Times, read_times
from gamine.options.reading import ReadOptions

_LIKE_A_TIME = re.compile(r"time|date|(^|_)(ts|at|step|seq\w*|order|pos|position)(_|$)")
_LIKE_A_DATE = re.compile(r"(^|_)(date|day|dt)(_|$)")


class Views(NamedTuple):
    """A log's views, sorted by walk and then by time, with counts for the summary."""

    walks: Indices  # numbered from 0, whatever the order of the rows
    nodes: Nodes  # each view's node number; negative for an id that is not in the graph
    unknown_ids: list[object]
    empty_histories: int
    pauses: int  # how often a pause ended a walk
    unused_columns: list[object]


def check_views(
    table: Table, nodes: NodeSet, read_options: ReadOptions, max_pause: float | None
) -> Views:
    """Check a log, and return its views in order, with walks cut at pauses over `max_pause`.

    A row has one view, or a list of views. Without the column `walk`, each list is a walk.
    """
    if max_pause is not None and "time" not in table:
        remedy = f"name it with {option('columns', {'time': 'NAME'})}"
        raise InputError(f"{table.origin}: {option('max_pause')} needs a column of times; {remedy}")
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
    if has_walks:
        log_doubts.warn_of_shared_ids(rows, walks)
    if "time" in rows:
        date_columns = (
            label for label in unused if _LIKE_A_DATE.search(heading_words(unused[label]))
        )
        times = read_times(rows, "time", next(date_columns, None))
        unused.pop(times.date_column, None)
        order = np.lexsort((times.ticks, walks))
        _warn_of_ties(rows, order, walks, times.ticks, numbers)
        ended = _ended_by_pauses(
            rows.origin, walks[order], times._replace(ticks=times.ticks[order]), max_pause
        )
    else:
        order, ended = np.argsort(walks, kind="stable"), np.zeros(len(walks) - 1, bool)
        _warn_of_unused_times(rows)
    unknown = rows.frame["node"][numbers < 0].unique().tolist()
    if alike := nodes.other_spellings(unknown):
        warn(
            f"{rows.origin}: {len(alike):,} id(s) count as unknown, though {nodes.origin} has them "
            f"in another spelling, such as {alike[0]}"
        )
    walks = walks[order] + np.append(0, np.cumsum(ended))
    return Views(walks, numbers[order], unknown, empty_count, int(ended.sum()), [*unused.values()])


def _ended_by_pauses(origin: str, walks: Indices, times: Times, max_pause: float | None) -> Mask:
    """Mark each view that is followed by too long a pause within its walk.

    The views must be in order. Without `max_pause` none is marked, but long pauses may bring a
    warning.
    """
    within, pauses = np.diff(walks) == 0, np.diff(times.ticks) / times.per_second
    if max_pause is None:
        about_unit = f", if the times are in {times.guessed_unit}" if times.guessed_unit else ""
        log_doubts.warn_of_long_pauses(origin, pauses[within], about_unit)
        return np.zeros(len(pauses), bool)
    if times.guessed_unit:
        warn(f"{origin}: by their size, the times are taken to be in {times.guessed_unit}")
    return within & (pauses > max_pause)


def _walk_numbers(table: Table) -> Indices:
    """Return the number of each row's walk, in the order of a hash of the walks' ids.

    Walks are held out by their numbers. The hash makes that choice random, yet the same for any
    order of the rows and any file format.
    """
    codes, ids = pd.factorize(table.ids("walk"))
    hashes = pd.util.hash_array(ids.astype(str).to_numpy(object), categorize=False)
    return np.argsort(np.argsort(hashes))[codes]


def _warn_of_ties(
    table: Table, order: Indices, walks: Indices, times: np.ndarray, nodes: Nodes
) -> None:
    """Warn if a walk has views of different nodes at one time, since their order is unsure.

    Views from one row's list do not count, since the list gives their order.
    """
    ties = np.flatnonzero((np.diff(walks[order]) == 0) & (np.diff(times[order]) == 0))
    earlier, later, rows = order[ties], order[ties + 1], table.frame.index
    if len(tied := later[(nodes[earlier] != nodes[later]) & (rows[earlier] != rows[later])]):
        warn(
            f"{table.origin}: {len(tied):,} view(s) have the time of another in their walk, such "
            f"as row {table.row(tied.min())}; they count in the order of their rows"
        )


def _warn_of_unused_times(table: Table) -> None:
    """Warn if a log is read in row order, though a column's name suggests a time or an order."""
    if unused := [
        name for name in table.others.values() if _LIKE_A_TIME.search(heading_words(name))
    ]:
        warn(
            f"{table.origin}: views count in the order of their rows; if {unused[0]!r} gives their "
            f"order, say so with {option('columns', {'time': unused[0]})}"
        )
