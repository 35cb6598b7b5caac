"""Bring an edge table into its plain form: a row for each directed edge."""

import re

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Nodes
from gamine.errors import option, warn
from gamine.inputs.series import about_list_columns, list_columns
from gamine.io.columns import OTHER, header_key
from gamine.io.table import Table
from gamine.model.graph import pair_keys

ENDS = ("source", "target")
# Column names that suggest a weight or a rank, in the form that `heading_words` gives them.
LOOKS_LIKE = {
    "weight": re.compile(
        r"weigh|(^|_)(w|wt|n|cnt|counts?|clicks?|freq\w*|views?|visits?|times|prob\w*|scores?"
        r"|strength|value|ctr)(_|$)"
    ),
    "rank": re.compile(r"(^|_)(rank\w*|pos|position|order|slot)(_|$)"),
}
# A cell that may be a weight: a number, or attributes as NetworkX writes them, {'weight': 2}.
_NUMBER = re.compile(r"^\W*\d[\d.,e+-]*$|weight")
_DIRECTIONS = ("directed", "undirected")


def direction_column(table: Table) -> str | None:
    """The label of the column `Type`, which says whether an edge is directed, if there is one."""
    for label, name in table.others.items():
        if header_key(name) == "type" and _directions(table, label).isin(_DIRECTIONS).any():
            return label
    return None


def both_ways(table: Table, sources: Nodes, targets: Nodes) -> tuple[Table, Nodes, Nodes]:
    """Add the reverse of each edge that Gephi or GraphML calls undirected, if it lacks a row."""
    if not (label := direction_column(table)):
        return table, sources, targets
    if not (marked := (_directions(table, label) == "undirected").to_numpy(bool)).any():
        return table, sources, targets
    warn(f"{table.origin}: {marked.sum():,} undirected edge(s) count in both directions")
    lacking = marked & ~np.isin(pair_keys(targets, sources), pair_keys(sources, targets))
    rows = np.repeat(np.arange(len(table)), 1 + lacking)
    reverse = np.append(False, np.diff(rows) == 0)
    table, sources, targets = table.take(rows), sources[rows], targets[rows]
    starts, ends, kind = (
        table.frame[name].to_numpy(object) for name in ("source", "target", label)
    )
    columns = {"source": np.where(reverse, ends, starts), "target": np.where(reverse, starts, ends)}
    table = table.assign(columns | {label: np.where(marked[rows], "Directed", kind)})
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


def warn_of_unused_columns(table: Table) -> None:
    """Warn if a column that is not used looks like the weight, the rank, or a further target."""
    series = list_columns([None, table.headings.get("target"), *table.others.values()])
    if table.headings.get("target") in series:
        advice = about_list_columns(series)
        warn(f"{table.origin}: only {table.headings['target']!r} is read. {advice}")
    for role, pattern in LOOKS_LIKE.items():
        for label, name in table.others.items() if role not in table else ():
            nameless = name == f"column {label.removeprefix(OTHER)}"
            numeric = nameless and any(map(_NUMBER.search, map(str, table.frame[label].head(20))))
            if pattern.search(heading_words(name)) or (numeric and role == "weight"):
                heading = int(label.removeprefix(OTHER)) if nameless else name
                warn(
                    f"{table.origin}: {name if nameless else f'the column {name!r}'} is not used; "
                    f"if it is the {role}, say so with {option('columns', {role: heading})}"
                )
                break


def heading_words(name: object) -> str:
    """Return a column name's words in snake case: `numViews` becomes `num_views`."""
    return header_key(re.sub(r"(?<=[a-z])(?=[A-Z])|[^\w]", " ", str(name)))


def pair_text(table: Table, position: int) -> str:
    """Name the edge in this row for a message, as in `'a' -> 'b'`."""
    return f"{table.cell('source', position)!r} -> {table.cell('target', position)!r}"


def value_codes(cells: pd.Series) -> Indices:
    """An integer for each cell, the same for equal cells, even unhashable ones such as lists."""
    return pd.factorize(cells.map(repr) if cells.dtype == object else cells)[0]


def blanked(cells: pd.Series, where: np.ndarray) -> pd.Series:
    """Empty the cells that `where` marks."""
    if where.any() and cells.dtype.kind in "biu":
        cells = cells.convert_dtypes()  # without a nullable type, integers would turn into floats
    return cells.mask(where)


def _directions(table: Table, label: str) -> pd.Series:
    return table.frame[label].astype(str).str.strip().str.lower()
