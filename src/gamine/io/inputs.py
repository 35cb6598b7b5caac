"""Check the tables of costs, edges, relevance and starts, and turn ids into node numbers."""

import unicodedata
import warnings
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NoReturn, cast

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Nodes, Scores
from gamine.errors import InputError, InputWarning
from gamine.io.read import read_chunks, read_table
from gamine.io.table import Columns, Table
from gamine.kernels.ranking import audit_candidates
from gamine.model.graph import Graph
from gamine.model.relevance import Relevance
from gamine.options import MAX_EDGES, MAX_NODES, MAX_PAIRS, Shape

COSTS = Columns(("node", "cost"))
EDGES = Columns(("source", "target"), ("weight",))
RELEVANCE = Columns(("source", "target", "relevance"))
START = Columns(("node", "weight"))
_NUMERIC = ("cost", "weight", "relevance")


def read_input(path: Path, columns: Columns) -> Table:
    most = MAX_EDGES if columns is EDGES else MAX_NODES
    return read_table(path, columns, _NUMERIC, most)


def read_relevance(path: Path) -> Iterable[Table]:
    return read_chunks(path, RELEVANCE, _NUMERIC, most_rows=MAX_PAIRS)


@dataclass(frozen=True, eq=False)
class NodeSet:
    """The nodes, numbered in the order of the cost table."""

    ids: pd.Index
    costs: Floats
    origin: str

    def number_of(self, name: Hashable) -> int:
        if name not in self.ids:
            raise InputError(f"{name!r} is an unknown node")
        return cast(int, self.ids.get_loc(name))

    def numbers_of(self, table: Table, column: str) -> Nodes:
        codes, distinct = pd.factorize(table.ids(column))
        names = distinct.to_numpy(dtype=object)
        found = self.ids.get_indexer(pd.Index(names, dtype=object, tupleize_cols=False))
        for unknown in np.flatnonzero(found < 0):
            found[unknown] = self._by_loose_id.get(_loosely(names[unknown]), -1)
        numbers = found.astype(np.int32)[codes]
        table.reject(numbers < 0, column, f"is an unknown node: {self.origin} gives it no cost")
        return numbers

    @cached_property
    def _by_loose_id(self) -> dict[object, int]:
        """Stray spaces and decomposed accents are forgiven where only one node can be meant."""
        found: dict[object, int] = {}
        for number, name in enumerate(map(_loosely, self.ids)):
            found[name] = -1 if name in found else number
        return found


@dataclass(frozen=True, eq=False)
class EdgeList:
    """The edge table grouped by source; edge e of the graph is row `positions[e]` of the table."""

    table: Table
    positions: Indices
    offsets: Indices
    targets: Nodes
    weights: Floats | None

    def graph(self, alpha: float, shape: Shape) -> Graph:
        if self.weights is not None and shape == "skewed":
            _warn(f"{self.table.origin} has weights, which replace the skewed shape")
        return Graph.from_lists(self.offsets, self.targets, alpha, shape, self.weights)

    def fail(self, edges: Indices, cause: str) -> NoReturn:
        first = int(self.positions[edges].min())
        more = f" ({len(edges) - 1} more rows like it)" if len(edges) > 1 else ""
        self.table.fail(first, f"the edge {_pair(self.table, first)} {cause}{more}")


def check_costs(table: Table) -> NodeSet:
    if len(table) == 0:
        raise InputError(f"{table.origin}: there are no nodes")
    _require_at_most(table, MAX_NODES, "nodes")
    return NodeSet(table.unique_ids("node"), table.numbers("cost", 0, 1), table.origin)


