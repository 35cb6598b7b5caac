"""A table as CSV, put together by Arrow column by column.

pandas takes three times as long, and Arrow's own writer would put every id in quotes.
"""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gamine.io.formulas import escaped

TEXT = pa.large_string()
ID_COLUMNS = ("node", "source", "target", "old_target", "new_target")


def csv_text(
    table: pd.DataFrame, ids: Collection[int] | None = None, *, header: bool = True
) -> str:
    """Return the table as CSV, in which all text but the ids is escaped for spreadsheets.

    `ids` are the positions of the columns of ids. By default, those have their usual names.
    """
    if ids is None:
        ids = [place for place, name in enumerate(table.columns) if name in ID_COLUMNS]
    columns = [_cells(cells, are_ids=n in ids) for n, (_, cells) in enumerate(table.items())]
    rows = pc.binary_join_element_wise(*columns, pa.scalar(",", TEXT))
    headings = _cells(pd.Series(list(map(str, table.columns)), dtype=object), are_ids=False)
    return "\n".join([*([",".join(headings.to_pylist())] if header else []), *rows, ""])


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
    if not pc.any(needs_quotes := pc.match_substring_regex(cells, '[",\r\n]')).as_py():
        return cells
    return pc.if_else(
        needs_quotes, _within('"', pc.replace_substring(cells, '"', '""'), '"'), cells
    )


def _within(before: str, cells: pa.Array, after: str) -> pa.Array:
    """Put the text `before` in front of each cell, and the text `after` behind it."""
    first, last, nothing = (pa.scalar(text, TEXT) for text in (before, after, ""))
    return pc.binary_join_element_wise(first, cells, last, nothing)
