"""Bring an edge table into its plain form: a row for each directed edge."""

import ast
import re
from contextlib import suppress
from functools import partial
from itertools import chain

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask, Nodes
from gamine.errors import option, warn
from gamine.io.columns import OTHER, header_key
from gamine.io.table import Table

ENDS = ("source", "target")
# Headings that suggest a weight or a rank, in the form that `heading_words` gives them.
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
_JOINERS = "|;, "
_BESIDE_TARGETS = ("weight", "rank", "relevance")


def one_target_per_row(table: Table) -> Table:
    """A list of targets becomes rows. Weights, ranks or scores beside it may be lists too."""
    if not is_list(table.frame["target"].dropna().head(1)).any():
        return table
    lists = table.frame["target"].map(_as_list)
    lengths = lists.map(len).to_numpy()
    columns = {"target": lists}
    for name in filter(table.__contains__, _BESIDE_TARGETS):
        if is_list(table.frame[name]).any():
            columns[name] = table.frame[name].map(_as_list)
            table.reject(columns[name].map(len) != lengths, name, "is not as long as its targets")
    flat = {name: np.fromiter(chain(*cells), object) for name, cells in columns.items()}
    return table.take(np.repeat(np.arange(len(table)), lengths)).assign(flat)


def with_written_lists(table: Table) -> Table:
    """Text cells such as ["a", "b"] or [0.5, 1], as JSON and pandas write them, become lists."""
    columns = {}
    for name in filter(table.__contains__, ("target", "embedding", *_BESIDE_TARGETS)):
        cells = table.frame[name]
        if len(cells) and isinstance(first := cells.iloc[0], str) and first.startswith("["):
            with suppress(ValueError, SyntaxError, RecursionError):
                columns[name] = cells.astype(object).map(_written_list, na_action="ignore")
    return table.assign(columns)


def with_joined_lists(table: Table, unknown: Mask, ids: pd.Index) -> Table | None:
    """Targets such as a|b become lists, if the parts are nodes and the whole is not.

    `unknown` marks the targets that are none of the `ids`. Sources count as nodes too.
    """
    texts = [cell for cell in table.frame["target"][unknown].unique() if isinstance(cell, str)]
    for separator in _JOINERS:
        if not (joined := [text for text in texts if separator in text.strip()]):
            continue
        known = {*ids, *table.frame["source"].unique()}
        parts = [part for text in joined for part in _parts(text, separator)]
        is_in_ids = any(separator in str(name) for name in known)
        if not is_in_ids and sum(part in known for part in parts) > len(parts) / 2:
            warn(
                f"{table.origin}: splitting targets such as {joined[0]!r} at {separator!r}, "
                "since the parts are nodes and the whole is not"
            )
            split = partial(_parts, separator=separator)
            names = ["target", *filter(table.__contains__, _BESIDE_TARGETS)]
            lists = {name: table.frame[name].astype(object).map(str).map(split) for name in names}
            return table.assign(
                {n: cells for n, cells in lists.items() if cells.map(len).max() > 1}
            )
    return None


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
    """Warn if a column that is not used looks like the weight or the rank."""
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
    """A heading's words in snake case: `numViews` becomes `num_views`."""
    return header_key(re.sub(r"(?<=[a-z])(?=[A-Z])|[^\w]", " ", str(name)))


def pair_keys(sources: Nodes, targets: Nodes) -> Indices:
    """One integer for each pair of node numbers."""
    return (sources.astype(np.int64) << 32) + targets


def pair_text(table: Table, position: int) -> str:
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


def is_list(cells: pd.Series) -> pd.Series:
    return cells.astype(object).map(lambda cell: isinstance(cell, list | np.ndarray)).astype(bool)


def _as_list(cell: object) -> list[object]:
    if isinstance(cell, list | np.ndarray):
        return cell.tolist() if isinstance(cell, np.ndarray) else cell
    return [] if cell is None or cell is pd.NA or cell != cell else [cell]


def _parts(text: str, separator: str) -> list[str]:
    parts = (part.strip(" '\"") for part in text.strip("[]{} ").split(separator))
    return list(filter(None, parts))


def _written_list(text: str) -> list[str]:
    items = ast.literal_eval(text or "[]")
    # NumPy prints ['a' 'b'], without commas, which Python would silently read as ['ab'].
    if not isinstance(items, list) or re.search(r"['\"]\s+['\"]", text):
        raise ValueError(text)
    return list(map(str, items))
