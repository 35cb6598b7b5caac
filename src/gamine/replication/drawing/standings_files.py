"""Write an experiment's standings as CSV, Markdown and LaTeX."""

import re
from collections.abc import Iterable

from gamine.io.atomic import write_text
from gamine.replication.drawing.exhibit import Context, Exhibit, content_of
from gamine.replication.drawing.names import BOUND_ROW
from gamine.replication.drawing.standings import Entry, Standings
from gamine.replication.drawing.typeset import as_latex_text, as_markdown_text


def render_standings(exhibit: Exhibit, context: Context) -> None:
    content = content_of(exhibit, context)
    standings = exhibit["make"](*content.tables)
    caption = f"{exhibit['heading'].rpartition(':')[0]}. {exhibit['title']}"
    csv, markdown, latex = exhibit["outputs"]
    explanation = f"{standings.legend} {content.data}"
    label = re.sub(r"[^A-Za-z0-9]+", "-", exhibit["target"].removesuffix("_table"))
    write_text(csv, standings.numbers().to_csv(index=False))
    write_text(markdown, to_markdown(standings, caption, explanation))
    write_text(latex, to_latex(standings, caption, explanation, f"tab:{label}"))


def to_markdown(standings: Standings, caption: str, explanation: str) -> str:
    """Return a page with a table for each setting."""

    def row(name: str, entries: Iterable[Entry]) -> str:
        cells = (f"**{entry.text}**" if entry.best else entry.text for entry in entries)
        return f"| {' | '.join([as_markdown_text(name), *cells])} |"

    headings = [
        Entry(as_markdown_text(f"{dataset} ({remark})" if remark else dataset))
        for dataset, remark in zip(standings.datasets, standings.remarks, strict=True)
    ]
    lines = [f"# {as_markdown_text(caption)}", "", as_markdown_text(explanation)]
    for block in standings.blocks():
        lines += ["", f"## {as_markdown_text(block.setting)}", ""]
        lines += [row("Method", headings), "|---|" + "--:|" * len(headings)]
        lines += [row(*each) for each in block.rows]
        lines += [row(BOUND_ROW, block.bound)] if block.bound else []
    return "\n".join(lines) + "\n"


def to_latex(standings: Standings, caption: str, explanation: str, label: str) -> str:
    """Return a `table` for each setting. They need only the package booktabs.

    If there are several, their labels end in -1, -2 and so on.
    """

    def row(name: str, entries: Iterable[Entry]) -> str:
        texts = ((as_latex_text(entry.text), entry.best) for entry in entries)
        cells = (rf"\textbf{{{text}}}" if best else text for text, best in texts)
        return " & ".join([as_latex_text(name), *cells]) + r" \\"

    blocks, lines = list(standings.blocks()), []
    # A remark's parts go on lines of their own, which keeps the columns narrow.
    remarks = [[*reversed(remark.split(", ")), ""] for remark in standings.remarks]
    remark_rows = [
        parts for parts in zip(*(each[:2] for each in remarks), strict=False) if any(parts)
    ]
    for number, block in enumerate(blocks, 1):
        lines += [
            r"\begin{table}[htbp]\centering\footnotesize\setlength{\tabcolsep}{4pt}",
            rf"\caption{{{as_latex_text(f'{caption} ({block.setting}). {explanation}')}}}",
            rf"\label{{{label if len(blocks) == 1 else f'{label}-{number}'}}}",
            rf"\begin{{tabular}}{{l{'c' * len(standings.datasets)}}}\toprule",
            row("Method", map(Entry, standings.datasets)),
            *(row("", map(Entry, parts)) for parts in remark_rows),
            r"\midrule",
            *(row(*each) for each in block.rows),
            *([r"\midrule", row(BOUND_ROW, block.bound)] if block.bound else []),
            r"\bottomrule\end{tabular}",
            r"\end{table}",
        ]
    return "\n".join(lines) + "\n"
