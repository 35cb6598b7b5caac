"""Give each view a row, in a log whose rows may each hold a history: a list of views."""

from itertools import pairwise

import numpy as np

from gamine.arrays import Nodes
from gamine.errors import note
from gamine.inputs import cell_lists
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import UNKNOWN, NodeSet
from gamine.io.table import Table
from gamine.io.times import are_dates
from gamine.options.reading import ReadOptions


def one_view_per_row(
    log: Table, nodes: NodeSet, read_options: ReadOptions
) -> tuple[Table, Nodes, int]:
    """Return the views, their node numbers, and how many empty histories were left out.

    A list may be stored as one, written as in ["a", "b"], or joined as in `a b`.
    """
    table = without_marked_ids(log, read_options.missing)
    table = cell_lists.with_written_lists(table, "node", nodes.ids)
    if not cell_lists.holds_lists(table.frame["node"]):
        is_empty = table.empty_cells("node")
        filled = table.take(~is_empty) if is_empty.any() else table
        numbers = nodes.find(filled, "node")
        # One time may stand for a whole list, and its space must not be taken for a separator.
        has_time_lists = "time" in table and not are_dates(
            filled.frame["time"].head(cell_lists.SAMPLED)
        )
        beside = ["time"] if has_time_lists else []
        split = cell_lists.with_joined_lists(filled, "node", beside, numbers == UNKNOWN, nodes.ids)
        if split is None:
            table.ids("node")  # In a log with a row for each view, an empty cell is an error.
            return table, numbers, 0
        table, empty_count = split, int(is_empty.sum())
    else:
        empty_count = 0
    histories = [tuple(map(str, cell_lists.as_list(cell))) for cell in table.frame["node"]]
    table = _without_repeats(table, histories)
    views = cell_lists.one_item_per_row(table, "node", ["time"], nodes.ids)
    views = without_marked_ids(views, read_options.missing)
    return views, nodes.find(views, "node"), empty_count + histories.count(())


def _without_repeats(table: Table, histories: list[tuple[str, ...]]) -> Table:
    """Drop each history that another row of its walk repeats, or repeats and extends."""
    walks = table.ids("walk").astype(str).tolist()
    # Once sorted, a history stands just before any that starts with it. Of equal
    # histories, the one in the earliest row sorts last, and so is the one that stays.
    rows = sorted(range(len(table)), key=lambda row: (walks[row], histories[row], -row))
    repeated = [
        row
        for row, following in pairwise(rows)
        if walks[row] == walks[following]
        and len(histories[row]) > 1
        and histories[following][: len(histories[row])] == histories[row]
    ]
    if repeated:
        note(
            table.origin,
            f"{len(repeated):,} row(s) hold a history that another row of their walk repeats, such "
            f"as row {table.row(min(repeated))}; each history counts once",
        )
    return table.take(np.delete(np.arange(len(table)), repeated))
