"""Say where a run differs from the published one. Timings never repeat, and are left out."""

from collections import defaultdict
from collections.abc import Container, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gamine.replication.judging.findings import COLUMNS
from gamine.replication.judging.verdicts import Verdict
from gamine.replication.measures.saved import load_table
from gamine.replication.pages.overview import LEADING_PARTS, load_findings
from gamine.replication.studies import grid
from gamine.replication.studies.in_order import PARTS

TOLERANCE = 1e-4  # absolute up to 1, and relative above; processors differ by less
HEADLINE_TOLERANCE = 0.003  # in the same way; the manual rounds to whole percentage points
SHARE_TOLERANCE = 0.05  # for the share of a part's findings that hold
KEYS = ["part", "dataset", "variant", "seed"]
MOST_NAMED = 20

Row = dict[Any, Any]
Findings = dict[str, list[Row]]  # by a name made of the `KEYS`
Difference = tuple[str, str]  # a name, and how the two runs differ there; "" if they do not


class Comparison(NamedTuple):
    lines: list[str]
    agrees: bool


def compare_runs(ours: list[Path], published: list[Path], timed: Container[str] = ()) -> Comparison:
    """Compare two lists of measures, findings included. `timed` names the measures of time.

    The runs agree unless a verdict or a headline number has changed. Rounding on another processor
    can move a few links, and so cause smaller differences.
    """
    tables = [_untimed_findings(measures) for measures in (ours, published)]
    changes = [*_changed_verdicts(*tables), *_changed_headlines(*map(_by_name, tables))]
    findings = _differences_of_findings(*map(_by_name, tables))
    measures = _differences_of_measures(_other_measures(ours), _other_measures(published), timed)
    lines = [
        f"Verdicts and headline numbers that have changed: {len(changes):,}."
        if changes
        else "No verdict and no headline number has changed.",
        *(f"  {change}" for change in changes[:MOST_NAMED]),
        f"In detail, timings aside and to {TOLERANCE:g}:",
        *_counted("findings", findings, MOST_NAMED),
        *_counted("measures", measures, len(measures)),
    ]
    return Comparison(lines, not changes)


def compare_output(target: str, ours: list[Path], published: list[Path]) -> Comparison:
    """Compare the measures behind one figure or table with the published ones of their names."""
    own = {file.stem: file for file in ours}
    theirs = {file.stem: file for file in published if file.stem in own}
    measures = _differences_of_measures(own, theirs, ())
    agrees = not any(how for _, how in measures)
    verdict = "has" if agrees else "differs from"
    lines = [f"{target} {verdict} the published numbers, to {TOLERANCE:g}."]
    return Comparison([*lines, *(f"  {name}: {how}" for name, how in measures if how)], agrees)


def _changed_verdicts(ours: pd.DataFrame, published: pd.DataFrame) -> Iterator[str]:
    """Yield a line for each part whose verdict is another, or holds in a clearly other share."""
    for part in (*PARTS, *grid.PARTS):
        new, old = (Verdict.of(part, findings).tally() for findings in (ours, published))
        shares = [tally.met / max(tally.total, 1) for tally in (new, old)]
        if new.word != old.word or abs(shares[0] - shares[1]) > SHARE_TOLERANCE:
            here, there = (f"{tally.word} ({tally.met} of {tally.total})" for tally in (new, old))
            yield f"{part.name}: {here}, against the published {there}"


def _changed_headlines(ours: Findings, published: Findings) -> Iterator[str]:
    """Yield a line for each number that the manual may quote, and would then quote otherwise."""
    for name, rows in (published | ours).items():
        if pd.isna(rows[0]["claim"]) or rows[0]["part"] in LEADING_PARTS:
            new, old = ([row["value"] for row in run.get(name, [])] for run in (ours, published))
            tolerance = HEADLINE_TOLERANCE
            if len(new) != len(old) or not np.allclose(new, old, tolerance, tolerance, True):
                how = _difference_of_finding(ours.get(name, []), published.get(name, []))
                yield f"{name}: {how}"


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


def _untimed_findings(measures: list[Path]) -> pd.DataFrame:
    tables = list(filter(_holds_findings, measures))
    findings = load_findings(tables) if tables else pd.DataFrame(columns=COLUMNS)
    return findings[~findings.part.isin([part.name for part in PARTS if part.timed])]


def _by_name(findings: pd.DataFrame) -> Findings:
    """Group the findings by a name made of their `KEYS`."""
    named = defaultdict(list)
    for row in findings.to_dict("records"):
        named["{} on {} ({}, seed {})".format(*(row[key] for key in KEYS))].append(row)
    return named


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
