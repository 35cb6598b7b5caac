"""Check an edge table, and make lists of it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NoReturn, Self

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.errors import InputError, note, option
from gamine.inputs import rows
from gamine.inputs.ends import about_unlabelled, find_ends
from gamine.inputs.new_nodes import doubt_lost_labels
from gamine.inputs.nodes import NodeSet
from gamine.inputs.unused_columns import Role, doubt_unused_columns
from gamine.inputs.users import doubt_users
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
    in_rows: Mask  # marks the nodes that the edge table names
    unlabelled: Mask  # marks the nodes whose cost came from the option `unlabelled`
    cut_short: Mask  # marks the nodes whose list lost an edge along with the sinks
    skipped: int = 0  # rows with a missing id
    merged: int = 0  # rows that repeated an edge
    dropped: int = 0  # edges that were removed along with the sinks

    @property
    def sources(self) -> Nodes:
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), np.diff(self.offsets))

    def graph(self, alpha: float, shape: Shape) -> Graph:
        if self.weights is not None and shape == "skewed":
            raise InputError(
                f"{self.table.origin} has weights or counts, and {option('shape', 'skewed')} also "
                "says how clicks spread over a list; leave one of them out"
            )
        return Graph.from_lists(self.offsets, self.targets, alpha, shape, self.weights)

    def renumbered(self, numbers: Nodes) -> Self:
        """Return the lists under new node numbers. A node with a negative one must have no edge."""
        kept = numbers >= 0
        return replace(
            self,
            offsets=self.offsets[np.append(kept, True)],
            targets=numbers[self.targets],
            in_rows=self.in_rows[kept],
            unlabelled=self.unlabelled[kept],
            cut_short=self.cut_short[kept],
        )

    def fail(self, edges: Indices, cause: str) -> NoReturn:
        """Raise an error at the first row that holds one of these edges."""
        first = int(self.positions[edges].min())
        more = f" ({len(edges) - 1} more rows like it)" if len(edges) > 1 else ""
        self.table.fail(first, f"the edge {rows.pair_text(self.table, first)} {cause}{more}")


def check_edges(
    table: Table,
    labelled: NodeSet,
    read_options: ReadOptions,
    roles: Collection[Role] = ("weight", "rank"),
    samples_column: str | None = None,
) -> tuple[NodeSet, EdgeList]:
    """Return the nodes, and their lists.

    The read options may add nodes that appear only in the edges, and may drop sinks. `roles` are
    the optional columns that the result depends on, so that a look-alike of one is doubted.
    """
    table, nodes, sources, targets, skipped, in_rows = find_ends(table, labelled, read_options)
    doubt_unused_columns(table, nodes, sources, roles, samples_column)
    table, sources, targets = rows.both_ways(table, sources, targets)
    doubt_lost_labels(table.origin, nodes, in_rows, nodes.among(sources))
    table, row_count = rows.with_whole_ranks(table, sources), len(table)
    table, sources, targets = _without_repeats(table, sources, targets, read_options)
    distinct_count, cut_short = len(table), np.zeros(len(nodes.ids), bool)
    doubt_users(table, sources, targets, drop_sinks=read_options.drop_sinks)
    if "weight" in table:
        followed = sources[table.numbers("weight") > 0]
        table.reject(~np.isin(sources, followed), "source", "has only edges of weight 0")
    if read_options.drop_sinks:
        clicked = table.numbers("weight") > 0 if "weight" in table else slice(None)
        nodes, numbers = nodes.without_sinks(sources[clicked], targets[clicked], table.origin)
        sources, targets = numbers[sources], numbers[targets]
        in_rows, cut_short = in_rows[numbers >= 0], nodes.among(sources[targets < 0])
        inside = (sources >= 0) & (targets >= 0)
        table, sources, targets = table.take(inside), sources[inside], targets[inside]
    if (unlabelled := np.isnan(nodes.costs)).any():
        if read_options.unlabelled is None:
            # A node without a cost has outlasted --drop-sinks, so it is the source of some row.
            # Looking the sources up among the labelled nodes raises the error that names that row.
            labelled.numbers_of(table, "source", about_unlabelled())
        nodes = replace(nodes, costs=np.nan_to_num(nodes.costs, nan=read_options.unlabelled or 0))
    if len(loops := np.flatnonzero(sources == targets)):
        first = table.row(loops[0])
        note(table.origin, f"{len(loops):,} self-loop(s) count as edges, such as row {first}")
    ranks = table.numbers("rank", -np.inf) if "rank" in table else np.zeros(len(table))
    positions = np.lexsort((ranks, sources))
    offsets = np.append(0, np.cumsum(np.bincount(sources, minlength=len(nodes.ids))))
    weights = table.numbers("weight")[positions] if "weight" in table else None
    lists = (positions, offsets, targets[positions], weights)
    counts = (skipped, row_count - distinct_count, distinct_count - len(table))
    return nodes, EdgeList(table, *lists, in_rows, unlabelled, cut_short, *counts)


def check_edges_alone(
    table: Table, read_options: ReadOptions, roles: Collection[Role]
) -> tuple[NodeSet, EdgeList]:
    """Check edges that come without a cost table. Every node that they name gets the cost 0."""
    if not len(table):
        raise InputError(f"{table.origin}: there are no edges")
    no_nodes = NodeSet.empty(table.origin)
    return check_edges(table, no_nodes, replace(read_options, unlabelled=0.0), roles)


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


def with_lone_nodes(edges: Table, graph: Graph, nodes: NodeSet) -> Table:
    """Add a row without a target for each node that no edge names, so that it stays a node."""
    if not len(lone := np.flatnonzero(graph.degrees + graph.in_degrees() == 0)):
        return edges
    frame = edges.frame.apply(rows.nullable)
    frame = frame.reset_index(drop=True).reindex(range(len(frame) + len(lone)))
    frame["source"] = nodes.names(np.concatenate([nodes.find(edges, "source"), lone]))
    return replace(edges, frame=frame)
