"""Compute the findings: whether each part holds, for each dataset, ALS setting and seed."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.replication.cells.cell import SEEDED
from gamine.replication.judging.criterion import DECIMALS, Check
from gamine.replication.judging.quantities import AXES
from gamine.replication.judging.scopes import Case
from gamine.replication.measures.saved import Keys, load_table

EARLY = 10  # a run's `early` value is the share left after this many rewirings
COLUMNS = [
    *("claim", "part", "dataset", "variant", "seed", "value", "holds"),
    *("settings", "settings_met", "simulated"),
]


def judge(checks: list[Check], facts: Path | None = None) -> Iterator[pd.DataFrame]:
    """Yield one table, with a finding for each part and each of its cases that has results.

    A finding's `value` is the worst over the part's settings, and the finding `holds` if all
    settings meet the criterion. With the measure `facts`, a dataset that does not meet a part's
    premises gets no finding.
    """
    known = load_table(facts) if facts else pd.DataFrame(columns=["dataset"])
    files = {file for check in checks for file in check.tables}
    loaded = {file: _with_draws(_as_runs(load_table(file))) for file in files}
    rows = []
    for check in checks:
        tables = [loaded[file] for file in check.tables]
        if check.rows:
            tables = [table.query(check.rows) for table in tables]
        for case in _cases(check, tables[0]):
            if not check.premises.unmet(known[known.dataset == case.dataset]):
                rows.append(_finding(check, case, [_rows_of(case, table) for table in tables]))
    yield pd.DataFrame(list(filter(None, rows)), columns=COLUMNS)


def _cases(check: Check, table: pd.DataFrame) -> list[Case]:
    """List the cases of a part. A timed part has a case for each graph and repeated timing."""
    if not check.timed:
        return check.cases
    repeats = table.draw.fillna(0).astype(int).unique().tolist()
    return [case._replace(seed=repeat) for case in check.cases for repeat in repeats]


def _finding(check: Check, case: Case, tables: list[pd.DataFrame]) -> Keys | None:
    """Judge one part on one case. Return None if the tables hold nothing to judge."""
    if any(table.empty for table in tables):
        return None
    # Adding 0.0 turns −0.0 into 0.0.
    values = np.asarray(check.values(*tables), dtype=float).round(DECIMALS).ravel() + 0.0
    if not len(values):
        return None
    met = check.criterion.met_by(values)
    return case._asdict() | {
        "claim": check.claim,
        "part": check.part,
        "value": check.criterion.worst(values),
        "holds": bool(met.all()),
        "settings": len(met),
        "settings_met": int(met.sum()),
        "simulated": any(table.simulated.any() for table in tables),
    }


def _rows_of(case: Case, table: pd.DataFrame) -> pd.DataFrame:
    """Select the case's datasets, if it names any, and the rows of its seed or repeat.

    The column `is_subject` marks the first of those datasets, beside which the others stand.
    """
    rows = table[table.draw.isna() | (table.draw == case.seed)]
    if not case.stored:
        return rows
    rows = rows[rows.dataset.isin(case.stored)]
    return rows.assign(is_subject=rows.dataset == case.stored[0])


def _as_runs(table: pd.DataFrame) -> pd.DataFrame:
    """Reduce a table of curves to each run's last row, and add the column `early`.

    A table without the column `step` holds no curves, and is returned as it is.
    """
    if "step" not in table:
        return table
    keys = [name for name in (*AXES, "objective") if name in table]
    early = table.assign(early=table.left.where(table.step <= EARLY))
    return early.groupby(keys, sort=False).last().reset_index()


def _with_draws(table: pd.DataFrame) -> pd.DataFrame:
    """Add the column `draw`: the seed that a row belongs to, or NaN if it serves every seed."""
    if "repeat" in table:
        return table.assign(draw=table["repeat"])
    if "algorithm" not in table:
        return table.assign(draw=table.get("draw", np.nan))
    # All seeds of BL1 get the name "bl1". They then count as one rival, and a graph has one finding
    # however many seeds BL1 ran with.
    return table.assign(
        draw=np.nan, algorithm=table.algorithm.mask(table.algorithm.str.fullmatch(SEEDED), "bl1")
    )
