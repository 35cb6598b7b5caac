"""Write an experiment's standings as CSV, Markdown and LaTeX."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import zip_longest

from gamine.io.atomic import write_text
from gamine.replication.drawing.exhibit import Context, Exhibit, content_of
from gamine.replication.drawing.latex import PAGE, as_float, as_latex_text, tabular
from gamine.replication.drawing.names import BOUND_ROW
from gamine.replication.drawing.standings import Block, Entry, Standings
from gamine.replication.drawing.typeset import as_markdown_text


def render_standings(exhibit: Exhibit, context: Context) -> None:
    content = content_of(exhibit, context)
    standings = replace(exhibit["make"](*content.tables), labels=context.labels)
    experiment = re.sub(": (time )?table.*", "", exhibit["heading"])
    caption = f"{experiment}. {exhibit['title']}"
    csv, markdown, latex, bare = exhibit["outputs"]
    explanation = f"{standings.legend} {content.data}"
    name = exhibit["target"].removesuffix("_table")
    write_text(csv, standings.numbers().to_csv(index=False))
    write_text(markdown, to_markdown(standings, caption, explanation))
    write_text(latex, to_latex(standings, caption, explanation, name))
    write_text(bare, to_tabular(standings, list(standings.blocks())))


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


def to_latex(standings: Standings, caption: str, explanation: str, name: str) -> str:
    """Return a float for each setting. The labels of several end in -1, -2 and so on."""
    blocks = list(standings.blocks())
    names = (method for method, _ in blocks[0].rows)
    # A number with its deviation has 13 characters. Such a table is never scaled.
    characters = max(map(len, names)) + sum(2 + max(len(each), 13) for each in standings.datasets)
    return "".join(
        as_float(
            to_tabular(standings, [block]),
            f"{caption} ({block.setting}). {explanation}",
            name if len(blocks) == 1 else f"{name}-{number}",
            min(characters, PAGE),
        )
        for number, block in enumerate(blocks, 1)
    )


def to_tabular(standings: Standings, blocks: list[Block]) -> str:
    """Return one `tabular` for these settings. If there are several, each has a line above it."""

    def row(name: str, entries: Iterable[Entry]) -> str:
        texts = ((as_latex_text(entry.text), entry.best) for entry in entries)
        cells = (rf"\textbf{{{text}}}" if best else text for text, best in texts)
        return " & ".join([as_latex_text(name), *cells]) + r" \\"

    # A remark's parts go on lines of their own, which keeps the columns narrow.
    remarks = zip_longest(*(remark.split(", ")[::-1] for remark in standings.remarks), fillvalue="")
    head = [row("Method", map(Entry, standings.datasets))]
    head += [row("", map(Entry, parts)) for parts in remarks if any(parts)]
    body, columns = [], len(standings.datasets)
    for number, block in enumerate(blocks):
        title = rf"\multicolumn{{{columns + 1}}}{{l}}{{\emph{{{as_latex_text(block.setting)}}}}} \\"
        body += [r"\midrule"] * bool(number) + [title] * (len(blocks) > 1)
        body += [row(*each) for each in block.rows]
        body += [r"\midrule", row(BOUND_ROW, block.bound)] if block.bound else []
    return tabular("l" + "c" * columns, head, body)
