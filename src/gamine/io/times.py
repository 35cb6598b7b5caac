"""Times as logs write them: numbers, dates, or times of day. pandas parses the dates."""

import re
import warnings
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.tseries.api import guess_datetime_format

from gamine.errors import InputError, warn
from gamine.io.table import Table

PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
UNIT_NAMES = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
# In seconds since 1970, this is the year 5138. A larger count must be in a finer unit.
MOST_SECONDS = 10**11
SPREADSHEET_DAYS = (36_526, 54_789)  # the years 2000 to 2050, with the time as a fraction
PACKED_FORMATS = {8: "%Y%m%d", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}  # by the number of digits
MOST_FORMATS = 6  # Cells in yet other formats are parsed one by one, which is slow.
BLOCK_ROWS = 100_000
_TIME_OF_DAY = re.compile(r"(?i)\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AP]M|Z|UTC|[+-][\d:]+)?")
_DAY_AND_MONTH = r"(\d\d?)[./-](\d\d?)[./-]\d\d"
_HAS_A_DATE = r"\d{4}\D|\D\d{4}|\d[./-]\w+[./-]\d"


class Times(NamedTuple):
    """A column of times, as counts of a unit of which `per_second` make one second."""

    ticks: np.ndarray  # whole numbers where possible, since floats would round nanoseconds
    per_second: float
    guessed_unit: str | None = None  # the name of the unit, if the cells are bare numbers
    date_column: str = ""  # the label of the column that supplied the dates, if one did


def read_times(table: Table, column: str, date_column: str | None = None) -> Times:
    """Read a column of times. Where it has only times of day, `date_column` supplies the dates."""
    cells = table.frame[column]
    table.reject(table.empty_cells(column), column, "is empty")
    if cells.dtype.kind in "mM":
        return _of_dates(cells)
    if _starts_with_a_number(table, column):
        return _of_numbers(table, column)
    texts = _texts(cells)
    if is_time_of_day := bool(_TIME_OF_DAY.fullmatch(texts[0])):
        texts = "1970-01-01 " + texts
    dates = _column_of_dates(texts, table)
    cause = "is not a time: give numbers, or dates such as 2021-12-31 23:59:00"
    table.reject(dates.isna(), column, cause)
    return _on_their_days(dates, table, date_column) if is_time_of_day else _of_dates(dates)


def are_dates(cells: pd.Series) -> bool:
    """Whether each of these cells is one date or time of day, and not a list of them."""
    texts = _texts(cells)
    texts = texts[[not _TIME_OF_DAY.fullmatch(text) for text in texts]]
    return not texts.str.contains("[;|]").any() and bool(_dates(texts, False).notna().all())


def _texts(cells: pd.Series) -> pd.Series:
    """Return the cells as text without surrounding spaces, indexed by position."""
    return cells.astype(str).str.strip().reset_index(drop=True)


def _starts_with_a_number(table: Table, column: str) -> bool:
    with suppress(InputError):
        return len(table.take(np.arange(1)).numbers(column, -np.inf)) > 0
    return False


def _of_numbers(table: Table, column: str) -> Times:
    """Read times that are numbers: packed dates such as 20211231, or counts of some unit.

    A log counts from 1970 or from its own start, so the unit is guessed from the median size: it is
    the coarsest unit in which that time is below `MOST_SECONDS` seconds.
    """
    cells = table.frame[column]
    ticks = cells.to_numpy(np.int64) if cells.dtype.kind in "iu" else None
    if cells.dtype.kind not in "iuf":
        texts = pc.utf8_trim_whitespace(pa.array(cells.astype(str)))
        with suppress(pa.ArrowException):
            ticks = texts.cast(pa.int64()).to_numpy()
        # Seconds with over six decimals are read as decimals, since a float would round them.
        with suppress(pa.ArrowException):
            if pc.any(pc.match_substring_regex(texts[:100], r"^\d{10}\.\d{7,9}$")).as_py():
                exact = pc.multiply(texts.cast(pa.decimal128(19, 9)), Decimal(PER_SECOND["ns"]))
                return Times(exact.cast(pa.int64()).to_numpy(), PER_SECOND["ns"], UNIT_NAMES["s"])
    if ticks is None:
        ticks = table.numbers(column, -np.inf)
        if SPREADSHEET_DAYS[0] <= ticks.min() and ticks.max() <= SPREADSHEET_DAYS[1]:
            return Times(ticks, 1 / (24 * 3600), "days, as spreadsheets count them")
    elif re.match("19|20", first := str(ticks[0])) and (form := PACKED_FORMATS.get(len(first))):
        with suppress(ValueError):
            return _of_dates(pd.to_datetime(pd.Series(ticks.astype(str)), format=form))
    median_size = np.median(np.abs(ticks))
    unit = next(
        (unit for unit in PER_SECOND if median_size < MOST_SECONDS * PER_SECOND[unit]), "ns"
    )
    return Times(ticks, PER_SECOND[unit], UNIT_NAMES[unit])


