"""Read and write Excel workbooks."""

import datetime
import re
from collections.abc import Collection, Iterator
from contextlib import closing
from decimal import Decimal
from itertools import islice
from numbers import Number
from pathlib import Path
from typing import IO, Any
from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import SHARED_STRINGS
from openpyxl.xml.functions import fromstring

from gamine.doubts import doubt
from gamine.errors import InputError
from gamine.io.columns import OTHER, Columns, headings_of, numbered
from gamine.io.dialect import HEADER_WITHIN
from gamine.io.source import Source
from gamine.io.table import Table

MOST_ROWS = 1_048_575  # under the header
LONGEST_TEXT = 32_767
# XML cannot hold control characters, so Excel escapes each as _xHHHH_. Where text already looks
# like such an escape, Excel escapes its first underscore.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class _Reader(ExcelReader):
    """openpyxl's reader, changed so that text comes back exactly as it was written."""

    def read_strings(self) -> None:
        """Keep the strings as they are stored, so that `_text` can undo Excel's escapes once.

        openpyxl undoes only the escape of `_`. Text that merely looks like an escape could then no
        longer be told from a real one.
        """
        if part := self.package.find(SHARED_STRINGS):
            items: Any = fromstring(self.archive.read(part.PartName[1:]))
            self.shared_strings = [Text.from_tree(item).content for item in items]  # type: ignore[union-attr]

    @classmethod
    def load(cls, file: IO[bytes], *, values: bool) -> Any:
        """Open a workbook. A formula's cell holds its result if `values`, or else the formula."""
        # The quick, read-only mode does not know which cells are merged.
        archive = ZipFile(file)
        sheets = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        merged = any(b"mergeCell " in sheet for sheet in sheets)
        reader = cls(file, read_only=not merged, data_only=values)
        reader.read()
        return reader.wb


def read_workbook(source: Source, columns: Columns, dates: Collection[str]) -> Iterator[Table]:
    """Read the one sheet that has the requested columns.

    A date cell in a requested column is an error, since Excel may have made it of an id. The
    columns `dates` and `name` are exempt.
    """
    with (
        source.open_seekable() as file,
        closing(_Reader.load(file, values=True)) as values,
        closing(_Reader.load(file, values=False)) as formulas,
    ):
        title, header_row, header = _find_sheet(values, columns, source.name)
        if not columns.is_header(header):
            header_row, header = header_row - 1, [*numbered(len(header))]
        origin = f"{source.name} (sheet {title})"
        positions = columns.locate(header, origin)
        sheets = (_rows(book[title], header_row + 1, len(header)) for book in (values, formulas))
        rounded: list[str] = []
        records = {
            row: [
                _text(
                    cells[place],
                    typed[place],
                    f"{origin}, row {row}: {name}",
                    rounded,
                    any_kind=name in (*dates, "name") or name.startswith(OTHER),
                )
                for name, place in positions.items()
            ]
            for row, (cells, typed) in enumerate(zip(*sheets, strict=True), header_row + 1)
            if any(cell.value is not None and str(cell.value).strip() for cell in typed)
        }
    if rounded:
        doubt(
            "ids", f"{rounded[0]} has more than the 15 digits that Excel keeps; store ids as text"
        )
    frame = pd.DataFrame(list(records.values()), index=list(records), columns=list(positions))
    yield Table(origin, frame.astype("string[pyarrow]"), headings=headings_of(header, positions))


def write_workbook(path: Path, frame: pd.DataFrame) -> None:
    """Write a frame as one sheet. Text gets text cells, so no id becomes a formula or a date."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("gamine")
    sheet.append([_cell(sheet, name) for name in frame.columns])
    for record in frame.itertuples(index=False):
        sheet.append([_cell(sheet, value) for value in record])
    book.save(path)


def _cell(sheet: Any, value: Any) -> Any:
    if pd.isna(value) is True:
        return None
    if isinstance(value, Number | np.bool_):
        return value
    value = str(value)
    if len(value) > LONGEST_TEXT:
        raise InputError(f"the text {value[:30]!r}... is too long for a workbook; use CSV")
    cell = WriteOnlyCell(sheet, _NEEDS_ESCAPE.sub(lambda hit: f"_x{ord(hit[0]):04X}_", value))
    cell.data_type, cell.number_format = "s", "@"
    return cell


def _rows(sheet: Any, first: int, width: int | None = None) -> Iterator[tuple[Any, ...]]:
    """Return a sheet's rows from row `first` on. Cells merged down a column share their value."""
    if sheet.parent.read_only:
        sheet.reset_dimensions()  # some programs record a size that hides rows
        return iter(sheet.iter_rows(min_row=first, max_col=width))
    areas = [area for area in sheet.merged_cells.ranges if area.min_row >= first]
    tops = {place: sheet.cell(*area.left[0]) for area in areas for place in area.left}
    rows = sheet.iter_rows(min_row=first, max_col=width)
    return (tuple(tops.get((cell.row, cell.column), cell) for cell in row) for row in rows)


def _find_sheet(book: Any, columns: Columns, origin: str) -> tuple[str, int, list[object]]:
    """Return the title, header row number and header of the sheet that fits the columns best."""
    fitting, rows_seen = [], []
    for sheet in book.worksheets:
        for row, cells in enumerate(islice(_rows(sheet, 1), HEADER_WITHIN), 1):
            header: list[object] = ["" if cell.value is None else cell.value for cell in cells]
            rows_seen.append(header)
            if columns.fit(header):
                fitting.append((sheet.title, row, header))
                break
            if columns.headerless and any(cell != "" for cell in header):
                break  # without a header this row is data, which must not be skipped as a title
    if not fitting:
        raise columns.mismatch(max(rows_seen, key=len, default=[]), origin)
    most_matches = max(columns.matches(header) for _, _, header in fitting)
    if (
        len(fitting := [sheet for sheet in fitting if columns.matches(sheet[2]) == most_matches])
        > 1
    ):
        titles = ", ".join(repr(title) for title, _, _ in fitting)
        raise InputError(f"{origin}: the sheets {titles} all have the columns; keep only one")
    return fitting[0]


def _text(cell: Any, typed: Any, where: str, rounded: list[str], *, any_kind: bool) -> str:
    """A cell as text. `cell` has the calculated value, and `typed` the formula, if there is one.

    Dates and failed formulas are refused, unless `any_kind`. Whole numbers that Excel may have
    rounded are noted in `rounded`.
    """
    # A formula without a value is taken as text, such as an id `=x` that a script wrote.
    value = typed.value if cell.value is None else cell.value
    if cell.data_type == "e" and str(typed.value).startswith("=") and not any_kind:
        raise InputError(
            f"{where} {typed.value!r} is a formula that gives {value}; store it as text"
        )
    if isinstance(value, datetime.date | datetime.time) and not any_kind:
        raise InputError(f"{where} was turned into the date {value}; store it as text")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and float(value).is_integer():
        zeros = cell.number_format if set(cell.number_format) == {"0"} else ""
        digits = str(int(Decimal(repr(value))))  # as shown, not as the nearest binary number
        if abs(value) >= 1e15 and not any_kind:
            rounded.append(f"{where} {digits}")
        return digits.zfill(len(zeros))
    return "" if value is None else unescape(str(value))
