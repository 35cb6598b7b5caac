"""Doubt columns of the edges that are not read, though they seem to hold a part of the graph."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import Literal

import numpy as np

from gamine.arrays import Nodes
from gamine.doubts import doubt
from gamine.errors import InputError, option
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import ENDS, direction_column, heading_words, rise_in_each_list
from gamine.inputs.series import about_list_columns, list_columns
from gamine.io.columns import OTHER
from gamine.io.table import Table
from gamine.options.tables import Heading

Role = Literal["weight", "rank"]

SAMPLED = 1000  # cells
# Column names, as `heading_words` gives them. pandas and Polars call counts `0`, `size` or `len`.
_LOOKS_LIKE = {
    "weight": re.compile(
        r"weigh|^(0|size|len|proportion|total|num|share|p)$|(^|_)(w|wt|n|cnt|(click|view)?counts?"
        r"|n?clicks?|freq\w*|views?|visits?|hits|plays|impressions|transitions|occurrences|times"
        r"|prob\w*|scores?|strength|value|ctr)(_|$)"
    ),
    "rank": re.compile(r"(^|_)(rank\w*|pos|position|order|slot)(_|$)"),
}
# A cell that may be a weight: a number, a list of them, or attributes as NetworkX writes them.
_NUMBER = re.compile(r"^\W*\d[\d\W]*([eE][+-]?\d+)?$|weight")


def doubt_unused_columns(
    table: Table, nodes: NodeSet, sources: Nodes, roles: Collection[Role], used: str | None = None
) -> None:
    """Doubt the columns that look like further targets, or like one of the `roles`.

    `used` is the label of a column that the command reads for another purpose.
    """
    read = (used, direction_column(table))
    labels = [label for label in table.others if label not in read]
    series = list_columns([None, table.headings.get("target"), *table.others.values()])
    if (target := table.headings.get("target")) in series:
        doubt("columns", f"{table.origin}: only {target!r} is read. {about_list_columns(series)}")
    elif label := next((label for label in labels if holds_nodes(table, label, nodes)), None):
        doubt(
            "columns",
            f"{table.origin}: {_described(table, label)} is not used, but holds ids of nodes. If "
            "they are further targets, give each a row",
        )
    for role in (role for role in roles if role not in table):
        for label in (label for label in labels if _could_be(role, table, label, sources)):
            remedy = option("columns", {role: _heading(table, label)})
            doubt(
                "columns",
                f"{table.origin}: {_described(table, label)} is not used, but looks like the "
                f"{role}. If it is, say so with {remedy}",
            )
            break


def holds_nodes(table: Table, label: str, nodes: NodeSet, *, numbers_too: bool = False) -> bool:
    """Whether many cells of a column are ids of nodes, other than those of their own rows.

    Where nodes are numbered, any count or year looks like one. So a column of small numbers can
    hold nodes only if `numbers_too`, or if its heading is blank.
    """
    filled = table.take(np.flatnonzero(~table.empty_cells(label))[:SAMPLED]).frame.astype(str)
    cells, ends = filled[label].str.strip(), filled.filter(ENDS)
    # A list that runs on into columns without a name may lead mostly to unknown nodes.
    is_run_on = isinstance(_heading(table, label), int) and label != f"{OTHER}1"
    numbers_too |= is_run_on and table.others[label] == ""
    if not numbers_too and cells.str.fullmatch(r"[-+]?[\d.]{1,9}").all():
        return False
    is_node = cells.isin(nodes.ids.astype(str)) & ~ends.eq(cells, axis=0).any(axis=1)
    return bool(is_node.mean() > (0.05 if is_run_on else 0.5))


def _could_be(role: Role, table: Table, label: str, sources: Nodes) -> bool:
    """Whether a column is named and filled like a weight or a rank, and would make a difference."""
    name = table.others[label]
    is_numbered = name == f"column {label.removeprefix(OTHER)}"
    if not (_LOOKS_LIKE[role].search(heading_words(name)) or (is_numbered and role == "weight")):
        return False
    with suppress(InputError):
        numbers = table.numbers(label, -np.inf, allow_empty=True)
        if role == "weight":
            return len(np.unique(numbers[~np.isnan(numbers)])) > 1
        return not rise_in_each_list(numbers, sources)
    return any(_NUMBER.search(str(cell)) for cell in table.frame[label].head(20))


def _heading(table: Table, label: str) -> Heading:
    """Return a column's name, or its position if it has none."""
    name, place = str(table.others[label]), label.removeprefix(OTHER)
    is_nameless = re.fullmatch(rf"\s*|column {re.escape(place)}|Unnamed: \d+", name)
    return int(place) if is_nameless and place.isdigit() else name


def _described(table: Table, label: str) -> str:
    heading = _heading(table, label)
    return f"column {heading}" if isinstance(heading, int) else f"the column {heading!r}"
