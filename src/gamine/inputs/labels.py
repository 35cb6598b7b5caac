"""Turn labels, such as "hoax", into costs."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices
from gamine.doubts import doubt
from gamine.errors import examples, note, option
from gamine.inputs import missing
from gamine.inputs.cell_lists import holds_lists
from gamine.inputs.spellings import very_loosely
from gamine.io.table import Table

LABELS_LISTED = 20


def costs_of_labels(columns: list[Table], costs: Mapping[Hashable, float]) -> list[Floats]:
    """For each table, return the costs of the labels in its column `cost`; NaN for an empty cell.

    A label matches as typed, or else whatever its case and padding, or else through `*`.
    """
    loose = {very_loosely(label): cost for label, cost in costs.items()}
    coded = list(map(_coded, columns))
    everywhere = [label for _, labels in coded for label in labels]
    found = []
    for table, (codes, labels) in zip(columns, coded, strict=True):
        values = np.array([costs.get(x, loose.get(very_loosely(x), -1)) for x in labels] + [np.nan])
        if unmapped := labels[values[:-1] < 0].tolist():
            _require_wildcard(table, costs, unmapped, int(np.argmax(values[codes] < 0)))
            values[values < 0] = costs["*"]
        # A given label may be meant for another column. That is no excuse if `*` takes every row.
        in_use = everywhere if len(unmapped) < len(labels) else unmapped
        _check_unmatched_labels(table.origin, costs, in_use, unmapped)
        found.append(values[codes])
    return found


def _coded(table: Table) -> tuple[Indices, pd.Index]:
    """Return each row's code, which is -1 for an empty cell, and the label of each code."""
    cells = table.frame["cost"]
    if holds_lists(cells):
        cells = cells.map(lambda cell: str(list(cell)) if np.ndim(cell) else cell)
    return pd.factorize(cells.mask(table.assign({"cost": cells}).empty_cells("cost")))


def _require_wildcard(
    table: Table, costs: Mapping[Hashable, float], unmapped: list[object], first_row: int
) -> None:
    """Refuse the labels that have no cost, or note them if `*` gives them one."""
    listed = examples(unmapped, LABELS_LISTED)
    hint = next(filter(None, map(missing.advice, unmapped)), "")
    if "*" not in costs:
        each, rest = (option("label", {label: "COST"}) for label in ("LABEL", "*"))
        cause = f"no cost for the label(s) {listed}; give each one with {each}"
        table.fail(first_row, f"{cause}, or all with {rest}{hint}")
    note(table.origin, f"* gives {costs['*']:g} to {len(unmapped)} label(s): {listed}{hint}")


def _check_unmatched_labels(
    origin: str, costs: Mapping[Hashable, float], in_use: list[object], unmapped: list[object]
) -> None:
    """Note each label that no row has. Doubt it if `*` may have taken its rows."""
    matched = {"*", *map(very_loosely, in_use)}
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
