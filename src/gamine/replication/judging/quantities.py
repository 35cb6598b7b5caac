"""Quantities that several claims share, and the pieces from which studies build their own.

A quantity has one value for each setting. Its function gets the rows of one case, usually one
graph. A parameter called `runs` is a table with a row per run. Its column `left` is the share of
the initial exposure (or other objective) that remains at the end, and `early` is the share that
remains after ten rewirings.
"""

from typing import Any

import numpy as np
import pandas as pd

from gamine.replication.cells.cell import Cell

AXES = [*Cell("").coordinates, "budget"]

Values = Any  # array-like; empty if the table has nothing to compare


def along(runs: pd.DataFrame, axis: str, value: str = "left") -> pd.DataFrame:
    """Pivot the runs into a column for each value of `axis`, and a row for each other setting.

    The columns are in rising order. Where several runs share a setting, as the seeds of BL1 do, the
    least value counts.
    """
    others = [name for name in AXES if name != axis and name in runs]
    return runs.pivot_table(value, others, axis, "min")


def difference(table: pd.DataFrame, first: object, second: object) -> Values:
    """Subtract column `second` from column `first`. Return no values if either is missing."""
    return table[first] - table[second] if {first, second} <= set(table) else []


def rises_with(runs: pd.DataFrame, axis: str) -> Values:
    """Return how much the share left rises from each value of `axis` to the next larger."""
    return np.diff(along(runs, axis))


def lead_of(runs: pd.DataFrame, algorithm: str, rivals: list[str]) -> Values:
    """Return the share that the best rival leaves, minus the share that `algorithm` leaves."""
    left = along(runs, "algorithm")
    return left[rivals].min(axis=1) - left[algorithm]
