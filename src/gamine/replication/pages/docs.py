"""Write the docs' pages of findings from their templates, so that no number is copied by hand."""

import os
from pathlib import Path

import pandas as pd

from gamine.io.atomic import write_text
from gamine.replication.drawing.exhibit import Context, Exhibit, caption_of, content_of
from gamine.replication.drawing.typeset import as_markdown_text
from gamine.replication.measures.saved import load_table
from gamine.replication.pages.overview import Overview, Run
from gamine.replication.pages.provenance import provenance
from gamine.replication.pages.templating import fill
from gamine.replication.paths import Paths


def write_docs(
    templates: list[Path],
    run: Run,
    findings: list[Path],
    measures: dict[str, Path],
    exhibits: list[Exhibit],
    roles: dict[str, str],
    docs: Path,
) -> None:
    """A template `name.md.jinja` becomes `name.md`. Beside the pages go the findings."""
    by_target = {exhibit["target"]: exhibit for exhibit in exhibits}
    overview = Overview(run, findings)

    def caption(target: str) -> str:
        exhibit = by_target[target]
        return as_markdown_text(caption_of(exhibit, content_of(exhibit, Context(roles, run.notes))))

    content = {
        "overview": overview,
        "findings": overview.all_findings,
        "exhibits": by_target,
        "caption": caption,
        "provenance": lambda: provenance(Paths(run.preset).run_record),
        "link": lambda target: os.path.relpath(by_target[target]["outputs"][0], docs),
        "measure": lambda *names: pd.concat(load_table(measures[name]) for name in names),
    }
    pages = {docs / template.stem: fill(template, **content) for template in templates}
    pages[docs / "findings.csv"] = overview.all_findings.to_csv(index=False)
    for page, text in pages.items():
        write_text(page, text)
