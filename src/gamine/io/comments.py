"""Tell comments from data in delimited text, where `#tag` may be an id and `# note` a remark."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gamine.arrays import Mask
from gamine.doubts import doubt
from gamine.io.cells import Rows
from gamine.io.dialect import Dialect, starts_comment
from gamine.io.table import shown


class Comments:
    """Finds the comments of one file, chunk by chunk, and keeps the rows that could be either.

    A row that starts like a comment could be data if it has at least `needed` cells. An edge list
    skips such a row, and other files keep it.
    """

    def __init__(self, dialect: Dialect, needed: int) -> None:
        self._dialect, self._needed = dialect, needed
        self._marks = ("#",) if dialect.named else ("#", "%")
        self._has_data = False
        self._doubtful: dict[int, str] = {}  # first cells, by row number
        # A row above the data is likely to be a header, unless one of its cells recurs below.
        self._above_the_data: dict[str, tuple[int, str]] = {}  # such rows, by each of their cells

    def data_among(self, rows: Rows, filled: Mask, first_row: int) -> Mask:
        """Mark those of the `filled` rows that are not comments. The first has this number."""
        is_data, is_edge_list = filled.copy(), self._dialect.is_edge_list
        for position, text in rows.too_long.items():
            is_data[position] = not self._is_marked(text.lstrip('"')) or bool(
                re.search("[\r\n]", text)
            )
        firsts = rows.cells[0]
        marked = np.flatnonzero(np.any([pc.starts_with(firsts, m) for m in self._marks], axis=0))
        unclear = {}
        for position, cell in zip(marked.tolist(), firsts.take(marked).to_pylist(), strict=True):
            if self._is_marked(cell):
                could_be_data = rows.lengths[position] >= self._needed
                is_data[position] = could_be_data and not is_edge_list
                is_spaced = not cell[1:2].strip(" #%")
                if could_be_data and is_spaced != is_edge_list:
                    unclear[position] = cell
        data_from = 0 if self._has_data or not is_edge_list else np.append(is_data, True).argmax()
        for position, cell in unclear.items():
            if position >= data_from:
                self._doubtful[first_row + position] = cell
            else:
                cells = (column[position].as_py() for column in rows.cells.columns)
                self._above_the_data |= dict.fromkeys(
                    filter(None, cells), (first_row + position, cell)
                )
        self._has_data |= bool(is_data.any())
        if self._above_the_data:
            wanted = pa.array(self._above_the_data.keys(), pa.large_string())
            for column in rows.cells.filter(is_data).columns:
                recurring = column.filter(pc.is_in(column, wanted)).unique().to_pylist()
                self._doubtful.update(self._above_the_data[cell] for cell in recurring)
        return is_data

    def doubt(self, origin: str) -> None:
        """Doubt the rows that could be comments or data, once the whole file has been read."""
        if not self._doubtful:
            return
        reading = "data. If they are comments, remove them"
        if self._dialect.is_edge_list:
            reading = (
                "comments. If they are data, give the file a header, and commas between its cells"
            )
        row, cell = min(self._doubtful.items())
        doubt(
            "ids",
            f"{origin}, row {row}: {len(self._doubtful):,} row(s) start like a comment, here with "
            f"{shown(cell)}, but have the cells of a row. They count as {reading}",
        )

    def _is_marked(self, text: str) -> bool:
        return text.startswith(self._marks) and starts_comment(text)
