"""Check an edge table, and make lists of it."""

from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.errors import InputError, option, warn
from gamine.inputs import rows
from gamine.inputs.ends import about_unlabelled, find_ends
from gamine.inputs.new_nodes import doubt_users, warn_if_mostly_unlabelled
from gamine.inputs.nodes import NodeSet
from gamine.io.table import Table
from gamine.model.graph import Graph, pair_keys
from gamine.options.model import Shape
from gamine.options.reading import ReadOptions


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edge table grouped by source; edge e of the graph is row `positions[e]` of the table."""

    table: Table
    positions: Indices
    offsets: Indices
    targets: Nodes
    weights: Floats | None
    only_in_edges: Mask  # marks the nodes that the cost table does not list
    in_rows: Mask  # marks the nodes that the edge table names
    unlabelled: Mask  # marks the nodes whose cost came from the option `unlabelled`
    skipped: int = 0  # rows with a missing id
    merged: int = 0  # rows that repeated an edge
    dropped: int = 0  # edges that were removed along with the sinks

    @property
    def sources(self) -> Nodes:
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), np.diff(self.offsets))

    def graph(self, alpha: float, shape: Shape) -> Graph:
        if self.weights is not None and shape == "skewed":
            warn(f"{self.table.origin} has weights, which replace the skewed shape")
        return Graph.from_lists(self.offsets, self.targets, alpha, shape, self.weights)

    def fail(self, edges: Indices, cause: str) -> NoReturn:
        """Raise an error at the first row that holds one of these edges."""
        first = int(self.positions[edges].min())
        more = f" ({len(edges) - 1} more rows like it)" if len(edges) > 1 else ""
        self.table.fail(first, f"the edge {rows.pair_text(self.table, first)} {cause}{more}")


def check_edges(
    table: Table, nodes: NodeSet, read_options: ReadOptions
) -> tuple[NodeSet, EdgeList]:
    """Return the final nodes, and their lists.

    The read options may add nodes that appear only in the edges, and may drop sinks.
    """
    labelled = nodes
    table, nodes, sources, targets, skipped, pages = find_ends(table, nodes, read_options)
    rows.warn_of_unused_columns(table)
    table, sources, targets = rows.both_ways(table, sources, targets)
    row_count = len(table)
    table, sources, targets = _without_repeats(table, sources, targets, read_options)
    distinct_count = len(table)
    doubt_users(table.origin, sources, targets, drop_sinks=read_options.drop_sinks)
    if "weight" in table:
        followed = sources[table.numbers("weight") > 0]
        table.reject(~np.isin(sources, followed), "source", "has only edges of weight 0")
    if read_options.drop_sinks:
        clicked = table.numbers("weight") > 0 if "weight" in table else slice(None)
        nodes, numbers = nodes.without_sinks(sources[clicked], targets[clicked], table.origin)
        inside = (numbers[sources] >= 0) & (numbers[targets] >= 0)
        table, sources, targets = (
            table.take(inside),
            numbers[sources[inside]],
            numbers[targets[inside]],
        )
    if (unlabelled := np.isnan(nodes.costs)).any():
        if read_options.unlabelled is None:
            # A node without a cost has outlasted --drop-sinks, so it is the source of some row.
            # Looking the sources up among the labelled nodes raises the error that names that row.
            labelled.numbers_of(table, "source", about_unlabelled())
        if len(labelled.ids):
            warn_if_mostly_unlabelled(table.origin, nodes, targets)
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
    only_in_edges = unlabelled.copy()
    only_in_edges[unlabelled] = ~nodes.ids[unlabelled].isin(labelled.ids)
    # Once the sinks are dropped, every node has a list, and so appears in the table.
    in_rows = np.full(len(nodes.ids), read_options.drop_sinks)
    if not read_options.drop_sinks:
        in_rows[sources] = in_rows[targets] = in_rows[pages] = True
    lists = (positions, offsets, targets[positions], weights)
    counts = (skipped, row_count - distinct_count, distinct_count - len(table))
    return nodes, EdgeList(table, *lists, only_in_edges, in_rows, unlabelled, *counts)


def check_edges_alone(table: Table, read_options: ReadOptions) -> tuple[NodeSet, EdgeList]:
    """Check edges that come without a cost table. Every node that they name gets the cost 0."""
    if not len(table):
        raise InputError(f"{table.origin}: there are no edges")
    return check_edges(table, NodeSet.empty(table.origin), replace(read_options, unlabelled=0.0))


def _without_repeats(
    table: Table, sources: Nodes, targets: Nodes, read_options: ReadOptions
) -> tuple[Table, Nodes, Nodes]:
    """Merge the rows that repeat an edge, or refuse them, as the option `repeats` says."""
    pairs = pair_keys(sources, targets)
    if not np.any(np.diff(np.sort(pairs)) == 0):
        return table, sources, targets
    if read_options.repeats == "error":
        repeat = int(pd.Index(pairs).duplicated().argmax())
        first = table.row(int(np.argmax(pairs == pairs[repeat])))
        cause = f"duplicate edge {rows.pair_text(table, repeat)}, first in row {first}"
        remedy = f"if rows count clicks or sightings, use {option('repeats', 'sum')}"
        table.fail(repeat, f"{cause}; {remedy}")
    table, firsts = rows.summed(table, pairs)
    return table, sources[firsts], targets[firsts]


def with_lone_nodes(
    edges: pd.DataFrame, graph: Graph, ids: pd.Index, needs_row: Mask
) -> pd.DataFrame:
    """Add a row without a target for each node that `needs_row` marks and that no edge names."""
    lone = ids[needs_row & (graph.degrees + graph.in_degrees() == 0)]
    if not len(lone):
        return edges
    return pd.concat([edges.astype(object), pd.DataFrame({"source": lone})], ignore_index=True)
