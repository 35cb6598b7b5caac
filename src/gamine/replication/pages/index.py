"""Write a run's page: its verdicts, then every figure and table."""

import os
import shlex
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from gamine.io.atomic import write_text
from gamine.replication.drawing.exhibit import Context, Exhibit, caption_of, content_of
from gamine.replication.drawing.typeset import as_text
from gamine.replication.pages.overview import Overview, Run
from gamine.replication.pages.provenance import provenance
from gamine.replication.pages.templating import FOLDER, fill
from gamine.replication.paths import LATEX_ENDINGS, PUBLISHED

REAL_FINDINGS = Path("docs/replication.md")


def write_index(
    run: Run,
    findings: list[Path],
    exhibits: list[Exhibit],
    roles: dict[str, str],
    arguments: list[str],
    page: Path,
    record: Path | None = None,
) -> None:
    """Write a run's HTML page to the path `page`.

    `arguments` are the words that choose the preset, for the commands that the page shows.
    If the run's `record` is given, the page also says how the results were made.
    """

    def command(*words: str) -> str:
        return shlex.join(["snakemake", *words, *arguments])

    def link(path: Path) -> str:
        return quote(Path(os.path.relpath(path, page.parent)).as_posix())

    def shown(exhibit: Exhibit) -> dict[str, Any]:
        links = {_form_of(path): link(path) for path in exhibit["outputs"]}
        content = content_of(exhibit, Context(roles, run.notes))
        entry: dict[str, Any] = {**exhibit, "links": links, "content": content}
        entry["whole_caption"] = caption_of(exhibit, content)
        if exhibit["kind"] == "table":
            table = exhibit["make"](*content.tables)
            entry |= {"table": as_text(table), "numeric": [t.kind in "if" for t in table.dtypes]}
        elif exhibit["kind"] == "standings":
            entry["standings"] = replace(exhibit["make"](*content.tables), labels=run.labels)
        return entry

    real = link(REAL_FINDINGS) if REAL_FINDINGS.exists() else None
    content = {
        "overview": Overview(run, findings),
        "exhibits": list(map(shown, exhibits)),
        "in_repository": run.preset == PUBLISHED,
        "provenance": record and provenance(record),
    }
    write_text(
        page, fill(FOLDER / "templates/index.html", command=command, real_findings=real, **content)
    )


def _form_of(file: Path) -> str:
    """Name a file's format, for its link."""
    if file.name.endswith(LATEX_ENDINGS[1]):
        return "bare tabular"
    return {".tex": "LaTeX", ".md": "Markdown"}.get(file.suffix, file.suffix[1:].upper())
