"""Write the report on a folder of results."""

from pathlib import Path

import jinja2
import numpy as np

from gamine.analysis.output_files import REPORT
from gamine.errors import InputError
from gamine.io.atomic import write_text
from gamine.report import chart
from gamine.report.demotion import demotion_content
from gamine.report.plan import plan_content
from gamine.report.result_folder import ResultFolder


def write_report(folder: Path) -> Path:
    results = ResultFolder(folder)
    summary = results.summary
    template, content_of = "plan.html", plan_content
    if summary.get("command") == "demote":
        template, content_of = "demotion.html", demotion_content
    try:
        content = content_of(results) | {
            "summary": summary,
            "settings": summary["parameters"] | summary["inputs"] | summary.get("reading", {}),
            "version": summary["versions"]["gamine"],
        }
    except (KeyError, TypeError) as error:
        cause = f"the results are damaged or of different runs ({error})"
        raise InputError(f"{folder}: {cause}") from None
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("gamine.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    templates.filters["shown"] = lambda value, form: "" if np.isnan(value) else format(value, form)
    write_text(folder / REPORT, templates.get_template(template).render(content, frame=chart))
    return folder / REPORT
