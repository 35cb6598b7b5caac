"""Write the report on a folder of results."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from gamine.analysis.audit_summary import describe_audit
from gamine.analysis.summary import harm_per_view
from gamine.errors import InputError
from gamine.report import chart
from gamine.report.demotion import demotion_content
from gamine.report.plan import plan_content
from gamine.report.stored_run import StoredRun
from gamine.result_folder import ResultFolder
from gamine.wording import precise_percent

PAGES: dict[str, tuple[str, Callable[[StoredRun], dict[str, Any]]]] = {
    "demote": ("demotion.html", demotion_content),
    "audit": ("audit.html", lambda run: {"sentences": list(describe_audit(run.summary))}),
}


def write_report(path: Path) -> Path:
    """Write report.html into the folder of results at `path`, and return the page's path."""
    folder = ResultFolder(path)
    folder.read_summary()  # Locking would create a folder that does not exist.
    with folder.locked():
        return folder.write_report(_page(StoredRun(folder), path))


def _page(results: StoredRun, path: Path) -> str:
    summary = results.summary
    try:
        template, content_of = PAGES.get(summary.get("command", ""), ("plan.html", plan_content))
        # Release 0.3.0 named the graph's file twice, and the page shows it once.
        inputs = summary["inputs"] | ({"graph": None} if "edges" in summary["inputs"] else {})
        content = content_of(results) | {
            "summary": summary,
            "settings": summary["parameters"] | inputs | summary.get("reading", {}),
            "version": summary["versions"]["gamine"],
        }
    except (KeyError, TypeError) as error:
        cause = f"the results are damaged or of different runs ({error})"
        raise InputError(f"{path}: {cause}") from None
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("gamine.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.filters["shown"] = lambda value, form: "" if pd.isna(value) else format(value, form)
    templates.filters["percent"] = precise_percent
    templates.filters["per_view"] = lambda share: (
        "" if share is None else harm_per_view(share, summary)
    )
    return templates.get_template(template).render(content, frame=chart)
