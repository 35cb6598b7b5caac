"""Times as logs write them. A spelling that has two readings needs the option `time_format`."""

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

from gamine.errors import InputError, note, option
from gamine.io.table import Table

PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9, "days": 1 / 86_400}
# The years 1990 and 2100 in each unit. Spreadsheets count days from 1899; the rest is from 1970.
PLAUSIBLE = {unit: (631_152_000 * n, 4_102_444_800 * n) for unit, n in PER_SECOND.items()}
PLAUSIBLE["days"] = (32_874, 73_051)
PACKED_FORMATS = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}  # by digits
MOST_FORMATS = 12  # in one column
BLOCK_ROWS = 100_000
_TIME_OF_DAY = re.compile(r"(?i)\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AP]M|Z|UTC|[+-][\d:]+)?")
_DAY_AND_MONTH = r"(\d\d?)[./-](\d\d?)[./-]\d{4}"
_OFFSET = r":\d\d(?:\.\d+)? ?[+-]\d\d(?::?\d\d)?$"


class Times(NamedTuple):
    """A column of times, as counts of a unit of which `per_second` make one second."""

    ticks: np.ndarray  # whole numbers where possible, since floats would round nanoseconds
    per_second: float | None  # None for numbers whose unit is not known
    used_dates: bool = False  # whether the column `date` supplied the days


def read_times(table: Table, time_format: str | None = None) -> Times:
    """Read the column `time`. Where it has only times of day, the column `date` gives the days."""
    cells = table.frame["time"]
    table.reject(table.empty_cells("time"), "time", "is empty")
    if isinstance(cells.dtype, pd.ArrowDtype) and pa.types.is_date(cells.dtype.pyarrow_dtype):
        cells = cells.astype("timestamp[s][pyarrow]")
    if cells.dtype.kind in "mM":
        return _of_dates(cells)
    if time_format in PER_SECOND or (time_format is None and _starts_with_a_number(table)):
        return _of_numbers(table, time_format)
    texts = _texts(cells)
    if time_format and "%" not in time_format:
        units = ", ".join(PER_SECOND)
        raise InputError(f"{option('time_format')} must be a strptime pattern, or one of {units}")
    lacks_days = bool(_TIME_OF_DAY.fullmatch(texts[0]))
    if time_format and not re.search("%[djcx]", time_format):
        lacks_days, time_format = True, f"%Y-%m-%d {time_format}"
    if lacks_days:
        texts = _with_days(texts, table)
    dates = _by_pattern(texts, time_format, table) if time_format else _by_spelling(texts, table)
    return _of_dates(dates)._replace(used_dates=lacks_days)


def are_dates(cells: pd.Series) -> bool:
    """Whether each of these cells seems to hold one time, and not a list of them."""
    texts = _texts(cells)
    has_one_clock = texts.str.count(r"(?:^|[ T])\d\d?:\d\d") == 1
    return bool((has_one_clock | _dates(texts, day_first=False).notna()).all())


def _texts(cells: pd.Series) -> pd.Series:
    """Return the cells as text without surrounding spaces, indexed by position."""
    return cells.astype(str).str.strip().reset_index(drop=True)


def _starts_with_a_number(table: Table) -> bool:
    with suppress(InputError):
        return len(table.take(np.arange(1)).numbers("time", -np.inf)) > 0
    return False


def _of_numbers(table: Table, unit: str | None) -> Times:
    """Read times that are numbers: counts of a unit, or packed dates such as 20211231.

    Without a `unit`, there must be just one reading that puts them between 1990 and 2100.
    """
    ticks, scale = _exact_numbers(table)
    if unit:
        return Times(ticks, PER_SECOND[unit] * scale)
    first, last = ticks.min() / scale, ticks.max() / scale
    readings = {
        unit: Times(ticks, PER_SECOND[unit] * scale)
        for unit, (earliest, latest) in PLAUSIBLE.items()
        if earliest <= first and last <= latest
    }
    if not (ticks % 1).any():  # Whole numbers of that size may as well be seconds since midnight.
        readings.pop("days", None)
    digits = str(ticks[0])
    if re.fullmatch(r"(199|20)\d+", digits) and (form := PACKED_FORMATS.get(len(digits))):
        with suppress(ValueError):
            readings[form] = _of_dates(pd.to_datetime(pd.Series(ticks.astype(str)), format=form))
    if len(readings) != 1:
        return Times(ticks, None)
    ((form, times),) = readings.items()
    note(table.origin, f"its times are read as with {option('time_format', form)}")
    return times


def _exact_numbers(table: Table) -> tuple[np.ndarray, int]:
    """Return the times multiplied by a scale, and that scale. No digit is lost to rounding."""
    cells = table.frame["time"]
    if cells.dtype.kind in "iu":
        return cells.to_numpy(np.int64), 1
    if cells.dtype.kind != "f":
        texts = pc.utf8_trim_whitespace(pa.array(cells.astype(str)))
        with suppress(pa.ArrowException):
            return texts.cast(pa.int64()).to_numpy(), 1
        # Seconds with over six decimals are read as decimals, since a float would round them.
        with suppress(pa.ArrowException):
            if pc.any(pc.match_substring_regex(texts[:100], r"^\d{10}\.\d{7,9}$")).as_py():
                exact = pc.multiply(texts.cast(pa.decimal128(19, 9)), Decimal(10**9))
                return exact.cast(pa.int64()).to_numpy(), 10**9
    return table.numbers("time", -np.inf), 1


def _of_dates(dates: pd.Series) -> Times:
    return Times(dates.astype("int64").to_numpy(), PER_SECOND[dates.dt.unit])


