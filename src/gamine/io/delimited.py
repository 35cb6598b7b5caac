"""Read CSV and its relatives."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import IO

import pandas as pd

from gamine.doubts import doubt
from gamine.errors import InputError, note
from gamine.io.columns import Columns, headings_of
from gamine.io.dialect import (
    COMMENT_MARKS,
    HEADER_WITHIN,
    SPACES,
    Dialect,
    declares_undirected,
    find_dialect,
    single_spaced,
    starts_comment,
)
from gamine.io.numbers import NumberFormat
from gamine.io.source import Source
from gamine.io.table import ROWS_PER_CHUNK, Table, shown
from gamine.io.text import open_text
from gamine.options.reading import ReadOptions

LONGEST_CELL = 2**28  # an article's text is one cell
CHARACTERS_PER_CHUNK = 50_000_000
ROWS_PER_BLOCK = 100  # Rows become columns faster in blocks than one by one.

NumberedRows = Iterator[tuple[int, list[str]]]


class UnevenRows(InputError):
    """In a file without a header, a row is not as long as the first."""


def read_delimited(
    source: Source, encoding: str, columns: Columns, options: ReadOptions
) -> Iterator[Table]:
    """Yield the requested columns of a text table in chunks. The last chunk is always empty."""
    csv.field_size_limit(LONGEST_CELL)
    with open_text(source, encoding) as file:
        head = _head(file)
        dialect = find_dialect(head, columns, source.name, options.delimiter)
        dialect = _with_sound_quotes(source, encoding, dialect)
        positions = columns.locate(dialect.header, source.name)
        lines = chain(head[dialect.rows_above :], file)
        needed = 1 + max((positions.get(name, 0) for name in columns.required), default=0)
        records = _records(lines, dialect, needed, source.name)
        number_format = NumberFormat("," if dialect.delimiter == ";" else ".", options.decimal)
        headings = headings_of(dialect.header, positions)
        undirected = "source" in columns.required and declares_undirected(head, source.name)
        while True:
            frame = _next_frame(records, positions)
            yield Table(source.name, frame, number_format, headings, undirected=undirected)
            if frame.empty:
                return


def _head(file: IO[str]) -> list[str]:
    """Read the first lines of the file, among which the header must be."""
    head, rows = [], 0
    for line in islice(file, 100 * HEADER_WITHIN):
        head.append(line)
        if (rows := rows + (not starts_comment(line))) == HEADER_WITHIN:
            break
    return head


def _cells(lines: Iterable[str], dialect: Dialect) -> Iterator[list[str]]:
    """Return a CSV reader that splits the lines into cells by the rules of the dialect."""
    # A space after a separator is padding if the header has one after each. Otherwise it is data.
    padded = len(dialect.header) > 1 and all(cell.startswith(" ") for cell in dialect.header[1:])
    lines = map(single_spaced, lines) if dialect.delimiter == SPACES else lines
    if dialect.quote == '\\"':
        lines = (line.replace('\\"', '""') for line in lines)
    return csv.reader(
        lines,
        delimiter=dialect.delimiter,
        quoting=csv.QUOTE_MINIMAL if dialect.quote else csv.QUOTE_NONE,
        skipinitialspace=padded,
        strict=True,
    )


def _with_sound_quotes(source: Source, encoding: str, dialect: Dialect) -> Dialect:
    """Return the dialect with a quoting rule under which the whole file parses, if there is one.

    The rule of CSV comes first. Spark's backslash escapes and plain TSV, in which quotes are text,
    are tried only where that rule fails.
    """

    def sound(quote: str) -> bool:
        with open_text(source, encoding) as file, suppress(csv.Error):
            lines = islice(file, dialect.rows_above, None)
            return all(True for _ in _cells(lines, replace(dialect, quote=quote)))
        return False

    fallbacks = {}
    if source.contains(b'\\"'):
        fallbacks['\\"'] = '\\" is a quote within a cell, as Spark writes it'
    if dialect.delimiter == "\t" and source.contains(b'"'):
        fallbacks[""] = "its quotes do not enclose cells, so they are read as text"
    for quote in filter(sound, fallbacks if fallbacks and not sound(dialect.quote) else ()):
        note(source.name, fallbacks[quote])
        return replace(dialect, quote=quote)
    return dialect


def _records(lines: Iterable[str], dialect: Dialect, needed: int, origin: str) -> NumberedRows:
    """Yield the rows that are neither blank nor comments, numbered as a spreadsheet shows them.

    A row that starts like a comment could be data if it has at least `needed` cells.
    """
    row, width, has_data = dialect.rows_above, len(dialect.header), False
    doubtful: set[tuple[int, str]] = set()  # rows' numbers, with their first cells
    above_the_data: dict[str, tuple[int, str]] = {}  # such rows, by each of their cells
    marks = ("#",) if dialect.named else COMMENT_MARKS
    reader = _cells(lines, dialect)
    line = 0
    try:
        for cells in reader:
            row, line, previous = row + 1, reader.line_num, line  # type: ignore[attr-defined]
            if not (cells and cells[0].strip()) and not "".join(cells).strip(" \t\xa0\x1a"):
                continue
            if line > previous + 1 and _is_several_rows(cells, dialect):
                raise InputError(
                    f'{origin}, row {row}: a quote (") opens here and swallows the next '
                    f"{line - previous - 1} row(s); remove it, or put its whole cell in quotes"
                )
            if cells[0].startswith(marks) and starts_comment(cells[0]):
                could_be_data = len(cells) >= needed and not "".join(cells[width:]).strip()
                spaced = not cells[0][1:2].strip(" #%")
                # An edge list skips such a row and other files keep it. That may be wrong, since
                # `#tag` may be an id, and `# note` may be a comment.
                if could_be_data and spaced != dialect.is_edge_list:
                    if has_data or not dialect.is_edge_list:
                        doubtful.add((row, cells[0]))
                    else:
                        above_the_data |= dict.fromkeys(filter(None, cells), (row, cells[0]))
                if dialect.is_edge_list or not could_be_data:
                    continue
            has_data = True
            # A row above the data is likely to be a header, unless one of its cells recurs below.
            for cell in above_the_data.keys() & cells if above_the_data else ():
                doubtful.add(above_the_data.pop(cell))
            if len(cells) != width + dialect.row_names:
                cells = _fitted(cells, dialect, f"{origin}, row {row}")
            yield row, cells[1:] if dialect.row_names else cells
    except csv.Error as error:
        raise InputError(f"{origin}, row {row + 1}: broken quotes ({error})") from None
    if doubtful:
        _doubt_comments(origin, doubtful, dialect)


def _doubt_comments(origin: str, first_cells: set[tuple[int, str]], dialect: Dialect) -> None:
    """Doubt the rows, given by number and first cell, that could be comments or data."""
    row, cell = min(first_cells)
    if dialect.is_edge_list:
        reading = "comments. If they are data, give the file a header, and commas between its cells"
    else:
        reading = "data. If they are comments, remove them"
    doubt(
        "ids",
        f"{origin}, row {row}: {len(first_cells):,} row(s) start like a comment, here with "
        f"{shown(cell)}, but have the cells of a row. They count as {reading}",
    )


def _fitted(cells: list[str], dialect: Dialect, where: str) -> list[str]:
    """Return a row of the wrong length padded to the header's width, or refuse the row.

    Spreadsheets drop and add empty cells at the end of a row, so such a difference is accepted.
    With row names, or in a short row of an edge list, cells may have shifted into the wrong
    columns, so the row is refused.
    """
    width = len(dialect.header) + dialect.row_names
    if (
        dialect.row_names
        or (dialect.is_edge_list and len(cells) < width)
        or "".join(cells[width:]).strip()
    ):
        first = "header" if dialect.named else "first row"
        message = f"{where}: {len(cells)} cells, but the {first} has {width}"
        message += f", in {shown(dialect.delimiter.join(cells))}; each row needs the same cells"
        if len(cells) > width and dialect.named:
            message += ", and a value that contains the separator needs quotes"
        elif not dialect.named:
            raise UnevenRows(f"{message}, so remove a first row that is no data")
        raise InputError(message)
    return cells + [""] * (width - len(cells))


def _is_several_rows(cells: list[str], dialect: Dialect) -> bool:
    """Whether a record of several lines looks like rows that a stray quote has swallowed.

    A line with a space after its first separator is taken for prose, which may span lines.
    """
    lines = filter(None, dialect.delimiter.join(cells).splitlines())
    rows = [line.split(dialect.delimiter) for line in lines]
    is_full_row = [
        len(row) >= len(dialect.header) > 1 and not row[1].startswith(" ") for row in rows
    ]
    return len(is_full_row) > 1 and sum(is_full_row) > len(is_full_row) / 2 and any(is_full_row[1:])


def _next_frame(records: NumberedRows, positions: dict[str, int]) -> pd.DataFrame:
    """Read the next chunk of rows into a frame of text, which is empty at the end of the file."""
    rows: list[int] = []
    cells_by_name: dict[str, list[str]] = {name: [] for name in positions}
    chunk, size = islice(records, ROWS_PER_CHUNK), 0
    while size <= CHARACTERS_PER_CHUNK and (block := list(islice(chunk, ROWS_PER_BLOCK))):
        numbers, cells = zip(*block, strict=True)
        rows += numbers
        columns = list(zip(*cells, strict=False))  # A row may end in spare empty cells.
        for name, position in positions.items():
            cells_by_name[name] += columns[position]
            size += sum(map(len, columns[position]))
    return pd.DataFrame(cells_by_name, index=pd.Index(rows, dtype="int64"), dtype="string[pyarrow]")
