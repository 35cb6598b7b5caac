"""Times as logs write them: numbers, or dates."""

import re
import warnings
from contextlib import suppress

import numpy as np
import pandas as pd
from pandas.tseries.api import guess_datetime_format

from gamine.errors import InputError, warn
from gamine.io.table import Table


def time_order(table: Table, column: str) -> np.ndarray:
    """A number for each cell, which rises with its time. The first cell decides the form."""
    cells = table.frame[column]
    table.reject(table.empty_cells(column), column, "is empty")
    if cells.dtype.kind in "iumM":
        return cells.astype("int64").to_numpy()  # As floats, nanoseconds would be rounded.
    if _starts_with_a_number(table, column):
        return table.numbers(column, -np.inf)
    times = _dates(cells.astype(str).str.strip(), table.origin)
    cause = "is not a time: give numbers, or dates of one form, such as 2021-12-31 23:59:00"
    table.reject(times.isna(), column, cause)
    return times.astype("int64").to_numpy()


def _starts_with_a_number(table: Table, column: str) -> bool:
    with suppress(InputError):
        return len(table.take(np.arange(1)).numbers(column, -np.inf)) > 0
    return False


def _dates(texts: pd.Series, origin: str) -> pd.Series:
    """A date without a zone is taken as UTC. One that cannot be read gives NaT."""

    def read(cells: pd.Series, form: str) -> pd.Series:
        return pd.to_datetime(cells, format=form, errors="coerce", utc=True)

    if read(texts.head(1), "ISO8601").notna().all():
        return read(texts, "ISO8601")
    # pandas recognises a twelve-hour clock only in the morning.
    sample = re.sub(r"(?i)\d+(:[\d:]+ ?)[AP]M", r"09\1AM", texts.iloc[0])
    with warnings.catch_warnings(action="ignore"):  # pandas objects where a day must come first.
        forms = [guess_datetime_format(sample, dayfirst=first) for first in (False, True)]
    readings = {form: read(texts, form) for form in dict.fromkeys(filter(None, forms))}
    if len(whole := [form for form, dates in readings.items() if dates.notna().all()]) > 1:
        doubt = f"a date such as {texts.iloc[0]!r} could start with its day or its month"
        warn(f"{origin}: {doubt}; taking it as {whole[0]}")
    return max(readings.values(), key=pd.Series.count) if readings else read(texts, "%H:%M:%S")
