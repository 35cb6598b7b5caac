"""Read and write Excel workbooks."""

import datetime
import re
from collections.abc import Collection, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl
import pandas as pd
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils.escape import unescape

from gamine.errors import InputError
from gamine.io.delimited import HEADER_WITHIN
from gamine.io.table import Columns, Table

MOST_ROWS = 1_048_575  # under the header
LONGEST_TEXT = 32_767
# XML cannot hold these, so Excel writes them, and text that looks like its escapes, as _xHHHH_.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def read_workbook(path: Path, columns: Columns, dates: Collection[str]) -> Iterator[Table]:
    """The one sheet that has the columns; only those named in `dates` may hold dates."""
    with (
        path.open("rb") as file,
        closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as values,
        closing(openpyxl.load_workbook(file, read_only=True)) as formulas,
    ):
        title, header_row, header = _find_sheet(values, columns, path)
        header_row -= columns.headerless  # then that row is data
        origin = f"{path} (sheet {title})"
        positions = columns.locate(header, origin)
        sheets = (_rows(book[title], header_row + 1, len(header)) for book in (values, formulas))
        records = {
            row: [
                _text(cells[place], typed[place], name in dates, f"{origin}, row {row}: {name}")
                for name, place in positions.items()
            ]
            for row, (cells, typed) in enumerate(zip(*sheets, strict=True), header_row + 1)
            if any(cell.value is not None and str(cell.value).strip() for cell in typed)
        }
    frame = pd.DataFrame(list(records.values()), index=list(records), columns=list(positions))
    yield Table(origin, frame.astype("string[pyarrow]"))


def write_workbook(path: Path, frame: pd.DataFrame) -> None:
    """Text goes into text cells, so that no id becomes a formula, number or date."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("gamine")
    sheet.append(list(frame.columns))
    for record in frame.itertuples(index=False):
        sheet.append([_cell(sheet, value) for value in record])
    book.save(path)


def _cell(sheet: Any, value: Any) -> Any:
    if not isinstance(value, str):
        return None if pd.isna(value) else value
    if len(value) > LONGEST_TEXT:
        raise InputError(f"the id {value[:30]!r}... is too long for a workbook; use CSV")
    cell = WriteOnlyCell(sheet, _NEEDS_ESCAPE.sub(lambda hit: f"_x{ord(hit[0]):04X}_", value))
    cell.data_type, cell.number_format = "s", "@"
    return cell


def _rows(sheet: Any, first: int, width: int | None = None) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs record a size that hides rows
    return iter(sheet.iter_rows(min_row=first, max_col=width))


def _find_sheet(book: Any, columns: Columns, path: Path) -> tuple[str, int, list[object]]:
    found, seen = [], []
    for sheet in book.worksheets:
        for row, cells in enumerate(islice(_rows(sheet, 1), HEADER_WITHIN), 1):
            header: list[object] = ["" if cell.value is None else cell.value for cell in cells]
            seen.append(header)
            if columns.fit(header):
                found.append((sheet.title, row, header))
                break
            if columns.headerless and any(cell != "" for cell in header):
                break  # it would be data, and must not be skipped
    if not found:
        raise columns.mismatch(max(seen, key=len, default=[]), str(path))
    if len(found) > 1:
        titles = ", ".join(repr(title) for title, _, _ in found)
        raise InputError(f"{path}: the sheets {titles} all have the columns; keep only one")
    return found[0]


def _text(cell: Any, typed: Any, may_be_date: bool, where: str) -> str:
    # A formula that was never calculated is text that a script stored carelessly.
    value = typed.value if cell.value is None else cell.value
    if cell.data_type == "e" and str(typed.value).startswith("="):
        raise InputError(
            f"{where} {typed.value!r} is a formula that gives {value}; store it as text"
        )
    if isinstance(value, datetime.date | datetime.time) and not may_be_date:
        raise InputError(f"{where} was turned into the date {value}; store it as text")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and float(value).is_integer():
        zeros = cell.number_format if set(cell.number_format) == {"0"} else ""
        return str(int(value)).zfill(len(zeros))
    return "" if value is None else unescape(str(value))
