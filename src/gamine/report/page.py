"""Write the report on a folder of results."""

from pathlib import Path

import jinja2
import numpy as np

from gamine.errors import InputError
from gamine.report import chart
from gamine.report.demotion import demotion_content
from gamine.report.plan import plan_content
from gamine.report.stored_run import StoredRun
from gamine.result_folder import ResultFolder


def write_report(path: Path) -> Path:
    """Write report.html into the folder of results at `path`, and return the page's path."""
    folder = ResultFolder(path)
    folder.read_summary()  # Locking would create a folder that does not exist.
    with folder.locked():
        return folder.write_report(_page(StoredRun(folder), path))


def _page(results: StoredRun, path: Path) -> str:
    summary = results.summary
    template, content_of = "plan.html", plan_content
    if summary.get("command") == "demote":
        template, content_of = "demotion.html", demotion_content
    try:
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
    templates.filters["shown"] = lambda value, form: "" if np.isnan(value) else format(value, form)
    return templates.get_template(template).render(content, frame=chart)
