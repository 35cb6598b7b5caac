"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Hashable
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa

from gamine.arrays import Floats
from gamine.errors import option

_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, '\u2019\xa0\u202f]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. '\u2019\xa0\u202f]\d{3})+(,\d*)?"),
}
_TRUTHS = {"false": 0.0, "true": 1.0}
_OTHER = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}


class UnreadableNumber(Exception):
    """The message gives only the cause. `Table.numbers` adds the file, the row and the cell."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


class NumberFormat:
    """Learns each column's decimal mark from its cells, and keeps it for the rest of the file."""

    def __init__(self, usual_mark: str = ".", stated_mark: str | None = None) -> None:
        """Set the decimal mark for columns whose cells do not prove one.

        A `stated_mark` comes from the user, and is trusted. The `usual_mark` is only a guess, so a
        cell such as `1,000` that may contradict it is refused as ambiguous.
        """
        self._usual_mark, self._stated_mark = stated_mark or usual_mark, stated_mark
        self._marks: dict[object, str] = {}

    def parse(self, cells: pd.Series) -> Floats:
        """Return the cells as floats, with NaN for an empty one, or raise `UnreadableNumber`."""
        if pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_complex_dtype(cells):
            return cells.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
        if self._marks.get(cells.name, self._usual_mark) == ".":
            with suppress(pa.ArrowException, TypeError):
                return np.array(pa.array(cells, pa.string()).cast(pa.float64()))
        texts = [
            "" if is_missing else str(cell).strip()
            for cell, is_missing in zip(cells, cells.isna(), strict=True)
        ]
        mark = self._marks.get(cells.name) or next(filter(None, map(_proven_mark, texts)), None)
        if mark:
            self._marks[cells.name] = mark
        mark = mark or self._stated_mark
        return np.array([self._read(text, mark, position) for position, text in enumerate(texts)])

    def _read(self, text: str, proven_mark: str | None, position: int) -> float:
        if not text:
            return np.nan
        if text.casefold() in _TRUTHS:
            return _TRUTHS[text.casefold()]
        mark = proven_mark or self._usual_mark
        scale = 100 if text.endswith("%") else 1
        text = text.removesuffix("%").rstrip().replace("\u2212", "-")
        if not proven_mark and _OTHER[mark] in text and _COULD_BE_THOUSANDS.fullmatch(text):
            raise UnreadableNumber(
                position,
                f"is ambiguous: its {_MARK_NAMES[_OTHER[mark]]} could mark decimals or thousands. "
                f"Leave out thousands separators, or, in a text file, use {option('decimal')}",
            )
        if _GROUPED[mark].fullmatch(text):
            text = re.sub(rf"[^\d{mark}+-]", "", text)
        elif _OTHER[mark] in text and _proven_mark(text):
            raise UnreadableNumber(
                position,
                f"has a decimal {_MARK_NAMES[_OTHER[mark]]}, "
                f"but other rows have a decimal {_MARK_NAMES[mark]}",
            )
        if "_" not in text and _OTHER[mark] not in text:
            with suppress(ValueError):
                return float(text.replace(",", ".")) / scale
        raise UnreadableNumber(position, "is not a number")


class PartFormats(NumberFormat):
    """Parses a folder's rows, indexed by part and row, with each part's own decimal marks."""

    def __init__(self) -> None:
        self.by_part: dict[Hashable, NumberFormat] = {}

    def parse(self, cells: pd.Series) -> Floats:
        values = np.empty(len(cells))
        for part, places in cells.groupby(level=0, sort=False).indices.items():
            try:
                values[places] = self.by_part[part].parse(cells.iloc[places])
            except UnreadableNumber as error:
                raise UnreadableNumber(places[error.position], str(error)) from None
        return values


def _proven_mark(text: str) -> str | None:
    """The decimal mark, if this cell can be read in only one way."""
    marks = re.findall(r"[.,]", text)
    if not marks or _COULD_BE_THOUSANDS.fullmatch(text) or re.search(r"[a-df-zA-DF-Z]", text):
        return None
    return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]
