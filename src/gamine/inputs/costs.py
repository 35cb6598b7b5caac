"""Check the table of costs, which defines the nodes."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.doubts import doubt
from gamine.errors import InputError, note, option
from gamine.inputs import missing
from gamine.inputs.kinds import ALSO
from gamine.inputs.labels import costs_of_labels
from gamine.inputs.nodes import NodeSet, as_index
from gamine.inputs.rows import heading_words
from gamine.io.limits import require_rows
from gamine.io.table import Table
from gamine.options.reading import ReadOptions
from gamine.options.tables import MAX_NODES

_HIGHER_IS_BETTER = re.compile(
    r"(^|_)(reliab|trust|credib|factual|accura|reputa|quality|safe|harmless|benign)"
)
_NEGATION = re.compile(r"(^|_)(low|not?|non|poor|bad|lack|risk|harm|cost|violation|flag\w*)(_|$)")


def check_costs(table: Table, read_options: ReadOptions) -> NodeSet:
    """Return the nodes of the cost table with their costs, which are NaN where unlabelled."""
    table = missing.without_marked_ids(table, read_options.missing)
    if (empty := table.empty_cells("node")).all():
        raise InputError(f"{table.origin}: there are no nodes")
    require_rows(table.origin, len(table), MAX_NODES, "nodes")
    if len(nameless := np.flatnonzero(empty)):
        if read_options.unlabelled is None:
            remedy = f"with {option('unlabelled', 'COST')}, such rows are skipped"
            table.fail(nameless[0], f"node is empty; {remedy}")
        first = table.row(nameless[0])
        note(table.origin, f"skipped {len(nameless):,} row(s) without a node, such as row {first}")
        table = table.take(~empty)
    ids = as_index(table.ids("node").to_numpy(object))
    columns = _columns_of_costs(table, read_options)
    if read_options.label:
        costs = costs_of_labels(list(columns.values()), read_options.label)
    else:
        costs = list(map(_numbers, columns.values()))
    repeated = ids.duplicated()
    for column, values in zip(columns.values(), costs, strict=True):
        if repeated.any():
            _require_agreement(column, ids, values)
        _check_blanks(column.take(~repeated), values[~repeated], read_options)
    if len(repeats := np.flatnonzero(repeated)):
        fact = f"{len(repeats):,} row(s) repeat a node and its cost"
        note(table.origin, f"{fact}, such as row {table.row(repeats[0])}")
    harms = pd.DataFrame({name: c[~repeated] for name, c in zip(columns, costs, strict=True)})
    captions = table.frame.filter(["name", "group"])[~repeated].reset_index(drop=True)
    captions = captions.astype(object).fillna("").astype(str)
    return NodeSet(ids[~repeated], costs[0][~repeated], table.origin, captions, harms=harms)


def _columns_of_costs(table: Table, read_options: ReadOptions) -> dict[str, Table]:
    """Return a table node,cost for the main cost and for each further one, by its heading."""
    columns: dict[str, Table] = {}
    for label in ["cost", *(label for label in table.headings if label.startswith(ALSO))]:
        if (heading := str(table.headings.get(label, label))) in columns:
            cause = f"{option('also')} names the column {heading!r}, which already counts as a harm"
            raise InputError(f"{table.origin}: {cause}")
        cells = table.frame[label]
        if (absent := missing.marked(table, [label], read_options.missing)).any():
            cells = cells.mask(absent)
        origin = table.origin if label == "cost" else f"{table.origin}, column {heading!r}"
        column = replace(table, origin=origin, headings={"cost": heading})
        columns[heading] = column.assign({"cost": cells})
    return columns


def _numbers(column: Table) -> Floats:
    costs = column.numbers("cost", 0, 1, allow_empty=True, remedy=_about_a_label)
    _doubt_heading(column)
    return costs


def _check_blanks(column: Table, costs: Floats, read_options: ReadOptions) -> None:
    """Refuse the rows without a cost, or note them if an option stands in for it."""
    if read_options.unlabelled is None:
        remedy = f"{option('unlabelled', 'COST')} would stand in for it"
        column.reject(np.isnan(costs), "cost", f"is empty or NaN, not a number; {remedy}")
    elif len(blanks := np.flatnonzero(np.isnan(costs))):
        first = column.cell("node", blanks[0])
        note(column.origin, f"{len(blanks):,} row(s) have no cost, such as that of {first!r}")


def _doubt_heading(table: Table) -> None:
    """Doubt a column of costs whose name says that higher is better."""
    words = heading_words(name := table.headings.get("cost", ""))
    if _HIGHER_IS_BETTER.search(words) and not _NEGATION.search(words):
        doubt(
            "labels",
            f"{table.origin}: a high cost means harm, but a high {name!r} sounds like the "
            f"opposite. Use 1 minus it, or give each value its cost with "
            f"{option('label', {'VALUE': 'COST'})}",
        )


def _require_agreement(table: Table, ids: pd.Index, costs: Floats) -> None:
    """Refuse a node that has two different costs."""
    codes = pd.factorize(ids)[0]
    firsts, values = np.unique(codes, return_index=True)[1][codes], np.nan_to_num(costs, nan=-1)
    for row in np.flatnonzero(values != values[firsts]).tolist():
        cells = " and ".join(repr(table.cell("cost", n)) for n in (firsts[row], row))
        earlier = f"node {ids[row]!r} is already in row {table.row(firsts[row])}"
        table.fail(row, f"{earlier}, and the costs {cells} disagree; keep one")


def _about_a_label(cell: object) -> str:
    """Return the advice that ends the error about a cost that is not a number from 0 to 1."""
    labels = option("label", {"LABEL": "COST"})
    return (
        isinstance(cell, str) and missing.advice(cell)
    ) or f"; if these are labels, give each its cost with {labels}"