def check_edges(table: Table, nodes: NodeSet) -> EdgeList:
    _require_at_most(table, MAX_EDGES, "edges")
    sources, targets = nodes.numbers_of(table, "source"), nodes.numbers_of(table, "target")
    pairs = sources.astype(np.int64) * len(nodes.ids) + targets
    if np.any(np.diff(np.sort(pairs)) == 0):
        again = int(pd.Index(pairs).duplicated().argmax())
        first = table.row(int(np.argmax(pairs == pairs[again])))
        table.fail(again, f"duplicate edge {_pair(table, again)}, first in row {first}; keep one")
    loops = np.flatnonzero(sources == targets)
    if len(loops):
        _warn(
            f"{table.origin}: {len(loops)} self-loop(s), the first in row {table.row(loops[0])}, "
            "count as edges and may be rewired"
        )
    weights = table.numbers("weight") if "weight" in table else None
    if weights is not None:
        weighted = np.bincount(sources[weights > 0], minlength=len(nodes.ids)) > 0
        table.reject(~weighted[sources], "source", "has only edges of weight 0")
    positions = np.argsort(sources, kind="stable")
    offsets = np.append(0, np.cumsum(np.bincount(sources, minlength=len(nodes.ids))))
    ordered_weights = None if weights is None else weights[positions]
    return EdgeList(table, positions, offsets, targets[positions], ordered_weights)


def check_start(table: Table, nodes: NodeSet) -> Floats:
    table.unique_ids("node")
    weights = table.numbers("weight")
    if not weights.any():
        raise InputError(f"{table.origin}: no weight is above 0, so no walk would start")
    numbers = nodes.numbers_of(table, "node")
    start = np.bincount(numbers, weights / weights.max(), minlength=len(nodes.ids))
    return start * (len(start) / start.sum())


def check_relevance(
    chunks: Iterable[Table], nodes: NodeSet, edges: EdgeList, *, must_cover: bool
) -> Relevance:
    """Without `must_cover`, an edge that has no score counts as irrelevant."""
    sources, targets, scores = [], [], []
    rows: list[pd.Index] = []
    owners = np.repeat(np.arange(len(nodes.ids)), np.diff(edges.offsets))
    looped = np.isin(np.arange(len(nodes.ids)), owners[owners == edges.targets])
    for chunk in chunks:
        source, target = nodes.numbers_of(chunk, "source"), nodes.numbers_of(chunk, "target")
        # A node's similarity to itself must not raise the ideal DCG of a list without it.
        kept = (source != target) | looped[source]
        sources.append(source[kept])
        targets.append(target[kept])
        scores.append(_compact(chunk.numbers("relevance")[kept]))
        rows.append(chunk.frame.index if kept.all() else chunk.frame.index[kept])
    all_sources, all_targets = _joined(sources), _joined(targets)
    relevance = Relevance.from_pairs(len(nodes.ids), all_sources, all_targets, _joined(scores))
    repeat, covered = audit_candidates(
        relevance.offsets, relevance.candidates, edges.offsets, edges.targets
    )
    if repeat[0] >= 0:
        twins = np.flatnonzero((all_sources == repeat[0]) & (all_targets == repeat[1]))
        first, again = rows[0].append(rows[1:])[twins[:2]]
        pair = f"{nodes.ids[repeat[0]]!r} -> {nodes.ids[repeat[1]]!r}"
        raise InputError(f"{chunk.origin}, row {again}: the pair {pair} is already in row {first}")
    if not covered.all():
        if must_cover:
            cause = f"has no relevance in {chunk.origin}; add its score, or 0 if it is irrelevant"
            edges.fail(np.flatnonzero(~covered), cause)
        _warn(f"{np.sum(~covered)} edge(s) have no relevance in {chunk.origin} and count as 0")
    return relevance


def _compact(scores: Floats) -> Scores:
    """In single precision, where that loses nothing."""
    with np.errstate(over="ignore"):
        single = scores.astype(np.float32)
    return single if np.array_equal(single, scores) else scores


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    """Concatenate, and let go of the parts: there can be a hundred million pairs."""
    whole = np.concatenate(parts)
    parts.clear()
    return whole


def _require_at_most(table: Table, most: int, things: str) -> None:
    if len(table) > most:
        raise InputError(f"{table.origin}: {len(table):,} {things}, above the limit of {most:,}")


def _pair(table: Table, position: int) -> str:
    return f"{table.cell('source', position)!r} -> {table.cell('target', position)!r}"


def _loosely(name: object) -> object:
    return unicodedata.normalize("NFC", name.strip()) if isinstance(name, str) else name


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
