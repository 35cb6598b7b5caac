"""Gather what the report shows from a folder of results."""

from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd

from gamine.analysis.summary import describe
from gamine.errors import InputError
from gamine.io.atomic import write_text
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.records import read_record
from gamine.io.write import FORMATS, REPORT, SUMMARY
from gamine.report import chart

SHOWN = 10  # items in each ranking
NOTICEABLE = 1e-6  # relative change in visits
_NODE_NUMBERS = ("cost", "visits_before", "visits_after", "quality_before", "quality_after")


def write_report(folder: Path) -> Path:
    if not (folder / SUMMARY).is_file():
        raise InputError(f"{folder}: no {SUMMARY}; pass the --out folder of `gamine rewire`")
    try:
        content = _content(folder)
    except (KeyError, TypeError) as error:
        raise InputError(
            f"{folder}: the results are damaged or of different runs ({error})"
        ) from None
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("gamine.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    write_text(folder / REPORT, templates.get_template("page.html").render(content))
    return folder / REPORT


def _content(folder: Path) -> dict[str, Any]:
    summary = read_record(folder / SUMMARY)
    extension = dict(zip(FORMATS, FORMATS, strict=True))[summary["format"]]
    ends = ("source", "old_target", "new_target")
    rewirings = _read(folder / f"rewirings.{extension}", ends, ("step", "gain", "exposure"))
    nodes = _read(folder / f"nodes.{extension}", ("node",), _NODE_NUMBERS)
    if len(rewirings) != summary["rewirings"]:
        raise InputError(f"{folder}: rewirings.{extension} and {SUMMARY} are of different runs")
    nodes["change"] = nodes.visits_after - nodes.visits_before
    moved = nodes[nodes.change.abs() > NOTICEABLE * (1 + nodes.visits_before)]
    harmless = nodes.cost == 0
    lists = nodes.set_index("node").loc[rewirings.source.unique()]
    lists["changes"] = rewirings.source.value_counts()
    initial, bound = summary["initial_exposure"], summary["gain_bound"]
    least_possible = None if bound is None else max(initial - bound, 0)
    rankings = {
        "Items that gain most visits": moved[moved.change > 0].nlargest(SHOWN, "change"),
        "Items that lose most visits": moved[moved.change < 0].nsmallest(SHOWN, "change"),
        "Harmless items that lose most visits": moved[
            (moved.change < 0) & (moved.cost == 0)
        ].nsmallest(SHOWN, "change"),
    }
    groups = {"Harmless (cost 0)": nodes[harmless], "Cost above 0": nodes[~harmless]}
    return {
        "summary": summary,
        "settings": summary["parameters"] | summary["inputs"],
        "version": summary["versions"]["gamine"],
        "sentences": describe(summary),
        "least_possible": least_possible,
        "chart": chart.exposure_chart([initial, *rewirings.exposure], least_possible),
        "frame": chart,
        "rewirings": rewirings.to_dict("records"),
        "lists": lists.sort_values("quality_after", kind="stable").reset_index().to_dict("records"),
        "rankings": {title: table.to_dict("records") for title, table in rankings.items()},
        "groups": {
            title: (len(group), group.visits_before.sum(), group.visits_after.sum())
            for title, group in groups.items()
        },
    }


def _read(path: Path, ids: tuple[str, ...], numbers: tuple[str, ...]) -> pd.DataFrame:
    table = read_table(path, Columns(ids + numbers))
    frame = pd.DataFrame({name: table.ids(name).to_numpy() for name in ids})
    for name in numbers:
        frame[name] = table.numbers(name, -np.inf, allow_empty=name.startswith("quality"))
    return frame
