"""Read and write Excel workbooks."""

import datetime
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from numbers import Number
from pathlib import Path
from typing import IO, Any, Self
from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.read_only import EmptyCell
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import SHARED_STRINGS
from openpyxl.xml.functions import fromstring

from gamine.doubts import doubt
from gamine.errors import InputError
from gamine.io.columns import OTHER, Columns, headings_of, numbered
from gamine.io.dialect import HEADER_WITHIN
from gamine.io.limits import require_document
from gamine.io.source import Source
from gamine.io.table import Table

MOST_ROWS = 1_048_575  # under the header
LONGEST_TEXT = 32_767
# XML cannot hold control characters, so Excel escapes each as _xHHHH_. Where text already looks
# like such an escape, Excel escapes its first underscore.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z\d:]+)""")
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"

Cells = tuple[Any, ...]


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
    def load(cls, file: IO[bytes], origin: str, *, values: bool) -> Self:
        """Open a workbook. A formula's cell holds its result if `values`, or else the formula."""
        archive = ZipFile(file)
        require_document(origin, sum(part.file_size for part in archive.infolist()))
        if _STRICT in archive.read("xl/workbook.xml"):
            raise InputError(f"{origin}: it is in Strict Open XML; save it as a usual workbook")
        try:
            reader = cls(file, read_only=True, data_only=values)
            reader.read()
        except (TypeError, ValueError, KeyError) as error:
            cause = f"its styles or parts are not valid ({error}); open it and save it again"
            raise InputError(f"{origin}: {cause}") from None
        return reader

    def rows(
        self, title: str, first: int, width: int | None = None, last: int | None = None
    ) -> Iterator[tuple[int, Cells]]:
        """Yield a sheet's rows from `first` on, with their numbers. Empty rows are left out.

        Cells that are merged down a column share their value.
        """
        sheet, areas = self.wb[title], self._merged_areas(title)
        sheet.reset_dimensions()  # Some programs record a size that hides rows.
        above: dict[int, tuple[Any, int]] = {}  # by column, a merged cell and its last row
        for row, cells in enumerate(sheet.iter_rows(first, last, max_col=width), first):
            for column, last_row in areas.get(row, ()):
                if column < len(cells):
                    above[column] = (cells[column], last_row)
            if above:
                above = {n: (cell, end) for n, (cell, end) in above.items() if end >= row}
                cells = tuple(above[n][0] if n in above else cell for n, cell in enumerate(cells))
            if set(map(type, cells)) - {EmptyCell}:
                yield row, cells

    def _merged_areas(self, title: str) -> dict[int, list[tuple[int, int]]]:
        """Return each merged area's first column, from 0, and its last row, by its first row.

        openpyxl knows the areas only in a mode that makes an object of every cell in the sheet.
        """
        (part,) = (link.target for sheet, link in self.parser.find_sheets() if sheet.name == title)
        areas = defaultdict(list)
        for reference in _MERGED.findall(self.archive.read(part)):
            area = CellRange(reference.decode())
            areas[area.min_row].append((area.min_col - 1, area.max_row))
        return areas


def read_workbook(source: Source, columns: Columns, dates: Collection[str]) -> Iterator[Table]:
    """Read the one sheet that has the requested columns.

    A date cell in a requested column is an error, since Excel may have made it of an id. The
    columns `dates` and `name` are exempt.
    """
    with source.open_seekable() as file:
        values, formulas = (_Reader.load(file, source.name, values=v) for v in (True, False))
        title, header_row, header = _find_sheet(values, columns, source.name)
        if not columns.is_header(header):
            header_row, header = header_row - 1, [*numbered(len(header))]
        origin = f"{source.name} (sheet {title})"
        positions = columns.locate(header, origin)
        sheets = (book.rows(title, header_row + 1, len(header)) for book in (values, formulas))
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
            for (row, cells), (_, typed) in zip(*sheets, strict=True)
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


def _find_sheet(book: _Reader, columns: Columns, origin: str) -> tuple[str, int, list[object]]:
    """Return the title, header row number and header of the sheet that fits the columns best."""
    fitting, rows_seen = [], []
    for sheet in book.wb.worksheets:
        for row, cells in book.rows(sheet.title, 1, last=HEADER_WITHIN):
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
