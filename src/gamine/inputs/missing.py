"""Marks that some programs write for a missing value, such as NA, or FAISS's -1."""

import re
from collections.abc import Iterable, Sequence
from numbers import Real

import numpy as np

from gamine.arrays import Mask
from gamine.errors import option, warn
from gamine.io.table import Table

_USUAL_MARK = re.compile(r"<?NA>?|#?N/A|n/a|NULL|null|\\N|nan|NaN|None|undefined|[-?.]|-1(\.0)?")
_IDS = ("node", "source", "target", "walk")


def advice(cell: object) -> str:
    """The end of a message about a cell that looks like a mark; empty for any other cell."""
    if isinstance(cell, str | Real) and _USUAL_MARK.fullmatch(str(cell).strip()):
        return f"; if {cell!r} marks a missing value, say so with {option('missing', [str(cell)])}"
    return ""


def marked(table: Table, columns: Iterable[str], marks: Sequence[str]) -> Mask:
    """The rows that have a mark in one of these columns."""
    found = np.zeros(len(table), dtype=bool)
    for column in filter(table.__contains__, columns if marks else ()):
        found |= table.frame[column].astype(str).str.strip().isin(marks).to_numpy()
    return found


def without_marked_ids(table: Table, marks: Sequence[str]) -> Table:
    if not len(skipped := np.flatnonzero(gone := marked(table, _IDS, marks))):
        return table
    first = table.row(skipped[0])
    warn(f"{table.origin}: skipping {len(skipped):,} row(s) with a missing id, such as row {first}")
    return table.take(~gone)
