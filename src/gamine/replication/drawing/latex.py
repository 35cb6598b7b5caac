"""Set tables in LaTeX. They need the package booktabs, and a very wide one also graphicx."""

import re
import textwrap
from collections.abc import Iterable

import pandas as pd

# About this many characters of the tables' font fit into one column of an article, and into two.
COLUMN, PAGE = 58, 125
HEADING = 9  # characters in a line of a heading, unless the cells below are longer
LINE, STRUT = r" \\ ", r"\strut "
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
    "ν": r"$\nu$",
    "†": r"$^\dagger$",
    "Δ": r"$\Delta$",
    "σ": r"$\sigma$",
    "τ": r"$\tau$",
    "−": "$-$",
    "≥": r"$\geq$",
}


def as_latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in " ".join(text.split()))


def latex_forms(texts: pd.DataFrame, numeric: Iterable[bool], caption: str, name: str) -> list[str]:
    """Return a table of texts as a float, and as the bare `tabular`."""
    lengths = [max([HEADING, *map(len, cells)]) for _, cells in texts.items()]
    headings = [
        textwrap.wrap(str(heading), length, break_long_words=False, break_on_hyphens=False)
        for heading, length in zip(texts.columns, lengths, strict=True)
    ]
    alignment = ["r" if is_number else "l" for is_number in numeric]
    stacked = [
        rf"\shortstack[{side}]{{{LINE.join(STRUT + as_latex_text(line) for line in lines)}}}"
        for side, lines in zip(alignment, headings, strict=True)
    ]
    rows = (" & ".join(map(as_latex_text, cells)) + LINE.rstrip() for cells in texts.to_numpy())
    bare = tabular("".join(alignment), [" & ".join(stacked) + LINE.rstrip()], rows)
    columns = zip(headings, texts.to_numpy().T, strict=True)
    characters = sum(2 + max(map(len, [*lines, *cells])) for lines, cells in columns)
    return [as_float(bare, caption, name, characters), bare]


def tabular(alignment: str, head: Iterable[str], body: Iterable[str]) -> str:
    lines = [rf"\begin{{tabular}}{{{alignment}}}\toprule", *head, r"\midrule", *body]
    return "\n".join([*lines, r"\bottomrule\end{tabular}%", ""])


def as_float(bare: str, caption: str, name: str, characters: int) -> str:
    """Give a `tabular` of this width a caption and a label. A wide one spans two columns."""
    kind = "table" if characters <= COLUMN else "table*"
    if characters > PAGE:
        bare = rf"\resizebox{{\linewidth}}{{!}}{{{bare}}}" + "\n"
    lines = [
        rf"\begin{{{kind}}}[htbp]\centering\footnotesize\setlength{{\tabcolsep}}{{4pt}}",
        rf"\caption{{{as_latex_text(caption)}}}",
        rf"\label{{tab:{re.sub(r'[^A-Za-z0-9]+', '-', name)}}}\smallskip",
    ]
    return "\n".join([*lines, rf"{bare}\end{{{kind}}}", ""])
