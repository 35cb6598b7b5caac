"""Cells that hold lists: of targets, of scored targets, of a walk's views, or of numbers."""

import re
from collections.abc import Collection, Container, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
import pandas as pd

from gamine.arrays import Mask
from gamine.errors import note
from gamine.io.table import Table, shown
from gamine.io.written_lists import parse_list

BESIDE_TARGETS = ("weight", "rank", "relevance")
SAMPLED = 20  # This many cells, from the top, decide what a column holds.
_JOINERS = "|;, "
_SCORE_KEY = re.compile(r"score|rating|relevan|weight|sim|prob|value|pred", re.IGNORECASE)
_ID_KEY = re.compile(r"target|item|node|id", re.IGNORECASE)


def holds_lists(cells: pd.Series) -> bool:
    """Whether any of the first cells that are not missing is a list or an array."""
    return cells.dtype == object and bool(is_list(cells.dropna().head(SAMPLED)).any())


def is_list(cells: pd.Series) -> pd.Series:
    return cells.astype(object).map(lambda cell: isinstance(cell, list | np.ndarray)).astype(bool)


def with_written_lists(table: Table, column: str, ids: pd.Index | None = None) -> Table:
    """Parse a column of text such as ["a", "b"] into lists, if most of its first cells are such.

    The column is left alone if any cell is one of the `ids`. A cell that does not parse stays text,
    so that a later error names that cell and not a sound one.
    """
    cells = table.frame[column]
    parses = [parse_list(text) is not None for text in map(_text, cells.head(SAMPLED)) if text]
    if 2 * sum(parses) <= len(parses) or (ids is not None and cells.isin(ids).any()):
        return table
    lists = cells.astype(object).map(lambda cell: parse_list(_text(cell) or "[]"))
    return table.assign({column: lists.where(lists.notna().to_numpy(), cells.to_numpy(object))})


def one_item_per_row(table: Table, column: str, beside: Iterable[str], ids: pd.Index) -> Table:
    """Give each item of the lists in `column` a row of its own.

    The columns `beside` may hold lists of the same lengths, which are spread over the same rows.
    Any other cell is repeated.
    """
    table = with_written_lists(table, column, ids)
    if not holds_lists(table.frame[column]):
        return table
    lists = table.frame[column].map(as_list)
    lengths, columns = lists.map(len).to_numpy(), {column: lists}
    for name in filter(table.__contains__, beside):
        if is_list(cells := with_written_lists(table, name).frame[name]).any():
            columns[name] = cells.map(as_list)
            table.reject(
                columns[name].map(len) != lengths, name, f"is not as long as its {column}s"
            )
    flat = {name: np.fromiter(chain(*cells), object) for name, cells in columns.items()}
    return table.take(np.repeat(np.arange(len(table)), lengths)).assign(flat)


def one_target_per_row(table: Table, ids: pd.Index, scores: str = "relevance") -> Table:
    """Give each target in a list a row of its own.

    A list may also hold pairs or records of a target and its score. The scores then go to the
    column `scores`, unless the table has that column already.
    """
    rows = one_item_per_row(table, "target", BESIDE_TARGETS, ids)
    if rows is table or not _are_scored(rows.frame["target"], ids):
        return rows
    pairs = list(map(_id_and_score, rows.frame["target"]))
    cause = "is not an id with its score, such as ['a', 0.9] or {'id': 'a', 'score': 0.9}"
    rows.reject(np.array([len(pair) != 2 for pair in pairs]), "target", cause)
    targets, values = (np.fromiter(cells, object) for cells in zip(*pairs, strict=True))
    rows = rows.assign({"target": targets} | ({} if scores in rows else {scores: values}))
    return replace(rows, headings={scores: "relevance", **rows.headings})


def with_joined_lists(
    table: Table, column: str, beside: Iterable[str], unknown: Mask, known: Iterable[object]
) -> Table | None:
    """Split cells such as a|b into lists, or return None if no separator fits.

    `unknown` marks the rows whose whole cell is not a node. A separator fits if it splits those
    cells mostly into `known` ids. The columns `beside` are split at the same separator.
    """
    texts = [cell for cell in table.frame[column][unknown].unique() if isinstance(cell, str)]
    if not (separators := [s for s in _JOINERS if any(s in text.strip() for text in texts)]):
        return None
    known = set(known)
    for separator in separators:
        joined = [text for text in texts if separator in text.strip()]
        if _splits_into(known, joined, separator):
            example = shown(min(joined[:SAMPLED], key=len))
            note(table.origin, f"{column}s such as {example} are split at {separator!r}")
            split = partial(_parts, separator=separator)
            names = [column, *filter(table.__contains__, beside)]
            lists = {name: table.frame[name].astype(object).map(str).map(split) for name in names}
            return table.assign(
                {n: cells for n, cells in lists.items() if cells.map(len).max() > 1}
            )
    return None


def _splits_into(known: Collection[object], texts: list[str], separator: str) -> bool:
    """Whether most parts are known ids, and no id has this separator."""
    parts = [part for text in texts for part in _parts(text, separator)]
    is_in_ids = any(separator in str(name) for name in known)
    return not is_in_ids and sum(part in known for part in parts) > len(parts) / 2


def _are_scored(items: pd.Series, ids: Container[object]) -> bool:
    """Whether any of the first items is a pair or a record. In Python, a tuple may be an id."""
    if any(isinstance(item, tuple) for item in items.head(SAMPLED)):
        return not any(pd.api.types.is_hashable(item) and item in ids for item in items)
    return any(isinstance(item, list | np.ndarray | Mapping) for item in items.head(SAMPLED))


def _id_and_score(item: object) -> list[object]:
    """Return [id, score] for a pair or a record. Any other item gives another length."""
    if not isinstance(item, Mapping):
        return list(item) if isinstance(item, tuple) else as_list(item)
    scores = [key for key in item if _SCORE_KEY.search(str(key))]
    ids = [key for key in item if key not in scores]
    if len(ids) > 1:
        ids = [key for key in ids if _ID_KEY.search(str(key))]
    return [item[ids[0]], item[scores[0]]] if len(ids) == len(scores) == 1 else []


def _text(cell: object) -> str:
    return cell if isinstance(cell, str) else ""


def as_list(cell: object) -> list[object]:
    """Return a cell as a list: a missing value gives [], and a single value a list of one."""
    if isinstance(cell, list | np.ndarray):
        return cell.tolist() if isinstance(cell, np.ndarray) else cell
    return [] if cell is None or cell is pd.NA or cell != cell else [cell]


def _parts(text: str, separator: str) -> list[str]:
    """Split text at the separator, and strip brackets, quotes and spaces from the pieces."""
    parts = (part.strip(" '\"") for part in text.strip("[]{} ").split(separator))
    return list(filter(None, parts))
