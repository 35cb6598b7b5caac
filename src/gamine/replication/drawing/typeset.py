"""Write one table as CSV and LaTeX, and name its data."""

import re
from typing import Any

import pandas as pd

from gamine.io.atomic import write_text
from gamine.io.csv_text import csv_text
from gamine.replication.drawing.exhibit import Content, Context, Exhibit, content_of, with_cells

_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "–": "--",
    "±": r"$\pm$",
    '"': r"\texttt{\char34}",
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "μ": r"$\mu$",
}


def render_table(exhibit: Exhibit, context: Context) -> None:
    content, (csv, latex) = content_of(exhibit, context), exhibit["outputs"]
    table = exhibit["make"](*content.tables)
    write_text(csv, to_csv(table))
    write_text(latex, to_latex(table, f"{content.title}. {content.data}"))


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


def to_latex(table: pd.DataFrame, caption: str) -> str:
    """Return the table as LaTeX, scaled down if it is wider than the text.

    It needs the packages booktabs and graphicx.
    """

    def row(cells: Any) -> str:
        return " & ".join(map(as_latex_text, cells)) + r" \\"

    alignment = "".join("r" if kind.kind in "if" else "l" for kind in table.dtypes)
    lines = [
        r"\begin{table}\centering\small",
        rf"\caption{{{as_latex_text(caption)}}}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{alignment}}}\toprule",
        row(table.columns) + r"\midrule",
        *map(row, as_text(table).itertuples(index=False)),
        r"\bottomrule\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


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


def as_latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))


def as_markdown_text(text: str) -> str:
    return re.sub(r"[\\`*\[<&|$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