def _of_dates(dates: pd.Series) -> Times:
    return Times(dates.astype("int64").to_numpy(), PER_SECOND[dates.dt.unit])


def _on_their_days(times_of_day: pd.Series, table: Table, date_column: str | None) -> Times:
    """Move times of day from 1970-01-01 to their dates, or warn that they have none."""
    if date_column:
        days = _column_of_dates(_texts(table.frame[date_column]), table)
        if days.notna().all():
            name = table.headings[date_column]
            warn(f"{table.origin}: the times lack a date, so it is taken from the column {name!r}")
            dates = days.dt.normalize() + (times_of_day - pd.Timestamp(0, unit="s", tz="UTC"))
            return _of_dates(dates)._replace(date_column=date_column)
    warn(
        f"{table.origin}: the times lack a date, so a walk over midnight is put out of order; "
        "give the date and the time in one column"
    )
    return _of_dates(times_of_day)


def _column_of_dates(texts: pd.Series, table: Table) -> pd.Series:
    """Parse a whole column's dates, which must all have the day and the month in one order."""
    return _dates(texts, _has_day_first(texts, table))


def _has_day_first(texts: pd.Series, table: Table) -> bool:
    """Whether the column's dates start with the day, so that 01/02/2021 is in February.

    A number above 12 must be a day. A column that has both orders is an error. Where no date
    decides, the month comes first, with a warning if the order matters.
    """
    numeric = texts[texts.str.match(_DAY_AND_MONTH, na=False)]
    fields = numeric.str[:8].drop_duplicates().str.extract(_DAY_AND_MONTH).astype(int)
    day_first, month_first = fields[0] > 12, fields[1] > 12
    if day_first.any() and month_first.any():
        earlier, later = sorted(fields.index.to_numpy()[[day_first.argmax(), month_first.argmax()]])
        order = f"its day and month in another order than {texts[earlier]!r}"
        table.fail(later, f"the date {texts[later]!r} has {order}, in row {table.row(earlier)}")
    if not (day_first | month_first).any() and (fields[0] != fields[1]).any():
        doubt = f"a date such as {numeric.iloc[0]!r} could start with its day or its month"
        warn(f"{table.origin}: {doubt}; taking the month to come first")
    if len(numeric) and not re.match(r"\d+.\d+.\d{4}", numeric.iloc[0]):
        doubt = f"a date such as {numeric.iloc[0]!r} could start with its year"
        warn(f"{table.origin}: {doubt}; taking the year to come last. Four digits would settle it")
    return bool(day_first.any())


def _dates(texts: pd.Series, day_first: bool) -> pd.Series:
    """Parse dates in any mix of formats. Text that is not a date gives NaT.

    A date without a zone is taken to be in UTC. Each format is guessed from the first unread cell,
    and then tried on all unread cells.
    """
    # pandas does not know a zone's name after an ISO date, or a web server's colon after the year.
    unread = texts.str.replace(r" ?(UTC|GMT)$", "", regex=True)
    unread = unread.str.replace(r"(/\d{4}):", r"\1 ", regex=True)
    batches, tried = [], set[str]()
    with warnings.catch_warnings(action="ignore"):  # pandas warns if a day must come first.
        while len(unread) and "mixed" not in tried:
            form = _format_of(unread.iloc[0], day_first)
            if form is None or form in tried or len(tried) == MOST_FORMATS:
                # dateutil would fill in today's date where a cell has none.
                form, unread = "mixed", unread[unread.str.contains(_HAS_A_DATE, na=False)]
            tried.add(form)
            parsed = _parsed(unread, form, day_first)
            batches.append(parsed.dropna())
            unread = unread[parsed.isna()]
    return pd.concat(batches or [pd.Series(dtype="datetime64[s, UTC]")]).reindex(texts.index)


def _parsed(texts: pd.Series, form: str, day_first: bool) -> pd.Series:
    """Parse the dates that have this format. Any other text gives NaT."""
    # pandas makes a Python object of each cell, so a whole log at once would double the memory.
    blocks = (
        texts.iloc[start : start + BLOCK_ROWS] for start in range(0, len(texts) or 1, BLOCK_ROWS)
    )
    return pd.concat(
        pd.to_datetime(block, format=form, dayfirst=day_first, errors="coerce", utc=True)
        for block in blocks
    )


def _format_of(text: object, day_first: bool) -> str | None:
    """Guess the format of one date, for `pd.to_datetime`. Return None if there is no guess."""
    if re.match(r"\d{4}-\d\d-\d\d(?!.*(?i:[AP]M))", str(text)):
        return "ISO8601"
    # pandas recognises a twelve-hour clock only in the morning.
    morning = re.sub(r"(?i)\d+(:[\d:]+ ?)[AP]M", r"09\1AM", str(text))
    return guess_datetime_format(morning, dayfirst=day_first and not re.match(r"\d{4}", morning))
