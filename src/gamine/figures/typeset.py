"""Write one table as CSV and LaTeX, and name its data."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.figures.selection import Maker, made_from
from gamine.io.atomic import write_text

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
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "μ": r"$\mu$",
}


def render_table(function: Maker, tables: list[Path], caption: str, outputs: list[Path]) -> None:
    table, names = made_from(function, tables)
    caption = re.sub(r"^Table \d+\. ", "", caption)  # LaTeX numbers tables itself
    for output in outputs:
        text = (
            to_csv(table)
            if output.suffix == ".csv"
            else to_latex(table, f"{caption}. Data: {names}.")
        )
        write_text(output, text)


def to_csv(table: pd.DataFrame) -> str:
    """An apostrophe keeps spreadsheets from running text that looks like a formula."""
    defused = table.map(
        lambda cell: re.sub(r"^(?=[-=+@\t\r])", "'", cell) if isinstance(cell, str) else cell
    )
    return defused.to_csv(index=False)


def to_latex(table: pd.DataFrame, caption: str) -> str:
    """Needs the booktabs and graphicx packages; a table wider than the text is scaled down."""

    def row(cells: Any) -> str:
        return " & ".join(_escaped(_shown(cell)) for cell in cells) + r" \\"

    alignment = "".join("r" if kind.kind in "if" else "l" for kind in table.dtypes)
    lines = [
        r"\begin{table}\centering\small",
        rf"\caption{{{_escaped(caption)}}}",
        r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{alignment}}}\toprule",
        row(table.columns) + r"\midrule",
        *map(row, table.itertuples(index=False)),
        r"\bottomrule\end{tabular}}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 1000 else f"{cell:.3f}"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)


def _escaped(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))