def _with_days(times_of_day: pd.Series, table: Table) -> pd.Series:
    """Put each row's date in front of its time of day."""
    if "date" not in table:
        table.fail(
            0,
            f"the time {times_of_day[0]!r} has no date, so midnight would put a walk out of order. "
            f"Name the column of dates with {option('columns', {'date': 'NAME'})}",
        )
    table.reject(table.empty_cells("date"), "date", "is empty")
    # A workbook or a typed column gives a date as its midnight.
    days = _texts(table.frame["date"]).str.replace(r"[ T]00:00:00\S*$", "", regex=True)
    return days + " " + times_of_day


def _by_pattern(texts: pd.Series, pattern: str, table: Table) -> pd.Series:
    """Parse dates that all have the user's pattern."""
    try:
        dates = _parsed(texts, pattern)
    except (ValueError, re.error) as error:
        raise InputError(f"{option('time_format', pattern)} cannot be used: {error}") from None
    _reject(dates.isna(), texts, table, f"does not have the form {pattern!r}")
    return dates


def _by_spelling(texts: pd.Series, table: Table) -> pd.Series:
    """Parse dates in any mix of the spellings that have one reading."""
    dates = _dates(texts, day_first=_has_day_first(texts, table))
    remedy = f"give its pattern, as in {option('time_format', '%d/%m/%y %H:%M:%S')}"
    cause = f"is not a time with one reading. Write it like 2021-12-31 23:59:00+01:00, or {remedy}"
    _reject(dates.isna(), texts, table, cause)
    has_offset = texts.str.contains(_OFFSET)
    if (has_offset & ~texts.str.contains("[+-]00:?(?:00)?$")).any():
        has_zone = has_offset | texts.str.contains("(?:Z|UTC|GMT)$")
        _reject(~has_zone, texts, table, "has no zone, though other times have one")
    return dates


def _reject(bad: pd.Series, texts: pd.Series, table: Table, cause: str) -> None:
    if bad.any():
        table.assign({"time": texts.to_numpy()}).reject(bad, "time", cause)


def _has_day_first(texts: pd.Series, table: Table) -> bool:
    """Whether the column's dates start with the day, so that 01/02/2021 is in February.

    A number above 12 must be a day. If none decides, and the order matters, that is an error.
    """
    is_numeric = texts.str.match(_DAY_AND_MONTH, na=False)
    days = texts[is_numeric].str[:10].drop_duplicates().str.extract(_DAY_AND_MONTH).astype(int)
    day_first, month_first = days[0] > 12, days[1] > 12
    if day_first.any() and month_first.any():
        earlier, later = sorted(days.index.to_numpy()[[day_first.argmax(), month_first.argmax()]])
        order = f"its day and month in another order than {texts[earlier]!r}"
        table.fail(later, f"the date {texts[later]!r} has {order}, in row {table.row(earlier)}")
    is_one_day = is_numeric.all() and len(days.drop_duplicates()) == 1
    if not ((day_first | month_first).any() or is_one_day) and (days[0] != days[1]).any():
        text = texts[row := int(days.index[days[0] != days[1]][0])]
        either = (option("time_format", _format_of(text, day_first=way)) for way in (True, False))
        cause = f"the date {text!r} could start with its day or its month"
        table.fail(row, f"{cause}. Say which with {', or '.join(either)}")
    return bool(day_first.any())


def _dates(texts: pd.Series, *, day_first: bool) -> pd.Series:
    """Parse dates in a mix of formats. Text that is not a date with one reading gives NaT.

    A date without a zone is taken to be in UTC. Each format comes from the first unread cell, and
    is then tried on all unread cells.
    """
    # pandas does not know a zone's name after an ISO date, or a web server's colon after the year.
    unread = texts.str.replace(r" ?(UTC|GMT)$", "", regex=True)
    unread = unread.str.replace(r"(/\d{4}):", r"\1 ", regex=True)
    unread = unread.str.replace(r"(:\d\d:\d\d),(\d)", r"\1.\2", regex=True)  # as in Python's logs
    batches, tried = [], set[str]()
    while len(unread) and len(tried) < MOST_FORMATS:
        if (form := _format_of(unread.iloc[0], day_first=day_first)) is None or form in tried:
            break
        tried.add(form)
        parsed = _parsed(unread, form)
        batches.append(parsed.dropna())
        unread = unread[parsed.isna()]
    return pd.concat(batches or [pd.Series(dtype="datetime64[s, UTC]")]).reindex(texts.index)


def _parsed(texts: pd.Series, form: str) -> pd.Series:
    """Parse the dates that have this format. Any other text gives NaT."""
    # pandas makes a Python object of each cell, so a whole log at once would double the memory.
    blocks = (
        texts.iloc[start : start + BLOCK_ROWS] for start in range(0, len(texts) or 1, BLOCK_ROWS)
    )
    return pd.concat(
        pd.to_datetime(block, format=form, errors="coerce", utc=True) for block in blocks
    )


def _format_of(text: str, *, day_first: bool) -> str | None:
    """Return the format of one date, or None unless it has a whole date and no unknown word."""
    if re.match(r"\d{4}-\d\d-\d\d(?!.*(?i:[AP]M))", text):
        return "ISO8601"
    # pandas recognises a twelve-hour clock only in the morning.
    morning = re.sub(r"(?i)\d+(:[\d:.]+ ?)[AP]M", r"09\1AM", text)
    with warnings.catch_warnings(action="ignore"):  # pandas warns if a day must come first.
        form = guess_datetime_format(morning, day_first and not re.match(r"\d{4}", morning)) or ""
    has_unknown_word = re.search(r"[^\W\d_T]", re.sub("%[^Z]", "", form))
    return form if "%Y" in form and "%d" in form and not has_unknown_word else None
