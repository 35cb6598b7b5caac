"""The nodes and their costs: from ids to node numbers."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, cast

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.errors import InputError, option
from gamine.inputs import missing
from gamine.inputs.spellings import about_spelling, loosely, similar_pairs
from gamine.io.limits import require_rows
from gamine.io.table import Table
from gamine.io.text_index import TextIndex
from gamine.model.graph import Graph, outlasts_sinks
from gamine.options.tables import MAX_NODES

# These stand in for a node number. UNKNOWN is for an id that is not a node. DROPPED is for an id
# that was dropped as a sink, has only a cost, or is only in another of the user's graphs.
UNKNOWN, DROPPED = -1, -2
LONGEST_NAME = 50  # characters in a message
# For a cell that looks like a list, the usual advice to give it a cost would make a wrong graph.
_LIKE_A_LIST = re.compile(r"^\s*[\[{].*[\s,:]|\S[|;]\S.*[|;]")
_ABOUT_LISTS = """. If it is several ids, give each a row, or write a list such as ["a", "b"]"""


@dataclass(frozen=True, eq=False)
class NodeSet:
    """The nodes, numbered in the order of the cost table, and then in that of the edges."""

    ids: pd.Index
    costs: Floats  # NaN for a node that is unlabelled so far
    origin: str
    captions: pd.DataFrame = field(default_factory=pd.DataFrame)  # name and group, where given
    dropped: pd.Index = field(default_factory=lambda: pd.Index([], dtype=object))  # sinks' ids
    unused: pd.Index = field(default_factory=lambda: pd.Index([], dtype=object))  # see `in_use`
    elsewhere: pd.Index = field(default_factory=lambda: pd.Index([], dtype=object))  # see `beside`
    aliases: Mapping[Any, str] = field(default_factory=dict)  # ids, by other names for them
    # The costs as given, NaN where unlabelled, under the user's headings. The main cost is first.
    harms: pd.DataFrame = field(default_factory=pd.DataFrame)

    @classmethod
    def empty(cls, origin: str) -> Self:
        return cls(pd.Index([], dtype=object), np.empty(0), origin)

    def names(self, numbers: Nodes) -> pd.Index:
        """Return the ids of these node numbers, with a dtype inferred from the ids."""
        return self._typed_ids[numbers].infer_objects()

    def quoted(self, number: int | np.integer) -> str:
        """Return a node's id for a message, followed by its name if it has one."""
        node = self.ids[int(number)]
        name = self.captions["name"].iloc[int(number)] if "name" in self.captions else ""
        if name in ("", node):
            return repr(node)
        return f"{node!r} ({name[:LONGEST_NAME] + '...' * (len(name) > LONGEST_NAME)!r})"

    def edge_frame(self, graph: Graph) -> pd.DataFrame:
        """The table source,target of a graph on these nodes."""
        return pd.DataFrame(
            {"source": self.names(graph.sources), "target": self.names(graph.targets)}
        )

    def number_of(self, name: Hashable) -> int:
        if name not in self.ids:
            raise InputError(f"{name!r} is an unknown node")
        return cast(int, self.ids.get_loc(name))

    def numbers_of(self, table: Table, column: str, remedy: str = "") -> Nodes:
        """Like `find`, but an unknown id is an error, whose message ends with `remedy`."""
        numbers = self.find(table, column)
        if (unknown := numbers == UNKNOWN).any():
            name = table.cell(column, int(unknown.argmax()))
            cause = f"is an unknown node: {self.origin} gives it no cost"
            if alike := similar_pairs([name], self.ids):
                remedy = f", but has {alike[0][1]!r}; {about_spelling(*alike[0])}"
            elif isinstance(name, str) and _LIKE_A_LIST.search(name):
                remedy = _ABOUT_LISTS
            table.reject(unknown, column, cause + (missing.advice(name) or remedy))
        return numbers

    def find(self, table: Table, column: str) -> Nodes:
        """The node number of each id in the column, or `UNKNOWN`, or `DROPPED`."""
        cells = table.ids(column)
        if len(cells) and isinstance(cells.dtype, pd.StringDtype) and self._text_index:
            numbers = self._text_index.find(cells)
        else:
            numbers = np.full(len(cells), UNKNOWN, np.int32)
        if (unmatched := numbers == UNKNOWN).any():
            numbers[unmatched] = self._find_loosely(cells[unmatched])
        return np.where(numbers < len(self.ids), numbers, DROPPED).astype(np.int32)

    def among(self, numbers: Nodes) -> Mask:
        """Mark the nodes that are among these numbers, of which some may be negative."""
        is_among = np.zeros(len(self.ids), bool)
        is_among[numbers[numbers >= 0]] = True
        return is_among

    def named_in(self, table: Table | None, column: str) -> Mask:
        """Mark the nodes that this column of the table names."""
        return self.among(self.find(table, column)) if table else np.zeros(len(self.ids), bool)

    def declared_in(self, table: Table) -> Mask:
        """Mark the nodes that the table's graph or matrix has, with or without an edge."""
        ids = pd.DataFrame({"node": pd.Series(list(table.nodes), dtype=object)})
        return self.named_in(Table(table.origin, ids), "node")

    def adding(self, names: pd.Index) -> Self:
        """Return these nodes followed by new, unlabelled ones with the ids `names`."""
        ids, costs = self.ids.append(names), np.append(self.costs, np.full(len(names), np.nan))
        require_rows(self.origin, len(ids), MAX_NODES, "nodes")
        captions = self.captions.reindex(range(len(ids)), fill_value="")
        ids, harms = as_index(ids.to_numpy(object)), self.harms.reindex(range(len(ids)))
        return replace(self, ids=ids, costs=costs, captions=captions, harms=harms)

    def without_sinks(self, sources: Nodes, targets: Nodes, origin: str) -> tuple[Self, Nodes]:
        """Drop sinks, repeatedly. Also return each node's new number, or `DROPPED`."""
        if not (kept := outlasts_sinks(len(self.ids), sources, targets)).any():
            cause = f"the graph has no cycle, so {option('drop_sinks')} leaves nothing"
            raise InputError(f"{origin}: {cause}")
        return replace(self._among(kept), dropped=self.ids[~kept]), _new_numbers(kept)

    def in_use(self, used: Mask) -> tuple[Self, Nodes]:
        """Leave out the labelled items that are not `used`. Also return the new numbers."""
        return replace(self._among(used), unused=self.ids[~used]), _new_numbers(used)

    def beside(self, other: Self) -> Self:
        """Return a copy in which the ids that only `other` has count as `DROPPED`, not `UNKNOWN`.

        One table, such as the relevance, can then serve both graphs.
        """
        other_ids = other._every_id
        return replace(self, elsewhere=other_ids[self._every_id.get_indexer(other_ids) < 0])

    def numbers_in(self, other: Self) -> Nodes:
        """Each node's number among the other nodes, or -1."""
        return other.ids.get_indexer(self.ids).astype(np.int32)

    def _among(self, kept: Mask) -> Self:
        captions, harms = (
            frame.reindex(np.flatnonzero(kept)).reset_index(drop=True)
            for frame in (self.captions, self.harms)
        )
        ids, costs = self.ids[kept], self.costs[kept]
        return replace(self, ids=ids, costs=costs, captions=captions, harms=harms)

    @cached_property
    def _typed_ids(self) -> pd.Index:
        """The ids, with a string dtype if all are text. It is inferred once, not for each edge."""
        return self.ids.infer_objects() if self.ids.inferred_type == "string" else self.ids

    @cached_property
    def _every_id(self) -> pd.Index:
        """The nodes' ids, followed by the ids that count as `DROPPED`."""
        absent = np.concatenate([self.dropped, self.unused, self.elsewhere])
        return as_index(np.append(self.ids, absent)) if len(absent) else self.ids

    @cached_property
    def _text_index(self) -> TextIndex | None:
        """An index of the ids if all are text, or else None.

        It is many times as quick as pandas, which matters for a large table of scores.
        """
        is_text = len(self._every_id) and self._every_id.inferred_type == "string"
        return TextIndex(self._every_id.to_numpy()) if is_text else None

    def _find_loosely(self, cells: pd.Series) -> Indices:
        """Return each cell's position in `_every_id`: as typed, or else by alias or loose key."""
        codes, distinct = pd.factorize(cells)
        names = as_index(distinct.to_numpy(dtype=object))
        positions = self._every_id.get_indexer(names)
        for unknown in np.flatnonzero(positions < 0).tolist():
            name = self.aliases.get(names[unknown], names[unknown])
            positions[unknown] = self._by_loose_id.get(loosely(name), UNKNOWN)
        return positions[codes]

    @cached_property
    def _by_loose_id(self) -> dict[object, int]:
        """The position of each id by its key from `loosely`; `UNKNOWN` where ids share a key."""
        positions: dict[object, int] = {}
        for number, name in enumerate(map(loosely, self._every_id)):
            positions[name] = UNKNOWN if name in positions else number
        return positions


def as_index(names: np.ndarray) -> pd.Index:
    """An index that keeps ids as they are. By default, pandas makes a MultiIndex of tuples."""
    return pd.Index(names, dtype=object, tupleize_cols=False)


def _new_numbers(kept: Mask) -> Nodes:
    return np.where(kept, np.cumsum(kept) - 1, DROPPED).astype(np.int32)
