"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gamine.arrays import Floats
from gamine.errors import option

_OTHER = {".": ",", ",": "."}
_MARK_NAMES = {".": "point", ",": "comma"}
_TRUTHS = {"false": 0.0, "true": 1.0}
_SPACERS = " '\u2019\xa0\u202f"  # Like the other mark, these may separate thousands.
# How a number is written under each decimal mark. Python and Arrow both read these patterns.
_NUMBER = {
    mark: rf"^[+\-−]?(?:[1-9]\d{{0,2}}(?:[{other}{_SPACERS}]\d{{3}})+(?:[{mark}]\d*)?"
    rf"|(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+\-−]?\d+)?)[ {chr(0xA0)}{chr(0x202F)}]*%?$"
    for mark, other in _OTHER.items()
}
_AS_PYTHON = {
    mark: str.maketrans(f"{mark}−", ".-", f"{other}{_SPACERS}%") for mark, other in _OTHER.items()
}


class UnreadableNumber(Exception):
    """The message gives only the cause. `Table.numbers` adds the file, the row and the cell."""

    def __init__(self, position: int, cause: str) -> None:
        super().__init__(cause)
        self.position = position


class NumberFormat:
    """Learns each column's decimal mark from its cells, and keeps it for the rest of the file."""

    def __init__(
        self,
        usual_mark: str = ".",
        stated_mark: str | None = None,
        marks_in_file: Callable[[], Mapping[Hashable, str]] = dict,
    ) -> None:
        """Set the decimal mark for columns whose cells do not prove one.

        A `stated_mark` comes from the user, and is trusted. The `usual_mark` is only a guess, so a
        cell such as `1,000` that may contradict it is refused as ambiguous. Where the cells at hand
        leave a mark open, `marks_in_file` is asked what the whole file proves.
        """
        self.usual_mark, self.stated_mark = stated_mark or usual_mark, stated_mark
        self._marks_in_file = marks_in_file
        self._proven: dict[Hashable, str | None] = {}

    def parse(self, cells: pd.Series) -> Floats:
        """Return the cells as floats, with NaN for an empty one, or raise `UnreadableNumber`."""
        if pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_complex_dtype(cells):
            return cells.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
        texts = _texts(cells)
        if cells.name not in self._proven and _has(texts, "[.,]"):
            self._proven[cells.name] = _proven_mark(texts) or self._marks_in_file().get(cells.name)
        proven = self._proven.get(cells.name) or self.stated_mark
        with suppress(pa.ArrowInvalid):
            if (proven or self.usual_mark) == ".":
                return np.array(texts.cast(pa.float64()))
            if not _has(texts, r"\."):
                return np.array(pc.replace_substring(texts, ",", ".").cast(pa.float64()))
        return np.array([self._read(text, proven, n) for n, text in enumerate(texts.to_pylist())])

    def _read(self, text: str | None, proven_mark: str | None, position: int) -> float:
        if not text:
            return np.nan
        mark = proven_mark or self.usual_mark
        other, fits_other = _OTHER[mark], re.match(_NUMBER[_OTHER[mark]], text)
        if re.match(_NUMBER[mark], text):
            if proven_mark or not (fits_other and other in text):
                return float(text.translate(_AS_PYTHON[mark])) / (100 if "%" in text else 1)
            raise UnreadableNumber(
                position,
                f"is ambiguous: its {_MARK_NAMES[other]} could mark decimals or thousands. "
                f"Leave out thousands separators, or, in a text file, use {option('decimal')}",
            )
        if fits_other:
            raise UnreadableNumber(
                position,
                f"has a decimal {_MARK_NAMES[other]}, "
                f"but other rows have a decimal {_MARK_NAMES[mark]}",
            )
        word = text.casefold().replace("−", "-")
        if word in _TRUTHS or re.fullmatch("[+-]?(nan|inf|infinity)", word):
            return float(_TRUTHS.get(word, word))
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


def proven_marks(frames: Iterable[pd.DataFrame]) -> dict[Hashable, str]:
    """Return the decimal mark of each column that proves one in any of these chunks."""
    marks: dict[Hashable, str] = {}
    for frame in frames:
        for label, cells in frame.items():
            if label not in marks and (mark := _proven_mark(_texts(cells))):
                marks[label] = mark
    return marks


def _proven_mark(texts: pa.Array) -> str | None:
    """Return the decimal mark of the first cell that is a number under only one of the marks."""
    for some in (texts[:100], texts):  # The first cells nearly always settle it.
        point, comma = (pc.match_substring_regex(some, _NUMBER[mark]) for mark in ".,")
        if (first := pc.index(pc.xor(point, comma), True).as_py()) >= 0:
            return "." if point[first].as_py() else ","
    return None


def _texts(cells: pd.Series) -> pa.Array:
    """Return the cells as text without padding. An empty one is null."""
    if not isinstance(cells.dtype, pd.StringDtype):
        cells = cells.astype(object).map(str, na_action="ignore").astype(object)
    texts = pc.utf8_trim_whitespace(pa.array(cells, pa.large_string(), from_pandas=True))
    is_empty = pc.equal(pc.binary_length(texts), 0)
    return pc.if_else(is_empty, None, texts) if pc.any(is_empty).as_py() else texts


def _has(texts: pa.Array, pattern: str) -> bool:
    return bool(pc.any(pc.match_substring_regex(texts, pattern)).as_py())
