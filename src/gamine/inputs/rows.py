"""Bring an edge table into its plain form: a row for each directed edge."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Nodes
from gamine.errors import note
from gamine.io.columns import header_key
from gamine.io.table import Table
from gamine.model.graph import pair_keys

ENDS = ("source", "target")
_DIRECTIONS = ("directed", "undirected")


def direction_column(table: Table) -> str | None:
    """The label of the column `Type`, which says whether an edge is directed, if there is one."""
    for label, name in table.others.items():
        if header_key(name) == "type" and _directions(table, label).isin(_DIRECTIONS).any():
            return label
    return None


def both_ways(table: Table, sources: Nodes, targets: Nodes) -> tuple[Table, Nodes, Nodes]:
    """Add the reverse of each edge that the file calls undirected, if it lacks a row."""
    marked = np.full(len(table), table.undirected)
    if label := direction_column(table):
        marked = (_directions(table, label) == "undirected").to_numpy(bool)
    if not marked.any():
        return table, sources, targets
    note(table.origin, f"{marked.sum():,} undirected edge(s) count in both directions")
    lacking = marked & ~np.isin(pair_keys(targets, sources), pair_keys(sources, targets))
    rows = np.repeat(np.arange(len(table)), 1 + lacking)
    reverse = np.append(False, np.diff(rows) == 0)
    table, sources, targets = table.take(rows), sources[rows], targets[rows]
    starts, ends = (table.frame[name].to_numpy(object) for name in ENDS)
    columns = {"source": np.where(reverse, ends, starts), "target": np.where(reverse, starts, ends)}
    if label:
        columns[label] = np.where(marked[rows], "Directed", table.frame[label].to_numpy(object))
    table = replace(table.assign(columns), undirected=False)
    return table, np.where(reverse, targets, sources), np.where(reverse, sources, targets)


def summed(table: Table, pairs: Indices) -> tuple[Table, Indices]:
    """Merge each pair's rows into its first row. Return the table, and those rows' positions.

    Weights add up, and the best rank wins. Any other cell is emptied if the rows disagree on it.
    """
    groups = pd.factorize(pairs)[0]
    firsts = np.flatnonzero(~pd.Index(groups).duplicated())
    columns: dict[str, object] = {
        "weight": np.bincount(groups, table.numbers("weight") if "weight" in table else None)
    }
    if "rank" in table:
        columns["rank"] = pd.Series(table.numbers("rank", -np.inf)).groupby(groups).min().to_numpy()
    for label in table.others:
        codes = value_codes(table.frame[label])
        differ = np.bincount(groups, codes != codes[firsts][groups]) > 0
        columns[label] = blanked(table.frame[label].iloc[firsts], differ).array
    merged = table.take(firsts).assign(columns)
    merged.numbers("weight")  # raises if a sum has overflowed
    return merged, firsts


def with_whole_ranks(table: Table, sources: Nodes) -> Table:
    """Fill in the empty cells of `rank`, which is possible if the rows are in its order."""
    if "rank" not in table or not (empty := table.empty_cells("rank")).any():
        return table
    if not rise_in_each_list(table.numbers("rank", -np.inf, allow_empty=True), sources):
        table.reject(empty, "rank", "is empty, and the rows are not in the order of their ranks")
    return table.assign({"rank": pd.Series(sources).groupby(sources).cumcount().to_numpy() + 1})


def rise_in_each_list(numbers: Floats, sources: Nodes) -> bool:
    """Whether the numbers never fall down the rows of one source. NaN is passed over."""
    known = np.flatnonzero(~np.isnan(numbers))
    rows = known[np.argsort(sources[known], kind="stable")]
    return not np.any((np.diff(numbers[rows]) < 0) & (np.diff(sources[rows]) == 0))


def heading_words(name: object) -> str:
    """Return a column name's words in snake case: `numViews` becomes `num_views`."""
    return header_key(re.sub(r"(?<=[a-z])(?=[A-Z])|[^\w]", " ", str(name)))


def pair_text(table: Table, position: int) -> str:
    """Name the edge in this row for a message, as in `'a' -> 'b'`."""
    return f"{table.cell('source', position)!r} -> {table.cell('target', position)!r}"


def value_codes(cells: pd.Series) -> Indices:
    """An integer for each cell, the same for equal cells, even unhashable ones such as lists."""
    return pd.factorize(cells.map(repr) if cells.dtype == object else cells)[0]


def nullable(cells: pd.Series) -> pd.Series:
    """Give integers and Booleans a type in which they stay what they are beside empty cells."""
    return cells.convert_dtypes() if cells.dtype.kind in "biu" else cells


def blanked(cells: pd.Series, where: np.ndarray) -> pd.Series:
    """Empty the cells that `where` marks."""
    return (nullable(cells) if where.any() else cells).mask(where)


def _directions(table: Table, label: str) -> pd.Series:
    return table.frame[label].astype(str).str.strip().str.lower()
