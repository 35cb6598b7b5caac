"""Read CSV and its relatives."""

import csv
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import pandas as pd

from gamine.errors import InputError
from gamine.io.numbers import NumberFormat
from gamine.io.table import Columns, Table
from gamine.io.text import open_text

DELIMITERS = ",;\t|"
HEADER_WITHIN = 100  # rows
LONGEST_CELL = 2**28  # an article's text is one cell
CHARACTERS_PER_CHUNK = 50_000_000
ROWS_PER_CHUNK = 500_000


def read_delimited(path: Path, columns: Columns) -> Iterator[Table]:
    csv.field_size_limit(LONGEST_CELL)
    with open_text(path) as file:
        head = list(islice(file, HEADER_WITHIN))
        row, delimiter, header = _find_header(head, columns, path)
        positions = columns.locate(header, str(path))
        # Padding is a habit of the whole file if its header shows it; otherwise it is data.
        padded = len(header) > 1 and all(cell.startswith(" ") for cell in header[1:])
        row -= columns.headerless  # then that row is data
        reader = csv.reader(
            chain(head[row:], file), delimiter=delimiter, skipinitialspace=padded, strict=True
        )
        number_format = NumberFormat("," if delimiter == ";" else ".")
        records = _records(reader, row, header, path)
        while True:
            frame = _next_frame(records, positions)
            yield Table(str(path), frame, number_format)
            if frame.empty:
                return


def _find_header(head: list[str], columns: Columns, path: Path) -> tuple[int, str, list[str]]:
    splits = [
        (row, delimiter, next(csv.reader([line.rstrip("\r\n")], delimiter=delimiter), []))
        for row, line in enumerate(head, 1)
        for delimiter in DELIMITERS
        if line.strip()
    ]
    splits = [(row, mark, [_unquoted(cell) for cell in cells]) for row, mark, cells in splits]
    if columns.headerless:  # only the first row counts, split into as many cells as can be
        splits = sorted(splits[: len(DELIMITERS)], key=lambda split: -len(split[2]))
    for split in splits:
        if columns.fit(split[2]):
            return split
    if not splits:
        raise InputError(f"{path}: the file is empty")
    row, _, closest = max(splits, key=lambda split: (columns.matches(split[2]), len(split[2])))
    raise columns.mismatch(closest, f"{path}, row {row}")


def _unquoted(cell: str) -> str:
    return cell.replace('"', "").replace("\ufeff", "")


def _records(
    reader: Iterator[list[str]], row: int, header: list[str], path: Path
) -> Iterator[tuple[int, list[str]]]:
    """Rows that are not blank, numbered as a spreadsheet shows them."""
    width = len(header)
    try:
        for cells in reader:
            row += 1
            if not (cells and cells[0].strip()) and not "".join(cells).strip(" \t\xa0\x1a"):
                continue
            if len(cells) != width:
                if "".join(cells[width:]).strip():
                    raise InputError(
                        f"{path}, row {row}: {len(cells)} cells, but the header has {width}; "
                        "a value that contains the separator needs quotes"
                    )
                cells += [""] * (width - len(cells))
            yield row, cells
    except csv.Error as error:
        raise InputError(f"{path}, row {row + 1}: broken quotes ({error})") from None


def _next_frame(
    records: Iterator[tuple[int, list[str]]], positions: dict[str, int]
) -> pd.DataFrame:
    rows: list[int] = []
    flat: list[str] = []
    wanted, size = list(positions.values()), 0
    for row, cells in islice(records, ROWS_PER_CHUNK):
        rows.append(row)
        for position in wanted:
            flat.append(cells[position])
            size += len(cells[position])
        if size > CHARACTERS_PER_CHUNK:
            break
    cells_by_name = {name: flat[place :: len(wanted)] for place, name in enumerate(positions)}
    return pd.DataFrame(cells_by_name, index=pd.Index(rows, dtype="int64"), dtype="string[pyarrow]")
