"""Read any table: a file, a pipe, or a folder of parts. The content decides the format."""

import lzma
import math
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Hashable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import pandas as pd
import pyarrow as pa

from gamine.errors import InputError, muted
from gamine.io.arrow import read_feather, read_parquet
from gamine.io.columns import Columns
from gamine.io.delimited import read_delimited
from gamine.io.documents import read_gml, read_graphml, read_json
from gamine.io.folder import read_folder
from gamine.io.limits import LARGEST_DOCUMENT, LONGEST_ROW, require_lines, require_small
from gamine.io.numbers import NumberFormat, proven_marks
from gamine.io.source import Source
from gamine.io.table import Table
from gamine.io.text import encoding_of
from gamine.options.reading import ReadOptions

_INFERRED = ReadOptions()

# Formats that are recognised by their first bytes, only to tell the user what to do instead.
_REFUSED = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or CSV",
    rb"\x93NUMPY": "a NumPy array, which has no ids; save it as a table with them",
    rb"FEA1": "version 1 of Feather; save it as version 2, or as Parquet",
    rb"(?s)\s*(//[^\n]*\n|/\*.*?\*/)(\s*//[^\n]*\n)*\s*(\[\s*)?\{\s*\"": (
        "JSON that starts with a comment; remove the comment"
    ),
    rb"SQLite format 3\0": "a database; export the table, or pipe it in",
    rb"(?s:.{257})ustar": "a tar archive; unpack it, and pass the folder",
}
_ARROW = (b"ARROW1", b"\xff\xff\xff\xff")  # how its files and its streams start
_BROKEN = (OSError, EOFError, UnicodeError, SyntaxError)  # broken XML raises a SyntaxError
_BROKEN_PACKING = (zlib.error, lzma.LZMAError, zipfile.BadZipFile, pa.ArrowException)


def read_table(
    path: Path,
    columns: Columns,
    numeric: Collection[str] = (),
    most_rows: float = math.inf,
    options: ReadOptions = _INFERRED,
    dates: Collection[str] = (),
) -> Table:
    """Read a whole table into memory. The arguments are those of `read_chunks`."""
    chunks = list(read_chunks(path, columns, numeric, dates, most_rows, options))
    frames = [chunk.frame for chunk in chunks if len(chunk)] or [chunks[0].frame]
    # Only the last chunk knows all columns, since a later part or line of JSON may add one.
    frame, headings = pd.concat(frames), chunks[-1].headings
    lacking = [label for label in headings if columns.others and label not in frame]
    return replace(chunks[-1], frame=frame.assign(**dict.fromkeys(lacking)))


def read_chunks(
    path: Path,
    columns: Columns,
    numeric: Collection[str] = (),
    dates: Collection[str] = (),
    most_rows: float = math.inf,
    options: ReadOptions = _INFERRED,
) -> Iterator[Table]:
    """Yield the requested columns of a file or folder, in one or more chunks.

    Cells are text or lists of text, except that the `numeric` columns of a Parquet or Arrow file
    keep their type. In a workbook, the columns `dates` may hold date cells. A Parquet, Arrow or
    text file with more than `most_rows` rows is refused before it is parsed.
    """

    def read_source(source: Source, columns: Columns) -> Iterator[Table]:
        start = source.start()
        for magic, what in _REFUSED.items():
            if re.match(magic, start):
                raise InputError(f"{source.name}: {what}")
        if source.unpack and start.startswith((b"PAR1", *_ARROW, b"PK\x03\x04")):
            require_small(source)  # These need random access, so they are unpacked into memory.
        if start.startswith(b"PAR1"):
            return read_parquet(source, columns, numeric, most_rows)
        if start.startswith(_ARROW):
            return read_feather(source, columns, numeric, most_rows)
        if start.startswith(b"PK\x03\x04"):
            from gamine.io.workbook import read_workbook  # slow to import

            return read_workbook(source, columns, dates)
        if re.match(rb"(?s)(\xef\xbb\xbf)?\s*<(.*<)?graphml\b", start):
            return read_graphml(source, columns)
        return _read_text(source, columns, most_rows, options)

    def read_file(path: Path, columns: Columns) -> Iterator[Table]:
        try:
            source = Source.at(path)
            yield from _with_one_number_format(partial(read_source, source, columns))
        except RecursionError:
            cause = "its brackets are nested hundreds of levels deep, which no table needs"
            raise InputError(f"{path}: {cause}") from None
        except (*_BROKEN, *_BROKEN_PACKING) as error:
            raise InputError(f"{path}: cannot be read ({error})") from None

    return read_folder(path, columns, read_file) if path.is_dir() else read_file(path, columns)


def _with_one_number_format(read: Callable[[], Iterator[Table]]) -> Iterator[Table]:
    """Yield a file's chunks, in all of which a column has the same decimal mark.

    If the first cells of a column leave its mark open, as `1.250` does, the file is read once more.
    """

    @cache
    def marks_in_file() -> dict[Hashable, str]:
        with muted():
            return proven_marks(chunk.frame for chunk in read())

    shared = None
    for chunk in read():
        own = chunk.number_format
        shared = shared or NumberFormat(own.usual_mark, own.stated_mark, marks_in_file)
        yield replace(chunk, number_format=shared)


def _read_text(
    source: Source, columns: Columns, most_rows: float, options: ReadOptions
) -> Iterator[Table]:
    """Read a text file as JSON, GML or delimited text, according to how it starts."""
    # The signs of these formats are ASCII, so they show in any encoding once zero bytes are gone.
    start = source.start().replace(b"\0", b"").decode("ascii", "ignore")
    is_json = re.match(r'(#.*\n)*\s*(\[\s*)?\{\s*"', start)
    is_gml = re.match(r"((#|Creator|Version)\b.*\n)*\s*graph\s*\[", start)
    require_lines(source, most_rows, LARGEST_DOCUMENT if is_json or is_gml else LONGEST_ROW)
    encoding = encoding_of(source, options.encoding)
    if is_json or is_gml:
        return (read_json if is_json else read_gml)(source, encoding, columns)
    return read_delimited(source, encoding, columns, options)
