"""Write a run's verdicts as Markdown, and the findings behind them as CSV."""

from pathlib import Path

from gamine.io.atomic import write_text
from gamine.replication.pages.overview import Overview, Run
from gamine.replication.pages.templating import FOLDER, fill


def write_verdict(run: Run, tables: list[Path], page: Path, rows: Path) -> None:
    """Read the findings in `tables`. Write the verdicts to `page`, and the findings to `rows`."""
    overview = Overview(run, tables)
    write_text(rows, overview.all_findings.to_csv(index=False))
    write_text(page, fill(FOLDER / "templates/verdict.md", overview=overview, rows=rows.name))
