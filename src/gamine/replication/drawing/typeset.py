"""Write a table, or a figure's numbers, as text."""

import re

import pandas as pd

from gamine.io.atomic import write_text
from gamine.io.csv_text import csv_text
from gamine.replication.drawing.exhibit import (
    Content,
    Context,
    Exhibit,
    caption_of,
    content_of,
    with_cells,
)
from gamine.replication.drawing.latex import latex_forms


def render_table(exhibit: Exhibit, context: Context) -> None:
    content, (csv, *latex) = content_of(exhibit, context), exhibit["outputs"]
    table = exhibit["make"](*content.tables)
    write_text(csv, to_csv(table))
    numeric, caption = [kind.kind in "if" for kind in table.dtypes], caption_of(exhibit, content)
    forms = latex_forms(as_text(table), numeric, caption, exhibit["target"])
    for file, form in zip(latex, forms, strict=True):
        write_text(file, form)


def render_rows(exhibit: Exhibit, context: Context) -> None:
    """Write a table with its numbers unrounded, for programs to read."""
    table = exhibit["make"](*content_of(exhibit, context).tables)
    write_text(exhibit["outputs"][0], table.to_csv(index=False))


def numbers_as_csv(exhibit: Exhibit, content: Content, context: Context) -> str:
    """Return the numbers in a figure. If they come from several measures, a column names those."""
    tables = [with_cells(table, **context.cells) for table in content.tables]
    if len(tables) > 1:
        names = (file.stem for file in exhibit["inputs"])
        tables = [table.assign(measure=name) for table, name in zip(tables, names, strict=True)]
    return csv_text(pd.concat(tables), ids=())


def to_csv(table: pd.DataFrame) -> str:
    """Return the table as CSV, with its numbers rounded as they are printed."""
    return csv_text(as_text(table, thousands="", missing=""), ids=())


def as_text(table: pd.DataFrame, thousands: str = ",", missing: str = "–") -> pd.DataFrame:
    """Format each column with the fewest decimals that show all its numbers, up to six."""

    def shown(column: pd.Series) -> pd.Series:
        cells, form = column.dropna(), ""
        if column.dtype.kind in "if":
            decimals = next((n for n in range(6) if (cells == cells.round(n)).all()), 6)
            form = f"{thousands}.{decimals}f"
        return (
            cells.map(f"{{:{form}}}".format)
            .astype(object)
            .reindex(column.index, fill_value=missing)
        )

    return table.reset_index(drop=True).apply(shown)


def as_markdown_text(text: str) -> str:
    return re.sub(r"[\\`*\[<&|$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
