"""Write the commands' output: a folder of results, or a single table."""

import tempfile
from collections.abc import Collection, Iterable
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from gamine.errors import InputError, warn
from gamine.io.atomic import SCRATCH_FILES, remove_leftovers, replacing
from gamine.io.csv_text import csv_text
from gamine.io.records import Record, record_text
from gamine.io.table import ROWS_PER_CHUNK
from gamine.progress import stage

PLAN_TABLES = ("rewirings", "edges", "nodes", "segregation", "trade_off", "robustness", "transfer")
TABLES = (*PLAN_TABLES, "penalties", "frontier")
FORMATS = ("csv", "xlsx")
SUFFIXES = (".csv", ".parquet", ".xlsx")  # of a single table
SUMMARY, REPORT = "summary.json", "report.html"


def result_files(folder: Path, extension: str, tables: Iterable[str] = PLAN_TABLES) -> list[Path]:
    return [folder / SUMMARY, *(folder / f"{name}.{extension}" for name in tables)]


def require_writable(outputs: list[Path], inputs: Collection[Path]) -> None:
    """Check, before the work starts, that the outputs can be written and would replace no input.

    All outputs must be in one folder. Scratch files that a killed run left there are removed.
    """
    folder = outputs[0].parent
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing}: not a folder, so results cannot go to {folder}")
    try:
        with tempfile.TemporaryFile(dir=existing):
            remove_leftovers(folder.glob(SCRATCH_FILES))
    except OSError as error:
        raise InputError(
            f"{existing}: cannot be written to ({error.strerror}); choose another place"
        ) from None
    for path in inputs:
        if path.is_dir() and folder.resolve().is_relative_to(path.resolve()):
            raise InputError(f"{folder} is within the input {path}; choose another place")
    for output in outputs:
        if output.is_dir():
            raise InputError(f"{output}: a folder is in the way of this result")
        if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
            raise InputError(f"{output} is an input and would be overwritten; choose another place")


def require_only_results(outputs: list[Path]) -> None:
    """Refuse to replace a user's own file, such as their edges.csv, that this run does not read.

    The first output is the record that an earlier run would have left beside its tables.
    """
    record, *tables = outputs
    if not record.exists() and (theirs := [table for table in tables if table.exists()]):
        cause = "exists, is no earlier result, and would be overwritten"
        raise InputError(f"{theirs[0]} {cause}; choose another place")


def require_fits(extension: str, rows: int) -> None:
    if extension == "xlsx":
        from gamine.io.workbook import MOST_ROWS

        if rows > MOST_ROWS:
            raise InputError(f"{rows:,} rows do not fit in a workbook ({MOST_ROWS:,}); use CSV")


def warn_of_earlier_results(folder: Path, tables: Collection[str], extension: str) -> None:
    """Name the files in the folder that a run with these tables will not replace."""
    written = [f"{name}.{extension}" for name in tables]
    others = [f"{name}.{kind}" for name in TABLES for kind in FORMATS]
    others = [name for name in others if name not in written]
    if stale := [name for name in (*others, REPORT) if (folder / name).exists()]:
        warn(f"{folder} also holds {', '.join(stale)}, which this run did not write")


def write_results(
    folder: Path,
    tables: dict[str, pd.DataFrame],
    summary: Record,
    extension: str,
    record: str = SUMMARY,
) -> None:
    """No file is replaced until all are written."""
    packages = ("gamine", "numpy", "numba", "scipy", "pandas")
    versions = {name: version(name) for name in packages} | {"python": python_version()}
    with ExitStack() as staged:
        text = record_text(summary | {"format": extension, "versions": versions})
        staged.enter_context(replacing(folder / record)).write_text(text, encoding="utf-8")
        for name, table in tables.items():
            scratch = staged.enter_context(replacing(folder / f"{name}.{extension}"))
            starts = range(0, len(table) or 1, ROWS_PER_CHUNK)
            blocks = (table.iloc[first : first + ROWS_PER_CHUNK] for first in starts)
            write_blocks(scratch, blocks, f"{name}.{extension}")


def write_blocks(path: Path, blocks: Iterable[pd.DataFrame], name: str) -> int:
    """Write one table that comes in blocks, and return its length. The suffix gives the format."""
    count = 0
    with stage(f"Writing {name}", unit="row") as bar, ExitStack() as opened:
        if path.suffix == ".xlsx":
            from gamine.io.workbook import write_workbook

            require_fits("xlsx", len(table := pd.concat(blocks)))
            write_workbook(path, table)
            return len(table)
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
                writer.write(csv_text(block, header=header))
            count += len(block)
            bar.update(len(block))
    return count
