"""Write the docs' page of findings from its template, so that no number is copied by hand."""

import shutil
from pathlib import Path

import pandas as pd

from gamine.io.atomic import replacing, write_text
from gamine.replication.experiments.saved import load_table
from gamine.replication.pages.overview import Overview, Run
from gamine.replication.pages.templating import fill


def write_docs(
    template: Path,
    run: Run,
    findings: list[Path],
    measures: dict[str, Path],
    pictures: dict[str, Path],
    page: Path,
) -> None:
    """Beside the page go the findings, and the pictures that it shows."""
    rows, overview = page.with_name("findings.csv"), Overview(run, findings)
    copies: dict[Path, Path] = {}

    def picture(target: str) -> str:
        link = f"images/{pictures[target].name}"
        copies[page.parent / link] = pictures[target]
        return link

    text = fill(
        template,
        overview=overview,
        picture=picture,
        measure=lambda *names: pd.concat(load_table(measures[name]) for name in names),
    )
    for copy, original in copies.items():
        with replacing(copy) as scratch:
            shutil.copyfile(original, scratch)
    write_text(rows, overview.findings.to_csv(index=False, float_format="%.6g"))
    write_text(page, text)
