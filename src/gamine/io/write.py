"""Write a table as CSV, Parquet or a workbook, block by block."""

from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from gamine.errors import InputError
from gamine.io.csv_text import csv_text
from gamine.progress import stage

SUFFIXES = (".csv", ".parquet", ".xlsx")
ROWS_PER_BLOCK = 100_000  # The text of larger blocks would need fresh memory each time.

Rows: TypeAlias = pd.DataFrame | Iterable[pd.DataFrame]  # a table, whole or in blocks


def require_fits(extension: str, rows: int) -> None:
    """Refuse a table that has too many rows for the format. Only a workbook has a limit."""
    if extension == "xlsx":
        from gamine.io.workbook import MOST_ROWS

        if rows > MOST_ROWS:
            raise InputError(f"{rows:,} rows do not fit in a workbook ({MOST_ROWS:,}); use CSV")


def write_table(path: Path, table: Rows, name: str) -> None:
    """Write the table of the file `name` to `path`, in the format that its suffix names."""
    blocks: Iterable[pd.DataFrame]
    if isinstance(table, pd.DataFrame):
        starts = range(0, len(table) or 1, ROWS_PER_BLOCK)
        blocks = (table.iloc[first : first + ROWS_PER_BLOCK] for first in starts)
    else:
        blocks = table
    with stage(f"Writing {name}", unit="row") as bar, ExitStack() as opened:
        if path.suffix == ".xlsx":
            from gamine.io.workbook import write_workbook

            require_fits("xlsx", len(whole := pd.concat(blocks)))
            write_workbook(path, whole)
            return
        # The edges keep the user's headings, so their ids are known only by their place.
        ids = (0, 1) if name == "edges.csv" else None
        writer: Any = None
        for block in blocks:
            if path.suffix == ".parquet":
                rows = pa.Table.from_pandas(block, preserve_index=False)
                writer = writer or opened.enter_context(pq.ParquetWriter(path, rows.schema))
                writer.write_table(rows)
            else:
                header = writer is None
                writer = writer or opened.enter_context(
                    path.open("w", encoding="utf-8", newline="")
                )
                writer.write(csv_text(block, ids, header=header))
            bar.update(len(block))
