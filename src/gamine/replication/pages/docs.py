"""Write the docs' pages of findings from their templates, so that no number is copied by hand."""

import os
from pathlib import Path

import pandas as pd

from gamine.io.atomic import write_text
from gamine.replication.experiments.saved import load_table
from gamine.replication.figures.exhibit import Exhibit
from gamine.replication.pages.overview import Overview, Run, load_findings
from gamine.replication.pages.templating import fill


def write_docs(
    templates: list[Path],
    run: Run,
    findings: list[Path],
    measures: dict[str, Path],
    exhibits: list[Exhibit],
    docs: Path,
) -> None:
    """A template `name.md.jinja` becomes `name.md`. Beside the pages go the findings."""
    by_target, rows = {exhibit["target"]: exhibit for exhibit in exhibits}, load_findings(findings)
    content = {
        "overview": Overview(run, findings),
        "findings": rows,
        "exhibits": by_target,
        "link": lambda target: os.path.relpath(by_target[target]["outputs"][0], docs),
        "measure": lambda *names: pd.concat(load_table(measures[name]) for name in names),
    }
    pages = {docs / template.stem: fill(template, **content) for template in templates}
    for page, text in (pages | {docs / "findings.csv": rows.to_csv(index=False)}).items():
        write_text(page, text)
