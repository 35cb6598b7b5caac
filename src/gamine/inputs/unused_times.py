"""Doubt a log that is read in the order of its rows, though a column seems to hold its times."""

import re

import numpy as np

from gamine.algorithms.fitting import Trails
from gamine.arrays import Indices, Nodes
from gamine.doubts import doubt
from gamine.errors import InputError, muted, option
from gamine.inputs.rows import heading_words, value_codes
from gamine.io.table import Table
from gamine.io.times import read_times
from gamine.model.graph import Graph

_NAME_OF_A_TIME = re.compile(
    r"timestamp|(^|_)((date|unix|event)?time|date|ts|at|when|step|seq\w*|order|pos|position)(_|$)"
)
# Durations, and dates that belong to the item and not to its view.
_NAME_OF_ANOTHER_TIME = re.compile(
    r"dwell|duration|spent|(watch|load|read|play)_time$|time_on|zone|publish|upload|releas|updat"
)
_DATE_AND_TIME = re.compile(r"\d[-/. ]\w+[-/. ]\d.*\d:\d\d")


def doubt_unused_times(
    table: Table, walks: Indices, nodes: Nodes, graph: Graph, max_pause: float
) -> None:
    """Doubt the first unused column that would change the walks, if it were their time.

    The rows of `table`, `walks` and `nodes` are in the order of the views.
    """
    for label, name in table.others.items():
        words, first_cell = heading_words(name), str(table.cell(label, 0))
        is_time = _NAME_OF_A_TIME.search(words) or _DATE_AND_TIME.search(first_cell)
        if not is_time or _NAME_OF_ANOTHER_TIME.search(words):
            continue
        with_time = table.assign({"time": table.frame[label]})
        if effect := _effect_of_time(with_time, walks, nodes, graph, max_pause):
            doubt(
                "order",
                f"{table.origin}: views count in the order of their rows, but the column {name!r} "
                f"{effect}. If it is the time, say so with {option('columns', {'time': name})}",
            )
            return


def _effect_of_time(
    table: Table, walks: Indices, nodes: Nodes, graph: Graph, max_pause: float
) -> str | None:
    """Say how the column `time` would change the walks, or return None if it would not."""
    within = np.diff(walks) == 0
    if not np.diff(value_codes(table.frame["time"]))[within].any():
        return None
    try:
        with muted():
            ticks, per_second, _ = read_times(table)
    except InputError:
        return "may give another order"
    if per_second is None:  # Plain numbers may count anything, so their order must fit better.
        as_is, by_time = (
            Trails.of(graph, walks, views).clicks.sum()
            for views in (nodes, nodes[np.lexsort((ticks, walks))])
        )
        return "gives another order" if by_time > as_is else None
    pauses = np.diff(ticks)[within] / per_second
    if pauses.min() < 0:
        return "gives another order"
    return "shows long pauses" if pauses.max() > max_pause else None
