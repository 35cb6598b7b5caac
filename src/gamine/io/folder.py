"""Read a folder of parts as one table. Each part may have its own format and column order."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyarrow as pa
from natsort import natsorted

from gamine.errors import InputError, examples
from gamine.io.columns import OTHER, Columns, header_key
from gamine.io.numbers import PartFormats
from gamine.io.source import BOOKKEEPING
from gamine.io.table import Table

# These table formats keep deleted rows in their files, and only a log says which rows they are.
# Each format is recognised by the path of its log.
_VERSIONED = {"_delta_log": "Delta Lake", ".hoodie": "Hudi", "metadata/*.metadata.json": "Iceberg"}


def read_folder(
    folder: Path, columns: Columns, read: Callable[[Path, Columns], Iterator[Table]]
) -> Iterator[Table]:
    """Yield the chunks of all parts, indexed by part and row. `read` reads one part.

    A subfolder named `key=value` adds a column. A column that was not asked for gets the same label
    in every part, wherever it stands there.
    """
    formats, headings = PartFormats(), dict[str, object]()
    labels: dict[str, str] = {}  # of the columns that were not asked for, by column name
    for part in _parts(folder):
        keys = _partition_keys(part)
        in_path = columns.among(list(keys))
        for chunk in read(folder / part, columns.not_requiring(in_path)):
            frame, part_headings = chunk.frame, dict(chunk.headings)
            for number, (key, value) in enumerate(keys.items()):
                label = next(
                    (name for name in in_path if in_path[name] == key), f"{OTHER}/{number}"
                )
                if label not in part_headings and header_key(key) not in map(
                    header_key, part_headings.values()
                ):
                    frame, part_headings[label] = frame.assign(**{label: value}), key
            renamed = {label: label for label in part_headings}
            for label in (label for label in part_headings if label.startswith(OTHER)):
                key = header_key(part_headings[label]) or label
                is_free = label not in labels.values()
                renamed[label] = labels.setdefault(key, label if is_free else f"{OTHER}{key!r}")
            headings = {renamed[label]: part_headings[label] for label in part_headings} | headings
            formats.by_part[str(part)] = chunk.number_format
            rows = pd.MultiIndex.from_product([[str(part)], frame.index])
            frame = frame.rename(columns=renamed).set_axis(rows)
            yield replace(
                chunk, origin=str(folder), frame=frame, number_format=formats, headings=headings
            )


def _parts(folder: Path) -> list[Path]:
    """The paths of the data within the folder, sorted so that `part-2` comes before `part-10`."""
    for log, name in _VERSIONED.items():
        if any(folder.rglob(log)):
            raise InputError(
                f"{folder}: the files of a {name} table still hold deleted rows. Export its "
                "current version to Parquet or CSV, with Spark or DuckDB for example, and pass that"
            )
    files = [path for path in folder.rglob("*") if path.is_file() and path.stat().st_size]
    names = [path.relative_to(folder).as_posix() for path in files]
    names = [name for name in names if not BOOKKEEPING.search(name)]
    # A name may start with `_` by chance, as video ids do. Then it ends like the other parts.
    data_suffixes = {Path(name).suffix for name in names if not re.search(r"(^|/)[._]", name)}
    odd = {name for name in names if re.search(r"(^|/)\.", name)}
    odd |= {name for name in names if data_suffixes and Path(name).suffix not in data_suffixes}
    if odd:
        raise InputError(
            f"{folder}: {len(odd):,} file(s) are hidden, or are named unlike the other parts: "
            f"{examples(sorted(odd))}. Move them out, or rename those that hold rows"
        )
    if not names:
        raise InputError(f"{folder}: the folder holds no data")
    return list(map(Path, natsorted(names)))


def _partition_keys(part: Path) -> dict[str, str | None]:
    """The columns in a path such as `source=a/day=3/part-0.parquet`. Values stay text."""
    if not (keys := re.findall(r"([^/=]+)=[^/]*/", part.as_posix())):
        return {}
    from pyarrow import dataset  # slow to import

    partitioning = dataset.HivePartitioning(pa.schema(dict.fromkeys(keys, pa.string())))
    values = dataset.get_partition_keys(partitioning.parse(part.as_posix()))
    return {key: values.get(key) for key in keys}
