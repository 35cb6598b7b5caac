"""Write a run's verdicts as Markdown and LaTeX, and the findings behind them as CSV."""

from pathlib import Path

import pandas as pd

from gamine.io.atomic import write_text
from gamine.replication.drawing.latex import latex_forms
from gamine.replication.pages.overview import Overview, Run
from gamine.replication.pages.templating import FOLDER, fill, span


def write_verdict(run: Run, tables: list[Path], page: Path, rows: Path, *latex: Path) -> None:
    """Read the findings in `tables`. Write the verdicts to `page`, and the findings to `rows`.

    `latex` are the files for the verdicts as a float and as a bare table, if those are wanted.
    """
    overview = Overview(run, tables)
    write_text(rows, overview.all_findings.to_csv(index=False))
    write_text(page, fill(FOLDER / "templates/verdict.md", overview=overview, rows=rows.name))
    for file, form in zip(latex, _as_latex(overview), strict=False):
        write_text(file, form)


def _as_latex(overview: Overview) -> list[str]:
    judged = [
        (row.verdict, part, tally)
        for row in overview.rows.values()
        if not (part := row.verdict.part).is_repeat and (tally := row.verdict.tally()).total
    ]
    rows = [
        (
            part.name,
            part.statement,
            part.paper or "–",
            span(tally),
            f"{tally.met} of {tally.total}",
            tally.word + " (simulated)" * verdict.on_stand_ins,
        )
        for verdict, part, tally in judged
    ]
    table = pd.DataFrame(
        rows, columns=["Part", "Statement", "Paper", "Ours", "Holds in", "Verdict"]
    )
    caption = (
        f"The paper's claims on the data of the preset {overview.run.preset}. Each part is judged "
        "on every graph that can test it. Ours is the range of the tested quantity over those."
    )
    return latex_forms(table, [False, False, True, True, True, False], caption, "verdicts")
