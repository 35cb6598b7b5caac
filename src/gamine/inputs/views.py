"""Check a log of views, and put them in order, walk by walk."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Nodes
from gamine.errors import InputError, option, warn
from gamine.inputs.cell_lists import one_item_per_row, with_joined_lists
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import UNKNOWN, NodeSet
from gamine.inputs.rows import heading_words
from gamine.io.table import Table
from gamine.io.times import time_order
from gamine.options import ReadOptions

_LIKE_A_TIME = re.compile(r"time|date|(^|_)(ts|at|step|seq\w*|order|pos|position)(_|$)")


class Views(NamedTuple):
    walks: Indices  # numbered from 0, whatever the order of the rows
    nodes: Nodes  # negative for one that is not in the graph
    unknown_ids: list[object]


def check_views(table: Table, nodes: NodeSet, read_options: ReadOptions) -> Views:
    """A row has one view, or a list of them. Without the column `walk`, each list is a walk."""
    has_walks = "walk" in table
    table = table if has_walks else table.assign({"walk": np.arange(len(table))})
    rows, numbers = _one_view_per_row(table, nodes, read_options)
    if not len(rows):
        raise InputError(f"{table.origin}: there are no views")
    if not has_walks and not rows.frame["walk"].duplicated().any():
        remedy = f"Name the column of sessions with {option('columns', {'walk': 'NAME'})}"
        cause = f"a node such as {rows.cell('node', 0)!r} is no list of known nodes"
        raise InputError(f"{table.origin}: no column 'walk', and {cause}. {remedy}")
    walks = _walk_numbers(rows)
    if "time" in rows:
        times = time_order(rows, "time")
        order = np.lexsort((times, walks))
        _warn_of_ties(rows, order, walks, times, numbers)
    else:
        order = np.argsort(walks, kind="stable")
        _warn_of_unused_times(rows)
    unknown = rows.frame["node"][numbers < 0].unique().tolist()
    if alike := nodes.other_spellings(unknown):
        warn(
            f"{rows.origin}: {len(alike):,} id(s) count as unknown, though {nodes.origin} has them "
            f"in another spelling, such as {alike[0]}"
        )
    return Views(walks[order], numbers[order], unknown)


def _one_view_per_row(
    table: Table, nodes: NodeSet, read_options: ReadOptions
) -> tuple[Table, Nodes]:
    def rows_of(table: Table) -> tuple[Table, Nodes]:
        rows = one_item_per_row(table, "node", ["time"], nodes.ids)
        rows = without_marked_ids(rows, read_options.missing)
        return rows, nodes.find(rows, "node")

    rows, numbers = rows_of(table)
    split = with_joined_lists(rows, "node", ["time"], numbers == UNKNOWN, nodes.ids)
    return (rows, numbers) if split is None else rows_of(split)


def _walk_numbers(table: Table) -> Indices:
    """By a hash of the id, so that walks are held out at random, and alike in every format."""
    codes, ids = pd.factorize(table.ids("walk"))
    hashes = pd.util.hash_array(ids.astype(str).to_numpy(object), categorize=False)
    return np.argsort(np.argsort(hashes))[codes]


def _warn_of_ties(
    table: Table, order: Indices, walks: Indices, times: np.ndarray, nodes: Nodes
) -> None:
    """The views in one row's list may share its time."""
    rows = pd.factorize(table.frame.index)[0]
    same = [np.diff(values[order]) == 0 for values in (walks, times, nodes, rows)]
    if len(tied := order[1:][same[0] & same[1] & ~same[2] & ~same[3]]):
        warn(
            f"{table.origin}: {len(tied):,} view(s) have the time of another in their walk, such "
            f"as row {table.row(tied.min())}; they count in the order of their rows"
        )


def _warn_of_unused_times(table: Table) -> None:
    if unused := [
        name for name in table.others.values() if _LIKE_A_TIME.search(heading_words(name))
    ]:
        warn(
            f"{table.origin}: views count in the order of their rows; if {unused[0]!r} gives their "
            f"order, say so with {option('columns', {'time': unused[0]})}"
        )
