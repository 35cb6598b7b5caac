"""Read CSV and its relatives: from the rows of cells to the rows of data."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gamine.arrays import Mask
from gamine.errors import InputError, note
from gamine.io.cells import BLANKS, BrokenQuotes, Rows, parse, whole_rows
from gamine.io.columns import Columns, headings_of
from gamine.io.comments import Comments
from gamine.io.dialect import Dialect, declares_undirected, find_dialect, read_head
from gamine.io.limits import LONGEST_ROW, MEGABYTE, MOST_COLUMNS, require_rows
from gamine.io.numbers import NumberFormat
from gamine.io.source import Source
from gamine.io.table import Table, shown
from gamine.io.text import open_text
from gamine.options.reading import ReadOptions


class UnevenRows(InputError):
    """In a file without a header, a row is not as long as the first."""


def read_delimited(
    source: Source, encoding: str, columns: Columns, options: ReadOptions
) -> Iterator[Table]:
    """Yield the requested columns of a text table in chunks. The last chunk is always empty.

    Blank rows and comments are left out. Rows are numbered as a spreadsheet shows them.
    """
    origin = source.name
    with open_text(source, encoding) as file:
        head = read_head(file)
    dialect = find_dialect(head, columns, origin, options.delimiter)
    require_rows(origin, len(dialect.header), MOST_COLUMNS, "columns or more")
    dialect = _with_sound_quotes(source, encoding, dialect)
    positions = columns.locate(dialect.header, origin)
    needed = 1 + max((positions.get(name, 0) for name in columns.required), default=0)
    comments, first_row = Comments(dialect, needed), dialect.rows_above + 1
    number_format = NumberFormat("," if dialect.delimiter == ";" else ".", options.decimal)
    headings = headings_of(dialect.header, positions)
    undirected = "source" in columns.required and declares_undirected(head, origin)
    try:
        for text in chain(_chunks(source, encoding, dialect), [""]):
            rows = parse(text, dialect.syntax, dialect.width)
            if '"' in text:
                _refuse_swallowed_rows(rows.cells, dialect, origin, first_row)
            is_data = comments.data_among(rows, _is_filled(rows.cells), first_row)
            _require_lengths(rows, is_data, dialect, origin, first_row)
            cells = {
                label: pd.arrays.ArrowStringArray(rows.cells[place + dialect.row_names])
                for label, place in positions.items()
            }
            frame = pd.DataFrame(cells, pd.RangeIndex(first_row, first_row + len(is_data)))
            frame = frame if is_data.all() else frame[is_data]
            first_row += len(is_data)
            yield Table(origin, frame, number_format, headings, undirected=undirected)
    except BrokenQuotes:
        raise InputError(
            f'{origin}, row {first_row}: broken quotes. A quote (") opens a cell, but no quote '
            f"ends it before a separator, within the limit of {LONGEST_ROW // MEGABYTE} MB"
        ) from None
    comments.doubt(origin)


def _chunks(source: Source, encoding: str, dialect: Dialect) -> Iterator[str]:
    """Yield the text below the header, in chunks of whole rows."""
    with open_text(source, encoding) as file:
        for _ in islice(file, dialect.rows_above):
            pass
        yield from whole_rows(file, dialect.syntax)


def _with_sound_quotes(source: Source, encoding: str, dialect: Dialect) -> Dialect:
    """Return the dialect with a quoting rule under which the whole file parses, if there is one.

    The rule of CSV comes first. Spark's backslash escapes and plain TSV, in which quotes are text,
    are tried only where that rule fails.
    """

    def sound(quote: str) -> bool:
        with suppress(BrokenQuotes):
            return all(True for _ in _chunks(source, encoding, replace(dialect, quote=quote)))
        return False

    fallbacks = {}
    if source.contains(b"\\"):
        fallbacks['\\"'] = '\\" is a quote within a cell, as Spark writes it'
    if dialect.delimiter == "\t" and source.contains(b'"'):
        fallbacks[""] = "its quotes do not enclose cells, so they are read as text"
    for quote in filter(sound, fallbacks if fallbacks and not sound(dialect.quote) else ()):
        note(source.name, fallbacks[quote])
        return replace(dialect, quote=quote)
    return dialect


def _is_filled(cells: pa.Table) -> Mask:
    """Mark the rows that have a cell which is not blank."""
    is_filled = np.zeros(len(cells), bool)
    for column in cells.itercolumns():
        is_filled |= np.asarray(pc.binary_length(pc.utf8_ltrim(column, BLANKS))) > 0
        if is_filled.all():
            break
    return is_filled


def _refuse_swallowed_rows(cells: pa.Table, dialect: Dialect, origin: str, first_row: int) -> None:
    """Refuse a row of several lines that look like rows, which a stray quote has swallowed.

    A line with a space after its first separator is taken for prose, which may span lines.
    """
    breaks = [pc.match_substring_regex(column, r"[\r\n]") for column in cells.columns]
    positions = np.flatnonzero(np.any(breaks, axis=0))
    for position, row in zip(positions, cells.take(positions).to_pylist(), strict=True):
        lines = filter(None, dialect.delimiter.join(row.values()).splitlines())
        is_full = [
            len(pieces) >= len(dialect.header) > 1 and not pieces[1].startswith(" ")
            for pieces in (line.split(dialect.delimiter) for line in lines)
        ]
        if sum(is_full) > len(is_full) / 2 and any(is_full[1:]):
            raise InputError(
                f'{origin}, row {first_row + position}: a quote (") opens here and swallows the '
                f"next {len(is_full) - 1} row(s); remove it, or put its whole cell in quotes"
            )


def _require_lengths(
    rows: Rows, is_data: Mask, dialect: Dialect, origin: str, first_row: int
) -> None:
    """Refuse a row of data that is too long, or too short.

    Spreadsheets drop empty cells at the end of a row, so a short row is usually accepted. With row
    names, or in an edge list, its cells may have shifted into the wrong columns.
    """
    width, may_be_short = dialect.width, not (dialect.row_names or dialect.is_edge_list)
    is_wrong = is_data & (rows.lengths > width if may_be_short else rows.lengths != width)
    if not is_wrong.any():
        return
    length = rows.lengths[position := int(is_wrong.argmax())]
    cells = (column[position].as_py() for column in rows.cells.columns[:length])
    text = rows.too_long.get(position) or dialect.delimiter.join(cells)
    message = (
        f"{origin}, row {first_row + position}: {length} cells, but the "
        f"{'header' if dialect.named else 'first row'} has {width}, in {shown(text)}; "
        "each row needs the same cells"
    )
    if not dialect.named:
        raise UnevenRows(f"{message}, so remove a first row that is no data")
    if length > width:
        message += ", and a value that contains the separator needs quotes"
    raise InputError(message)
