"""Gamine's answer to polarization, as a rival for `squares`: every partisan item counts as harm.

The task's costs give a leaning from 0 to 1, with the centre at 0.5.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

import gamine

if TYPE_CHECKING:
    from scipy import sparse


def partisan_exposure(task: gamine.Task) -> float:
    """A metric: the total exposure to partisan items of either side."""
    return float(task.start @ task.exposure(_partisanship(task)))


def gamine_on_partisan(task: gamine.Task) -> Iterator[gamine.Rewiring]:
    """A method: run Gamine on that exposure, under the paper's rules."""
    result = gamine.rewire(
        _as_table(task.transitions(), "weight"),
        pd.Series(_partisanship(task)),
        task.budget,
        alpha=task.alpha,
        relevance=None if task.relevance is None else _as_table(task.relevance, "relevance"),
        quality=task.quality,
        discount="position",
        start=pd.Series(task.start),
        avoid_harmful=False,
        avoid_sinks=False,
        progress=False,
    )
    for step in result.rewirings.itertuples():
        yield gamine.Rewiring(step.source, step.old_target, step.new_target)


def _partisanship(task: gamine.Task) -> np.ndarray:
    return 2 * np.abs(task.costs - 0.5)


def _as_table(matrix: sparse.csr_array, column: str) -> pd.DataFrame:
    """Return a matrix as a table, which unlike a matrix tells `rewire` the order of each list."""
    entries = matrix.tocoo()
    return pd.DataFrame({"source": entries.row, "target": entries.col, column: entries.data})
