"""Say where a run differs from the published one. Timings never repeat, and are left out."""

from collections import defaultdict
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gamine.replication.measures.saved import load_table
from gamine.replication.pages.overview import load_findings
from gamine.replication.studies.in_order import PARTS

TOLERANCE = 1e-4  # absolute up to 1, and relative above; processors differ by less
KEYS = ["part", "dataset", "variant", "seed"]
MOST_NAMED = 20

Row = dict[Any, Any]
Findings = dict[str, list[Row]]  # by a name made of the `KEYS`
Difference = tuple[str, str]  # a name, and how the two runs differ there; "" if they do not


def comparison(ours: list[Path], published: list[Path], timed: Container[str] = ()) -> list[str]:
    """Compare two lists of measures, findings included, and return the lines of a report.

    `timed` names the measures of time.
    """
    findings = _differences_of_findings(*map(_untimed_findings, (ours, published)))
    measures = _differences_of_measures(_other_measures(ours), _other_measures(published), timed)
    same = not any(how for _, how in (*findings, *measures))
    verdict = "gives" if same else "differs from"
    return [
        f"This run {verdict} the published results (timings aside, to {TOLERANCE:g}).",
        *_counted("findings", findings, MOST_NAMED),
        *_counted("measures", measures, len(measures)),
    ]


def _counted(noun: str, differences: list[Difference], most_named: int) -> Iterator[str]:
    """Yield a line that counts the differences, then up to `most_named` of them.

    The total includes everything that either run has.
    """
    lines = [f"  {name}: {how}" for name, how in differences if how]
    yield f"{len(lines):,} of {len(differences):,} {noun} differ."
    yield from lines[:most_named]
    if len(lines) > most_named:
        yield f"  and {len(lines) - most_named:,} more"


def _holds_findings(measure: Path) -> bool:
    return measure.stem.endswith("findings")


def _other_measures(measures: list[Path]) -> dict[str, Path]:
    return {file.stem: file for file in measures if not _holds_findings(file)}


def _untimed_findings(measures: list[Path]) -> Findings:
    """Load the findings that are not about time, grouped by a name made of their `KEYS`."""
    tables = list(filter(_holds_findings, measures))
    timed = {part.name for part in PARTS if part.timed}
    findings = defaultdict(list)
    for row in load_findings(tables).to_dict("records") if tables else []:
        if row["part"] not in timed:
            name = "{} on {} ({}, seed {})".format(*(row[key] for key in KEYS))
            findings[name].append(row)
    return findings


def _differences_of_findings(ours: Findings, published: Findings) -> list[Difference]:
    """Compare the findings by name. Those that hold in only one of the runs come first."""
    differences = [
        (name, _difference_of_finding(ours.get(name, []), published.get(name, [])))
        for name in published | ours
    ]
    return sorted(differences, key=lambda difference: "only here" not in difference[1])


def _difference_of_finding(ours: list[Row], published: list[Row]) -> str:
    """Describe how a finding differs between the runs, or return "" if it does not.

    Each list holds all the rows with the finding's name. Normally that is one row.
    """
    if not (ours and published):
        return "only in this run" if ours else "only published"
    if len(ours) != len(published):
        return f"listed {len(ours)} time(s), against the published {len(published)}"
    changes: list[str] = []
    for row, before in zip(ours, published, strict=True):
        for column in row | before:
            new, old = row.get(column), before.get(column)
            if column == "holds" and str(new) != str(old):
                changes.insert(0, f"{'holds' if new else 'fails'} only here")
            elif isinstance(new, float) and isinstance(old, float):
                if not np.isclose(new, old, TOLERANCE, TOLERANCE, equal_nan=True):
                    changes.append(f"`{column}` is {new:.6g}, against the published {old:.6g}")
            elif str(new) != str(old):
                changes.append(f"`{column}` is {new}, against the published {old}")
    return "; ".join(changes)


def _differences_of_measures(
    ours: dict[str, Path], published: dict[str, Path], timed: Container[str]
) -> list[Difference]:
    """Compare the measures by name. A measure of time only has to exist in both runs."""
    differences = []
    for name in sorted(ours | published):
        if name not in ours or name not in published:
            differences.append((name, "only in this run" if name in ours else "only published"))
        elif name not in timed:
            differences.append((name, _difference_of_measure(ours[name], published[name])))
    return differences


def _difference_of_measure(file: Path, published_file: Path) -> str:
    """Describe how a measure differs from the published one, or return "" if it does not."""
    ours, published = load_table(file), load_table(published_file)
    if list(ours) != list(published):
        return f"other columns: {', '.join(ours.columns.symmetric_difference(published.columns))}"
    if len(ours) != len(published):
        return f"{len(ours):,} rows, against the published {len(published):,}"
    changes = []
    for name in ours:
        first, second = ours[name], published[name]
        if first.dtype.kind in "if" and second.dtype.kind in "if":
            rows, size = ~_close(first, second), f", by up to {(first - second).abs().max():.3g}"
        else:
            rows, size = (first.astype(object).map(str) != second.astype(object).map(str)), ""
        if rows.any():
            datasets = ", ".join(ours.dataset[rows].unique()[:3])
            changes.append(f"`{name}` in {rows.sum():,} of {len(ours):,} rows{size} ({datasets})")
    return "; ".join(changes)


def _close(first: pd.Series, second: pd.Series) -> pd.Series:
    return pd.Series(np.isclose(first, second, TOLERANCE, TOLERANCE, equal_nan=True), first.index)
