"""A table as CSV, put together by Arrow column by column.

pandas takes three times as long, and Arrow's own writer would put every id in quotes.
"""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gamine.io.formulas import escaped
from gamine.threads import both

TEXT = pa.large_string()
NEED_QUOTES = '",\r\n'
ID_COLUMNS = ("node", "source", "target", "old_target", "new_target")


def csv_text(
    table: pd.DataFrame, ids: Collection[int] | None = None, *, header: bool = True
) -> str:
    """Return the table as CSV, in which all text but the ids is escaped for spreadsheets.

    `ids` are the positions of the columns of ids. By default, those have their usual names.
    """
    if ids is None:
        ids = [place for place, name in enumerate(table.columns) if name in ID_COLUMNS]

    def lines(rows: pd.DataFrame) -> str:
        columns = [_cells(cells, are_ids=n in ids) for n, (_, cells) in enumerate(rows.items())]
        joined = pc.binary_join_element_wise(*columns, pa.scalar(",", TEXT))
        return _joined(joined, "\n") + "\n" * bool(len(rows))

    half = len(table) // 2
    halves = both(lambda: lines(table.iloc[:half]), lambda: lines(table.iloc[half:]))
    headings = _cells(pd.Series(list(map(str, table.columns)), dtype=object), are_ids=False)
    return "".join([_joined(headings, ",") + "\n" if header else "", *halves])


def _cells(column: pd.Series, *, are_ids: bool) -> pa.Array:
    """Return a column's cells as CSV text, quoted where needed. A missing value is left empty."""
    if column.dtype.kind in "iuf":
        cells = pa.array(column, from_pandas=True).cast(TEXT)
        if column.dtype.kind == "f":  # A whole number keeps its point, and so is read as a float.
            cells = pc.if_else(
                pc.ascii_is_decimal(pc.ascii_ltrim(cells, "-")), _within("", cells, ".0"), cells
            )
        return cells.fill_null("")
    if not isinstance(column.dtype, pd.StringDtype):
        column = column.astype(object).map(str, na_action="ignore").astype(object)
    cells = pa.array(column, TEXT, from_pandas=True).fill_null("")
    cells = cells if are_ids else escaped(cells)
    # One search of all the text is far quicker than one of each cell, and mostly finds nothing.
    if not any(map(_joined(cells, "").__contains__, NEED_QUOTES)):
        return cells
    needs_quotes = pc.match_substring_regex(cells, f"[{NEED_QUOTES}]")
    return pc.if_else(
        needs_quotes, _within('"', pc.replace_substring(cells, '"', '""'), '"'), cells
    )


def _joined(cells: pa.Array | pa.ChunkedArray, separator: str) -> str:
    whole = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
    as_one_list = pa.LargeListArray.from_arrays([0, len(whole)], whole)
    return str(pc.binary_join(as_one_list, pa.scalar(separator, TEXT))[0].as_py())


def _within(before: str, cells: pa.Array, after: str) -> pa.Array:
    """Put the text `before` in front of each cell, and the text `after` behind it."""
    first, last, nothing = (pa.scalar(text, TEXT) for text in (before, after, ""))
    return pc.binary_join_element_wise(first, cells, last, nothing)
