"""Result tables on disk. Each row names its dataset, and says whether that is simulated."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gamine.arrays import Floats
from gamine.io.atomic import replacing
from gamine.io.records import FORMAT_VERSION, require_version

QUANTILES = np.linspace(0, 1, 1001)

Keys = dict[str, Any]


def quantiles(values: ArrayLike) -> Floats:
    """A distribution in a fixed size: its minimum, its maximum, and every thousandth between."""
    return np.quantile(np.asarray(values, dtype=float), QUANTILES)


def save_table(parts: Iterable[pd.DataFrame], output: Path) -> None:
    table = pd.concat(parts, ignore_index=True)
    table.attrs = {"format_version": FORMAT_VERSION}
    with replacing(output) as scratch:
        table.to_parquet(scratch, index=False)


def load_table(path: Path) -> pd.DataFrame:
    table = pd.read_parquet(path)
    require_version(table.attrs.get("format_version"), path)
    table.attrs = {}  # pandas would copy them in every operation on the table.
    return table


def data_names(tables: Iterable[pd.DataFrame], notes: Mapping[str, str]) -> str:
    """Such as "a, b (all simulated); c"."""
    rows = pd.concat([table[["dataset", "simulated"]] for table in tables]).drop_duplicates()
    groups = []
    for simulated, names in rows.groupby("simulated", sort=False).dataset:
        mark = " (all simulated)" if len(names) > 1 else " (simulated)"
        listed = ", ".join(with_remarks(name, False, notes) for name in names)
        groups.append(listed + (mark if simulated else ""))
    return "; ".join(groups)


def with_remarks(dataset: str, simulated: bool, notes: Mapping[str, str]) -> str:
    remarks = filter(None, ["simulated" if simulated else "", notes.get(dataset)])
    return f"{dataset} ({said})" if (said := "; ".join(remarks)) else dataset
