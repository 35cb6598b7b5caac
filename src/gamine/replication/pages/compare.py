"""Say where a run differs from the published one. Timings never repeat, and are left out."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.replication.claims.criteria import PARTS
from gamine.replication.experiments.saved import load_table
from gamine.replication.pages.overview import load_findings

TOLERANCE = 1e-4  # absolute up to 1, and relative above; processors differ by less
KEYS = ["part", "dataset", "variant", "seed"]
MOST_NAMED = 20


def comparison(measures: dict[Path, Path], findings: dict[Path, Path]) -> list[str]:
    """Each of this run's files leads to its published twin."""
    published = _untimed(list(findings.values()))
    changed = list(_changed_findings(_untimed(list(findings)), published))
    untimed = {ours: twin for ours, twin in measures.items() if not ours.stem.startswith("timing")}
    different = [
        f"{ours.stem}: {how}" for ours, twin in untimed.items() if (how := _difference(ours, twin))
    ]
    lines = [
        f"{len(changed):,} of {len(published):,} findings differ.",
        *(f"  {line}" for line in changed[:MOST_NAMED]),
        *([f"  and {len(changed) - MOST_NAMED:,} more"] if len(changed) > MOST_NAMED else []),
        f"{len(different)} of {len(untimed)} measures differ.",
        *(f"  {line}" for line in different),
    ]
    verdict = "differs from" if changed or different else "gives"
    return [f"This run {verdict} the published results (timings aside, to {TOLERANCE:g}).", *lines]


def _untimed(tables: list[Path]) -> pd.DataFrame:
    rows = load_findings([table for table in tables if table.exists()])
    return rows[~rows.part.isin([name for name, part in PARTS.items() if part.timed])]


def _changed_findings(ours: pd.DataFrame, published: pd.DataFrame) -> Iterator[str]:
    """Those whose verdict changed come first."""
    rows = ours.merge(published, "outer", KEYS, suffixes=("", "_before"), indicator="where")
    rows["flipped"] = rows.holds.map(str) != rows.holds_before.map(str)
    changed = rows[
        rows.flipped | (rows["where"] != "both") | ~_close(rows.value, rows.value_before)
    ]
    for row in changed.sort_values("flipped", ascending=False, kind="stable").itertuples():
        how = f"{row.value:.6g}, against the published {row.value_before:.6g}"
        if row.where != "both":
            how = "only in this run" if row.where == "left_only" else "only published"
        elif row.flipped:
            how = f"{'holds' if row.holds else 'fails'} only here, with {how}"
        yield f"{row.part} on {row.dataset} ({row.variant}, seed {row.seed}): {how}"


def _difference(file: Path, twin: Path) -> str:
    if not twin.exists():
        return "not published"
    ours, published = load_table(file), load_table(twin)
    if list(ours) != list(published):
        return f"other columns: {', '.join(ours.columns.symmetric_difference(published.columns))}"
    if len(ours) != len(published):
        return f"{len(ours):,} rows, against the published {len(published):,}"
    found = []
    for name in ours:
        first, second = ours[name], published[name]
        if first.dtype.kind in "if" and second.dtype.kind in "if":
            rows, size = ~_close(first, second), f", by up to {(first - second).abs().max():.3g}"
        else:
            rows, size = (first.astype(object).map(str) != second.astype(object).map(str)), ""
        if rows.any():
            datasets = ", ".join(ours.dataset[rows].unique()[:3])
            found.append(f"`{name}` in {rows.sum():,} of {len(ours):,} rows{size} ({datasets})")
    return "; ".join(found)


def _close(first: pd.Series, second: pd.Series) -> pd.Series:
    return pd.Series(np.isclose(first, second, TOLERANCE, TOLERANCE, equal_nan=True), first.index)
