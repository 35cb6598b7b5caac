"""Read any table file: CSV or TSV, gzipped or not, Parquet, or an Excel workbook."""

import math
import zipfile
import zlib
from collections.abc import Collection, Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from gamine.errors import InputError
from gamine.io.delimited import read_delimited
from gamine.io.table import Columns, Table
from gamine.io.text import GZIP_MAGIC, count_lines

PARQUET_CELL_BYTES = 64_000_000  # per chunk


def read_table(
    path: Path, columns: Columns, numeric: Collection[str] = (), most_rows: float = math.inf
) -> Table:
    chunks = list(read_chunks(path, columns, numeric, most_rows=most_rows))
    frame = pd.concat([chunk.frame for chunk in chunks])
    return Table(chunks[0].origin, frame, chunks[0].number_format)


def read_chunks(
    path: Path,
    columns: Columns,
    numeric: Collection[str] = (),
    dates: Collection[str] = (),
    most_rows: float = math.inf,
) -> Iterator[Table]:
    """The wanted columns, in at least one piece of bounded size. The content decides the format.

    Cells are text, except that `numeric` columns keep the type that a Parquet file gives them.
    """
    if not path.is_file():
        raise InputError(f"{path}: {'not a regular file' if path.exists() else 'no such file'}")
    try:
        with path.open("rb") as file:
            magic = file.read(4)
        if magic == b"PAR1":
            _require_rows(path, pq.read_metadata(path).num_rows, most_rows)
            yield from _read_parquet(path, columns, numeric)
        elif magic == b"PK\x03\x04":
            from gamine.io.workbook import read_workbook  # slow to import

            _require_workbook(path)
            yield from read_workbook(path, columns, dates)
        elif magic == b"\xd0\xcf\x11\xe0":
            raise InputError(f"{path}: an old or encrypted Excel file; save it as .xlsx or CSV")
        else:
            if path.stat().st_size > most_rows or magic.startswith(GZIP_MAGIC):
                _require_rows(path, count_lines(path) - 1, most_rows)
            yield from read_delimited(path, columns)
    except (
        OSError,
        EOFError,
        SyntaxError,  # broken XML in a workbook
        UnicodeError,
        zlib.error,
        zipfile.BadZipFile,
        pa.ArrowException,
    ) as error:
        raise InputError(f"{path}: cannot be read ({error})") from None


def _require_rows(path: Path, rows: int, most: float) -> None:
    if rows > most:
        raise InputError(f"{path}: {rows:,} rows, above the limit of {most:,}")


def _require_workbook(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{path}: a zip archive but no .xlsx workbook; unpack or convert it")


def _read_parquet(path: Path, columns: Columns, numeric: Collection[str]) -> Iterator[Table]:
    with pq.ParquetFile(path, buffer_size=1 << 20, pre_buffer=False) as file:
        names, metadata = file.schema_arrow.names, file.metadata
        stored = {name: names[place] for name, place in columns.locate(names, str(path)).items()}
        if metadata.num_rows == 0:
            yield Table(str(path), pd.DataFrame(columns=list(stored)))
            return
        size = sum(metadata.row_group(n).total_byte_size for n in range(metadata.num_row_groups))
        rows = min(max(PARQUET_CELL_BYTES * metadata.num_rows // (size + 1), 1000), 2_000_000)
        first = 1
        for batch in file.iter_batches(rows, columns=list(stored.values()), use_threads=False):
            cells = {name: _cells(batch[key], name in numeric) for name, key in stored.items()}
            index = pd.RangeIndex(first, first + len(batch))
            yield Table(str(path), pd.DataFrame(cells).set_axis(index))
            first += len(batch)


def _cells(array: pa.Array, numeric: bool) -> pd.Series:
    if numeric:
        return array.to_pandas()
    return pd.Series(pd.arrays.ArrowStringArray(array.cast(pa.large_string())))
