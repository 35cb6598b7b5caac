"""Store and load measures (result tables), and name the datasets behind them.

Each row of a measure names its dataset, and says whether that dataset is simulated.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gamine.arrays import Floats
from gamine.io.atomic import replacing
from gamine.io.records import FORMAT_VERSION, require_version
from gamine.replication.degrees import as_degree
from gamine.replication.stored import read_stored

QUANTILES = np.linspace(0, 1, 1001)

# Values by column name: a row of a table, or the columns that a group of rows shares.
Keys = dict[str, Any]


def quantiles(values: ArrayLike, method: Literal["linear", "nearest"] = "nearest") -> Floats:
    """Summarise a distribution by 1,001 evenly spaced quantiles, from minimum to maximum.

    By default, each is one of the values. Interpolation would put points into a gap between them,
    so it is only for measures whose median a claim judges.
    """
    return np.quantile(np.asarray(values, dtype=float), QUANTILES, method=method)


def save_table(parts: Iterable[pd.DataFrame], output: Path) -> None:
    """Concatenate the data frames, and write them as one Parquet file with a format version."""
    table = pd.concat(parts, ignore_index=True)
    if "d" in table and table.d.dtype == object:  # Parquet cannot mix numbers with "all".
        table["d"] = table.d.astype(str)
    table.attrs = {"format_version": FORMAT_VERSION}
    with replacing(output) as scratch:
        table.to_parquet(scratch, index=False)


def load_table(path: Path) -> pd.DataFrame:
    """Read a table that `save_table` wrote, and check its format version."""
    return read_stored(_read_table, path)


def _read_table(path: Path) -> pd.DataFrame:
    table = pd.read_parquet(path)
    require_version(table.attrs.get("format_version"), path)
    table.attrs = {}  # pandas would copy the attributes in every operation on the table.
    if "d" in table and table.d.dtype.kind == "O":
        table["d"] = table.d.astype(object).map(as_degree).astype(object)
    return table


def data_names(tables: Iterable[pd.DataFrame], notes: Mapping[str, str]) -> str:
    """List the tables' datasets for a caption, as in "a (simulated); b, c"."""
    rows = pd.concat([table[["dataset", "simulated"]] for table in tables]).drop_duplicates()
    groups = []
    for simulated, names in rows.groupby("simulated", sort=False).dataset:
        mark = f" (these {len(names)} are simulated)" if len(names) > 1 else " (simulated)"
        listed = ", ".join(with_remarks(name, False, notes) for name in names)
        groups.append(listed + (mark if simulated else ""))
    return "; ".join(groups)


def with_remarks(dataset: str, simulated: bool, notes: Mapping[str, str]) -> str:
    """Return a dataset's name, with "simulated" and its note in brackets where they apply."""
    remarks = filter(None, ["simulated" if simulated else "", notes.get(dataset)])
    return f"{dataset} ({text})" if (text := "; ".join(remarks)) else dataset
