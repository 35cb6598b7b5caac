"""Read any table: a file, a pipe, or a folder of parts. The content decides the format."""

import lzma
import math
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyarrow as pa

from gamine.errors import InputError
from gamine.io.arrow import read_feather, read_parquet
from gamine.io.columns import Columns
from gamine.io.delimited import read_delimited
from gamine.io.documents import read_graphml, read_json
from gamine.io.source import Source, parts_of
from gamine.io.table import Table, require_rows
from gamine.io.text import encoding_of

# Formats that are recognised by their first bytes, only to tell the user what to do instead.
_REFUSED = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or CSV",
    rb"\x93NUMPY": "a NumPy array, which has no ids; save it as a table with them",
    rb"SQLite format 3\0": "a database; export the table, or pipe it in",
    rb"(?s:.{257})ustar": "a tar archive; unpack it, and pass the folder",
}
_BROKEN = (OSError, EOFError, UnicodeError, SyntaxError)  # broken XML raises a SyntaxError
_BROKEN_PACKING = (zlib.error, lzma.LZMAError, zipfile.BadZipFile, pa.ArrowException)


def read_table(
    path: Path, columns: Columns, numeric: Collection[str] = (), most_rows: float = math.inf
) -> Table:
    chunks = list(read_chunks(path, columns, numeric, most_rows=most_rows))
    frames = [chunk.frame for chunk in chunks if len(chunk)] or [chunks[0].frame]
    # The last chunk has all headings: a later line of JSON may have a field that earlier ones lack.
    return replace(chunks[0], frame=pd.concat(frames), headings=chunks[-1].headings)


def read_chunks(
    path: Path,
    columns: Columns,
    numeric: Collection[str] = (),
    dates: Collection[str] = (),
    most_rows: float = math.inf,
) -> Iterator[Table]:
    """The wanted columns, in one or more chunks of bounded size.

    Cells are text or lists of text, except that `numeric` ones keep the type that Arrow gives them.
    """
    if not path.is_dir():
        yield from _read_file(path, columns, numeric, dates, most_rows)
        return
    first: tuple[Path, Table] | None = None
    for part in parts_of(path):
        for chunk in _read_file(part, columns, numeric, dates, most_rows):
            first = first or (part, chunk)
            if chunk.headings != first[1].headings:
                raise InputError(f"{part}: its columns are not those of {first[0]}")
            rows = pd.MultiIndex.from_product([[str(part.relative_to(path))], chunk.frame.index])
            yield replace(chunk, origin=str(path), frame=chunk.frame.set_axis(rows))


def _read_file(
    path: Path, columns: Columns, numeric: Collection[str], dates: Collection[str], most_rows: float
) -> Iterator[Table]:
    try:
        source = Source.at(path)
        start = source.start()
        for magic, what in _REFUSED.items():
            if re.match(magic, start):
                raise InputError(f"{source.name}: {what}")
        if start.startswith(b"PAR1"):
            yield from read_parquet(source, columns, numeric, most_rows)
        elif start.startswith((b"ARROW1", b"\xff\xff\xff\xff")):
            yield from read_feather(source, columns, numeric)
        elif start.startswith(b"PK\x03\x04"):
            from gamine.io.workbook import read_workbook  # slow to import

            yield from read_workbook(source, columns, dates)
        elif re.match(rb"(?s)(\xef\xbb\xbf)?\s*<(.*<)?graphml\b", start):
            yield from read_graphml(source, columns)
        else:
            yield from _read_text(source, columns, most_rows)
    except (*_BROKEN, *_BROKEN_PACKING) as error:
        raise InputError(f"{path}: cannot be read ({error})") from None


def _read_text(source: Source, columns: Columns, most_rows: float) -> Iterator[Table]:
    if most_rows < math.inf:
        lines = sum(piece.count(b"\n") for piece in source.pieces())
        require_rows(source.name, lines - 1, most_rows)
    encoding = encoding_of(source)
    is_json = re.match(r'(#.*\n)*\s*(\[\s*)?\{\s*"', source.start().decode(encoding, "ignore"))
    return (read_json if is_json else read_delimited)(source, encoding, columns)
