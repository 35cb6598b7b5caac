"""Read Parquet and Arrow (Feather) files."""

from collections.abc import Collection, Iterable, Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from gamine.errors import InputError
from gamine.io.columns import OTHER, Columns, headings_of
from gamine.io.limits import require_rows
from gamine.io.source import Source
from gamine.io.table import Table

CELL_BYTES = 64_000_000  # per chunk


def read_parquet(
    source: Source, columns: Columns, numeric: Collection[str], most_rows: float
) -> Iterator[Table]:
    """Yield the requested columns of a Parquet file, in chunks of about `CELL_BYTES`."""
    # Arrow reads only the last footer, so joined files could lose rows without any error.
    if source.contains(b"\0PAR1PAR1"):
        raise InputError(
            f"{source.name}: several Parquet files joined end to end; pass a folder that holds them"
        )
    with source.open_seekable() as raw:
        file = pq.ParquetFile(raw, buffer_size=1 << 20, pre_buffer=False)
        metadata, schema = file.metadata, file.schema_arrow
        require_rows(source.name, metadata.num_rows, most_rows)
        layout = _Layout(source.name, schema, columns, numeric)
        size = sum(metadata.row_group(n).total_byte_size for n in range(metadata.num_row_groups))
        rows = min(max(CELL_BYTES * metadata.num_rows // (size + 1), 1000), 2_000_000)
        stored = None if columns.others else [n for n in schema.names if n in layout.names.values()]
        yield from layout.tables(file.iter_batches(rows, columns=stored, use_threads=False))


def read_feather(
    source: Source, columns: Columns, numeric: Collection[str], most_rows: float
) -> Iterator[Table]:
    """Read a whole Arrow file or stream into memory, and return its columns in chunks."""
    with source.open_seekable() as raw:
        if source.start().startswith(b"ARROW1"):
            from pyarrow.dataset import IpcFileFormat  # slow to import

            # This counts the rows from the file's metadata alone.
            rows = IpcFileFormat().make_fragment(pa.PythonFile(raw, "r")).count_rows()
            require_rows(source.name, rows, most_rows)
            table = pa.ipc.open_file(raw).read_all()
        else:
            stream, read, rows = pa.ipc.open_stream(raw), [], 0
            for batch in stream:
                require_rows(source.name, rows := rows + len(batch), most_rows)
                read.append(batch)
            table = pa.Table.from_batches(read, stream.schema)
    batches = table.combine_chunks().to_batches(2_000_000)
    return _Layout(source.name, table.schema, columns, numeric).tables(batches)


class _Layout:
    """Finds the requested columns in a schema, and turns record batches into tables of them."""

    def __init__(
        self, origin: str, schema: pa.Schema, columns: Columns, numeric: Collection[str]
    ) -> None:
        self._origin, self._numeric = origin, numeric
        # pandas keeps an index of consecutive numbers in the metadata alone.
        indexes = (schema.pandas_metadata or {}).get("index_columns", [])
        ranges = [index for index in indexes if isinstance(index, dict) and index["name"]]
        self._ranges = {
            index["name"]: index for index in ranges if index["name"] not in schema.names
        }
        header = [*schema.names, *self._ranges]
        positions = columns.locate(header, origin)
        self.names = {label: header[place] for label, place in positions.items()}
        self._headings = headings_of(header, positions)

    def tables(self, batches: Iterable[pa.RecordBatch]) -> Iterator[Table]:
        first = 1
        for batch in filter(len, batches):
            rows = pd.RangeIndex(first, first + len(batch))
            cells = {label: self._cells(batch, label, rows) for label in self.names}
            yield Table(self._origin, pd.DataFrame(cells).set_axis(rows), headings=self._headings)
            first = rows.stop
        if first == 1:  # even a file without rows must give one table
            yield Table(self._origin, pd.DataFrame(columns=[*self.names]), headings=self._headings)

    def _cells(self, batch: pa.RecordBatch, label: str, rows: pd.RangeIndex) -> pd.Series:
        """Return one column of a batch: as text, unless it is numeric or was not asked for."""
        if index := self._ranges.get(name := self.names[label]):
            array = pa.array(index["start"] + index["step"] * (rows.to_numpy() - 1))
        else:
            array = batch.column(batch.schema.names.index(name))
        if array.type == pa.uuid():
            array = pa.array([cell and str(cell) for cell in array.to_pylist()], pa.string())
        if label in self._numeric:
            return array.to_pandas()
        if label.startswith(OTHER):
            return array.to_pandas(integer_object_nulls=True)
        texts = self._as_text(array, label, rows)
        is_nested = pa.types.is_nested(texts.type)
        return texts.to_pandas() if is_nested else pd.Series(pd.arrays.ArrowStringArray(texts))

    def _as_text(self, array: pa.Array, label: str, rows: pd.Index) -> pa.Array:
        """Cast values to text, also within lists and records.

        The float 7.0 becomes "7", so that the id matches the 7 of another table.
        """
        if pa.types.is_map(array.type):  # Arrow's functions for lists abort the process on a map.
            pair = pa.struct({"key": array.type.key_type, "value": array.type.item_type})
            array = array.cast(pa.list_(pair))
        if hasattr(array, "value_lengths"):
            item_rows = rows[array.value_parent_indices().to_numpy()]
            ends = np.cumsum(array.value_lengths().fill_null(0), dtype=np.int64)
            items = self._as_text(array.flatten(), label, item_rows)
            return pa.LargeListArray.from_arrays(np.append(0, ends), items)
        if pa.types.is_struct(array.type):
            fields = [self._as_text(field, label, rows) for field in array.flatten()]
            return pa.StructArray.from_arrays(fields, array.type.names)
        if pa.types.is_decimal(array.type):
            # Arrow keeps every decimal place, and gives 0 an exponent, as in 0E-10.
            texts = pc.replace_substring_regex(array.cast(pa.large_string()), "^0E.*", "0")
            return pc.replace_substring_regex(texts, r"\.0+$|(\.\d*[1-9])0+$", r"\1")
        if not pa.types.is_floating(array.type):
            return array.cast(pa.large_string())
        numbers = pd.Series(array.to_numpy(zero_copy_only=False), rows)
        Table(self._origin, numbers.to_frame(label)).require_exact(label)
        whole = (numbers % 1 == 0).to_numpy()
        digits = pa.array(numbers.where(whole, 0).to_numpy(np.int64)).cast(pa.large_string())
        texts = pa.array(numbers, from_pandas=True).cast(pa.large_string())
        return pc.if_else(whole, digits, texts)
