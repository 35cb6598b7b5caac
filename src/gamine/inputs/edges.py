"""Check an edge table, and make lists of it."""

import re
from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Nodes
from gamine.errors import InputError, warn
from gamine.inputs import rows
from gamine.inputs.nodes import UNKNOWN, NodeSet, as_index
from gamine.io.columns import header_key
from gamine.io.table import Table, require_rows
from gamine.model.graph import Graph, outlasts_sinks
from gamine.options import MAX_EDGES, ReadOptions, Shape

_ENDS = ("source", "target")
# Ids that look like the heading of an edge column.
_HEADING = re.compile(r"(source|target|src|dst|from|to|node|id)(_?(node|id|\d))*")
_UNLABELLED = "; give such nodes one with --unlabelled COST"


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edge table grouped by source; edge e of the graph is row `positions[e]` of the table."""

    table: Table
    positions: Indices
    offsets: Indices
    targets: Nodes
    weights: Floats | None
    merged: int = 0  # rows that repeated an edge
    dropped: int = 0  # edges that were removed along with the sinks
    unlabelled: int = 0  # nodes whose cost came from the option `unlabelled`

    def graph(self, alpha: float, shape: Shape) -> Graph:
        if self.weights is not None and shape == "skewed":
            warn(f"{self.table.origin} has weights, which replace the skewed shape")
        return Graph.from_lists(self.offsets, self.targets, alpha, shape, self.weights)

    def fail(self, edges: Indices, cause: str) -> NoReturn:
        """Raise an error at the first row that holds one of these edges."""
        first = int(self.positions[edges].min())
        more = f" ({len(edges) - 1} more rows like it)" if len(edges) > 1 else ""
        self.table.fail(first, f"the edge {_pair(self.table, first)} {cause}{more}")


def check_edges(
    table: Table, nodes: NodeSet, read_options: ReadOptions
) -> tuple[NodeSet, EdgeList]:
    """Return the final nodes, and their lists.

    The read options may add nodes that appear only in the edges, and may drop sinks.
    """
    table = _with_single_targets(table, nodes)
    require_rows(table.origin, len(table), MAX_EDGES, "edges")
    rows.warn_of_unused_columns(table)
    labelled = nodes
    if read_options.unlabelled is not None or read_options.drop_sinks:
        nodes = nodes.adding(_new_ids(table, nodes))
    sources, targets = (nodes.numbers_of(table, end, _UNLABELLED) for end in _ENDS)
    table, sources, targets = rows.both_ways(table, sources, targets)
    given = len(table)
    table, sources, targets = _without_repeats(table, sources, targets, read_options)
    distinct = len(table)
    if "weight" in table:
        followed = sources[table.numbers("weight") > 0]
        table.reject(~np.isin(sources, followed), "source", "has only edges of weight 0")
    if read_options.drop_sinks:
        nodes, table, sources, targets = _without_sinks(nodes, table, sources, targets)
    if (unlabelled := np.isnan(nodes.costs)).any():
        if read_options.unlabelled is None:
            # A node without a cost has outlasted --drop-sinks, so it is the source of some row.
            # Looking the sources up among the labelled nodes raises the error that names that row.
            labelled.numbers_of(table, "source", _UNLABELLED)
        nodes = replace(
            nodes, costs=np.where(unlabelled, read_options.unlabelled or 0.0, nodes.costs)
        )
    if len(loops := np.flatnonzero(sources == targets)):
        warn(
            f"{table.origin}: {len(loops)} self-loop(s), the first in row {table.row(loops[0])}, "
            "count as edges and may be rewired"
        )
    ranks = table.numbers("rank", -np.inf) if "rank" in table else np.zeros(len(table))
    positions = np.lexsort((ranks, sources))
    offsets = np.append(0, np.cumsum(np.bincount(sources, minlength=len(nodes.ids))))
    weights = table.numbers("weight")[positions] if "weight" in table else None
    counts = (given - distinct, distinct - len(table), int(unlabelled.sum()))
    return nodes, EdgeList(table, positions, offsets, targets[positions], weights, *counts)


def _with_single_targets(table: Table, nodes: NodeSet) -> Table:
    """Give each target its own row. Text in brackets counts as a list unless it is a node's id."""
    first = table.frame["target"].head(1).tolist()
    if first and isinstance(first[0], str) and first[0] not in nodes.ids:
        table = rows.with_written_lists(table)
    return rows.one_target_per_row(table)


