"""Find the nodes at the two ends of each edge, however the table names them."""

from collections import Counter
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.arrays import Mask, Nodes
from gamine.doubts import doubt
from gamine.errors import InputError, note, option
from gamine.inputs import missing
from gamine.inputs.cell_lists import BESIDE_TARGETS, one_target_per_row, with_joined_lists
from gamine.inputs.new_nodes import new_ids
from gamine.inputs.nodes import UNKNOWN, NodeSet, as_index
from gamine.inputs.rows import ENDS
from gamine.inputs.users import ABOUT_USERS, look_like_users
from gamine.io.columns import OTHER
from gamine.io.limits import require_rows
from gamine.io.table import Table
from gamine.options.reading import ReadOptions
from gamine.options.tables import MAX_EDGES

# Scores that come paired with the targets are not weights, so they go to an unused column.
_UNUSED_SCORES = f"{OTHER}scores"


class Ends(NamedTuple):
    """An edge table with the node numbers of each edge's source and target."""

    table: Table  # with one edge in each row
    nodes: NodeSet  # including the unlabelled nodes that the read options add
    sources: Nodes
    targets: Nodes
    skipped: int  # rows with a missing id
    in_rows: Mask  # marks the nodes that the table names, even if only in a row without a target


def find_ends(table: Table, nodes: NodeSet, read_options: ReadOptions) -> Ends:
    """Give each edge a row, and look up its source and target among the nodes.

    An unknown id is an error, unless the option `unlabelled` or `drop_sinks` lets it become a node.
    """
    table, nodes = _by_matching_names(table, nodes)
    rows = one_target_per_row(table, nodes.ids, _UNUSED_SCORES)
    table, pages = without_missing_ids(rows, read_options)
    sources, targets = (nodes.find(table, end) for end in ENDS)
    # Sources count as nodes too, though they may have no cost.
    known = chain(nodes.ids, table.frame["source"])
    split = with_joined_lists(table, "target", BESIDE_TARGETS, targets == UNKNOWN, known)
    if split is not None:
        table, more_pages = without_missing_ids(one_target_per_row(split, nodes.ids), read_options)
        pages = replace(pages, frame=pd.concat([pages.frame, more_pages.frame]))
        sources, targets = (nodes.find(table, end) for end in ENDS)
    require_rows(table.origin, len(table), MAX_EDGES, "edges")
    named, unknown = (
        with_a_source(pages, read_options),
        np.column_stack([sources, targets]) == UNKNOWN,
    )
    if read_options.unlabelled is not None or read_options.drop_sinks:
        nodes = nodes.adding(new_ids(table, unknown, nodes))
        nodes = nodes.adding(_new_pages(named, nodes))
    if unknown.any():
        sources, targets = require_known_ends(table, nodes)
    in_rows = nodes.named_in(named, "source") | nodes.declared_in(table)
    in_rows[sources] = in_rows[targets] = True
    skipped = len(pages) - int(named.empty_cells("target").sum())
    return Ends(table, nodes, sources, targets, skipped, in_rows)


def require_known_ends(table: Table, nodes: NodeSet) -> tuple[Nodes, Nodes]:
    """Return the numbers of the sources and the targets. An id without a cost is an error."""
    sources, targets = (nodes.find(table, end) for end in ENDS)
    if (sources == UNKNOWN).any() or (targets == UNKNOWN).any():
        ids = pd.factorize(pd.concat([table.frame[end].astype(object) for end in ENDS]))[0]
        of_users = (sources == UNKNOWN).all() and look_like_users(*np.split(ids, 2))
        for end in ENDS:
            nodes.numbers_of(table, end, f". {ABOUT_USERS}" if of_users else about_unlabelled())
    return sources, targets


def about_unlabelled() -> str:
    """Return the advice that ends the error about a node without a cost."""
    return f"; give such nodes one with {option('unlabelled', 'COST')}"


def _by_matching_names(table: Table, nodes: NodeSet) -> tuple[Table, NodeSet]:
    """Replace a graph file's node ids by their names, if far more of those match the cost table.

    Such a file may only number its nodes, and give them the names that other tables use.
    """
    names, known = table.names, set(nodes.ids) if table.names else set()
    renamed = {node: name for node, name in names.items() if name != node}
    by_id, by_name = (len(known.intersection(ids)) for ids in (renamed, renamed.values()))
    if 0 < by_name <= 2 * by_id <= 4 * by_name:
        node, name = next(pair for pair in renamed.items() if not known.isdisjoint(pair))
        doubt(
            "ids",
            f"{table.origin}: {by_id:,} of its nodes match {nodes.origin} by their id, and "
            f"{by_name:,} by their name; the node {node!r} has the name {name!r}. The ids count. "
            "If the names should, make them the ids",
        )
    if by_name <= 2 * by_id:
        return table, nodes
    if repeated := [name for name, count in Counter(names.values()).items() if count > 1]:
        raise InputError(f"{table.origin}: several nodes have the name {repeated[0]!r}")
    note(table.origin, f"its nodes match {nodes.origin} by their name or label, not by their id")
    named = {end: table.frame[end].map(lambda node: names.get(node, node)) for end in ENDS}
    return replace(table.assign(named), names={}), replace(nodes, aliases=names)


def without_missing_ids(table: Table, read_options: ReadOptions) -> tuple[Table, Table]:
    """Split the table into its edges, and the rows with an empty target or a missing-value mark.

    A row without a target stands for a page without recommendations.
    """
    incomplete = table.empty_cells("target") | missing.marked(table, ENDS, read_options.missing)
    return table.take(~incomplete) if incomplete.any() else table, table.take(incomplete)


def with_a_source(rows: Table, read_options: ReadOptions) -> Table:
    """Of the rows with a missing id, return those that name a source."""
    lacking = rows.empty_cells("source") | missing.marked(rows, ["source"], read_options.missing)
    return rows.take(~lacking)


def _new_pages(pages: Table, nodes: NodeSet) -> pd.Index:
    """Return the sources of these rows that are not yet nodes."""
    return as_index(
        pd.unique(pages.frame["source"].to_numpy(object)[nodes.find(pages, "source") < 0])
    )
