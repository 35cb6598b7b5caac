"""Marks that some programs write for a missing value, such as NA, or FAISS's -1."""

import re
from collections.abc import Iterable, Sequence
from numbers import Real

import numpy as np

from gamine.arrays import Mask
from gamine.errors import note, option
from gamine.io.table import Table

USUAL_MARK = re.compile(r"<?NA>?|#?N/A|n/a|NULL|null|\\N|nan|NaN|None|undefined|[-?.]|-1(\.0)?")
_IDS = ("node", "source", "target", "walk")


def advice(cell: object) -> str:
    """Suggest the option `missing`, to end a message about a cell such as NA; or else return ""."""
    if isinstance(cell, str | Real) and USUAL_MARK.fullmatch(str(cell).strip()):
        return f"; if {cell!r} marks a missing value, say so with {option('missing', [str(cell)])}"
    return ""


def marked(table: Table, columns: Iterable[str], marks: Sequence[str]) -> Mask:
    """The rows that have a mark in one of these columns."""
    has_mark = np.zeros(len(table), dtype=bool)
    for column in filter(table.__contains__, columns if marks else ()):
        has_mark |= table.frame[column].astype(str).str.strip().isin(marks).to_numpy()
    return has_mark


def without_marked_ids(table: Table, marks: Sequence[str]) -> Table:
    """Drop the rows in which an id is one of the marks for a missing value."""
    if not len(skipped := np.flatnonzero(has_mark := marked(table, _IDS, marks))):
        return table
    first = table.row(skipped[0])
    note(table.origin, f"skipped {len(skipped):,} row(s) with a missing id, such as row {first}")
    return table.take(~has_mark)
