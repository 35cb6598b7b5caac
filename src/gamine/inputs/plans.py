"""Check a table of rewirings, step by step."""

from contextlib import suppress

import numpy as np
import pandas as pd

from gamine.algorithms.given import IllegalStep, Step, apply_step
from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.doubts import doubt
from gamine.errors import InputError, option
from gamine.inputs.instance import Instance
from gamine.inputs.nodes import DROPPED
from gamine.io.table import Table


def doubt_order_of_steps(table: Table) -> None:
    steps = _numbers(table, "step")
    if np.any(np.diff(steps[~np.isnan(steps)]) < 0):
        cause = "rows are applied in their order, which is not that of `step`. Sort them by it"
        doubt("order", f"{table.origin}: {cause}")


def ids_in(table: Table) -> Table:
    """Return every id that the steps name, in the column `node`."""
    ids = pd.concat([table.ids(column).astype(object) for column in Step._fields])
    return Table(table.origin, ids.to_frame("node"))


def check_plan(table: Table, instance: Instance) -> RewiredGraph:
    """Apply the steps in the order of the rows, and return the graph. Refuse an illegal step."""
    columns = [instance.nodes.numbers_of(table, column) for column in Step._fields]
    for column, numbers in zip(Step._fields, columns, strict=True):
        cause = f"was removed by {option('drop_sinks')}, or is only in {option('later')}"
        table.reject(numbers == DROPPED, column, cause)
    rewired = RewiredGraph(instance.problem)
    for position, step in enumerate(np.column_stack(columns).tolist()):
        try:
            apply_step(rewired, Step(*step))
        except IllegalStep as error:
            source, old, new = (table.cell(column, position) for column in Step._fields)
            table.fail(position, f"cannot rewire {source!r} -> {old!r} to {new!r}: {error}")
    return rewired


def recorded_share_left(table: Table) -> float | None:
    """The share of exposure left according to the table's `gain` and `exposure`, if it has them."""
    gains, exposures = _numbers(table, "gain"), _numbers(table, "exposure")
    if not len(table) or not (initial := gains[0] + exposures[0]) > 0 or np.isnan(exposures[-1]):
        return None
    return float(exposures[-1] / initial)


def _numbers(table: Table, column: str) -> np.ndarray:
    """An optional column's numbers, or all NaN if it is absent or unreadable.

    Such a column does not affect the result, so bad cells in it are no reason to refuse the plan.
    """
    with suppress(InputError, KeyError):
        return table.numbers(column, -np.inf, allow_empty=True)
    return np.full(len(table), np.nan)
