"""Check the table of costs, which defines the nodes."""

import re
from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.doubts import doubt
from gamine.errors import InputError, examples, note, option
from gamine.inputs import missing
from gamine.inputs.cell_lists import holds_lists
from gamine.inputs.nodes import NodeSet, as_index
from gamine.inputs.rows import heading_words
from gamine.inputs.spellings import very_loosely
from gamine.io.limits import require_rows
from gamine.io.table import Table
from gamine.options.reading import ReadOptions
from gamine.options.tables import MAX_NODES

LABELS_LISTED = 20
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
    allows_unlabelled, unlabelled_option = (
        read_options.unlabelled is not None,
        option("unlabelled", "COST"),
    )
    if len(nameless := np.flatnonzero(empty)):
        if not allows_unlabelled:
            table.fail(
                nameless[0], f"node is empty; with {unlabelled_option}, such rows are skipped"
            )
        first = table.row(nameless[0])
        note(table.origin, f"skipped {len(nameless):,} row(s) without a node, such as row {first}")
        table = table.take(~empty)
    ids = as_index(table.ids("node").to_numpy(object))
    if (absent := missing.marked(table, ["cost"], read_options.missing)).any():
        table = table.assign({"cost": table.frame["cost"].mask(absent)})
    if read_options.label:
        costs = _costs_of_labels(table, read_options.label)
    else:
        costs = table.numbers("cost", 0, 1, allow_empty=True, remedy=_about_a_label)
        _doubt_heading(table)
    if (repeated := ids.duplicated()).any():
        _require_agreement(table, ids, costs)
        table, ids, costs = table.take(~repeated), ids[~repeated], costs[~repeated]
    if not allows_unlabelled:
        cause = f"is empty or NaN, not a number; {unlabelled_option} would stand in for it"
        table.reject(np.isnan(costs), "cost", cause)
    elif len(blank := ids[np.isnan(costs)]):
        note(table.origin, f"{len(blank):,} row(s) have no cost, such as that of {blank[0]!r}")
    captions = table.frame.filter(["name", "group"]).reset_index(drop=True)
    return NodeSet(ids, costs, table.origin, captions.astype(object).fillna("").astype(str))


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
    """Refuse a node that has two different costs. Note the rows that only repeat a cost."""
    codes = pd.factorize(ids)[0]
    firsts, values = np.unique(codes, return_index=True)[1][codes], np.nan_to_num(costs, nan=-1)
    for row in np.flatnonzero(values != values[firsts]).tolist():
        cells = " and ".join(repr(table.cell("cost", n)) for n in (firsts[row], row))
        earlier = f"node {ids[row]!r} is already in row {table.row(firsts[row])}"
        table.fail(row, f"{earlier}, and the costs {cells} disagree; keep one")
    repeats = np.flatnonzero(firsts != np.arange(len(ids)))
    first = table.row(repeats[0])
    note(table.origin, f"{len(repeats):,} row(s) repeat a node and its cost, such as row {first}")


def _about_a_label(cell: object) -> str:
    """Return the advice that ends the error about a cost that is not a number from 0 to 1."""
    labels = option("label", {"LABEL": "COST"})
    return (
        isinstance(cell, str) and missing.advice(cell)
    ) or f"; if these are labels, give each its cost with {labels}"


def _costs_of_labels(table: Table, costs: Mapping[Hashable, float]) -> Floats:
    """Return each row's cost from its label, or NaN for an empty cell.

    A label matches as typed, or else whatever its case and padding, or else through `*`.
    """
    loose = {very_loosely(label): cost for label, cost in costs.items()}
    cells = table.frame["cost"]
    if holds_lists(cells):
        cells = cells.map(lambda cell: str(list(cell)) if np.ndim(cell) else cell)
    codes, labels = pd.factorize(cells.mask(table.assign({"cost": cells}).empty_cells("cost")))
    values = np.array([costs.get(x, loose.get(very_loosely(x), -1)) for x in labels] + [np.nan])
    if len(unmapped := labels[values[:-1] < 0].tolist()):
        listed = examples(unmapped, LABELS_LISTED)
        hint = next(filter(None, map(missing.advice, unmapped)), "")
        if "*" not in costs:
            each, rest = (option("label", {label: "COST"}) for label in ("LABEL", "*"))
            cause = f"no cost for the label(s) {listed}; give each one with {each}"
            table.fail(int(np.argmax(values[codes] < 0)), f"{cause}, or all with {rest}{hint}")
        note(table.origin, f"* gives {costs['*']:g} to {len(unmapped)} label(s): {listed}{hint}")
        values[values < 0] = costs["*"]
    _check_idle_labels(table.origin, costs, labels.tolist(), unmapped)
    return values[codes]


def _check_idle_labels(
    origin: str, costs: Mapping[Hashable, float], cells: list[object], unmapped: list[object]
) -> None:
    """Note each label that no row has. Doubt it if `*` may have taken its rows."""
    matched = {"*", *map(very_loosely, cells)}
    for label in (label for label in costs if very_loosely(label) not in matched):
        fact = f"the label {label!r} matches no row"
        if not unmapped or costs[label] == costs["*"]:
            note(origin, fact)
            continue
        likeliest = sorted(unmapped, key=lambda c: str(label).casefold() not in str(c).casefold())
        doubt(
            "labels",
            f"{origin}: {fact}, while * gives {costs['*']:g} to {examples(likeliest)}. A label "
            "must be a whole cell; correct it, or leave it out",
        )