def _new_ids(table: Table, nodes: NodeSet) -> pd.Index:
    """The ids that appear only in the edges, in the order of their first rows.

    A repeated header or a misspelt id would silently become a new node, so look for such mistakes.
    """
    unknown = np.column_stack([nodes.find(table, end) == UNKNOWN for end in _ENDS])
    cells = np.column_stack([table.frame[end].to_numpy(object) for end in _ENDS])
    new = as_index(pd.unique(cells[unknown]))
    headings: set[object] = {
        name for name in new if isinstance(name, str) and _HEADING.fullmatch(header_key(name))
    }
    headings |= {table.headings[end] for end in _ENDS if table.headings.get(end) in new}
    if (repeated := table.frame[[*_ENDS]].isin(headings).all(axis=1)).any():
        place = int(repeated.argmax())
        table.fail(place, f"{_pair(table, place)} looks like a header, not like an edge")
    if len(nodes.ids) and len(table) and unknown.all():
        raise InputError(
            f"{table.origin} and {nodes.origin} have no node in common; "
            f"one has {new[0]!r}, the other {nodes.ids[0]!r}"
        )
    if len(nodes.ids) and len(table) > 1 and unknown[:, 1].all():
        warn(f"{table.origin}: no target has a cost in {nodes.origin}, not even {cells[0, 1]!r}")
    pairs = zip(new, nodes.resembling(list(new)), strict=True)
    if alike := [f"{name!r} and {other!r}" for name, other in pairs if other is not None]:
        warn(
            f"{table.origin}: {len(alike)} id(s) count as nodes of their own, though "
            f"{nodes.origin} has them in another spelling, such as {alike[0]}"
        )
    texts = (name for name in new if isinstance(name, str))
    if odd := [name for name in texts if name != name.strip() or not name.isprintable()]:
        warn(
            f"{table.origin}: {len(odd)} id(s) keep their invisible characters, such as {odd[0]!r}"
        )
    return new


def _without_repeats(
    table: Table, sources: Nodes, targets: Nodes, read_options: ReadOptions
) -> tuple[Table, Nodes, Nodes]:
    pairs = rows.pair_keys(sources, targets)
    if not np.any(np.diff(np.sort(pairs)) == 0):
        return table, sources, targets
    if read_options.repeats == "error":
        again = int(pd.Index(pairs).duplicated().argmax())
        first = table.row(int(np.argmax(pairs == pairs[again])))
        cause = f"duplicate edge {_pair(table, again)}, first in row {first}"
        table.fail(again, f"{cause}; if rows count clicks or sightings, use --repeats sum")
    table, firsts = rows.summed(table, pairs)
    return table, sources[firsts], targets[firsts]


def _without_sinks(
    nodes: NodeSet, table: Table, sources: Nodes, targets: Nodes
) -> tuple[NodeSet, Table, Nodes, Nodes]:
    followed = table.numbers("weight") > 0 if "weight" in table else slice(None)
    if not (kept := outlasts_sinks(len(nodes.ids), sources[followed], targets[followed])).any():
        raise InputError(f"{table.origin}: the graph has no cycle, so --drop-sinks leaves nothing")
    inside, numbers = kept[sources] & kept[targets], (np.cumsum(kept) - 1).astype(np.int32)
    return (
        nodes.keeping(kept),
        table.take(inside),
        numbers[sources[inside]],
        numbers[targets[inside]],
    )


def _pair(table: Table, position: int) -> str:
    return f"{table.cell('source', position)!r} -> {table.cell('target', position)!r}"
