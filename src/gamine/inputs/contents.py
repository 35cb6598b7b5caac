"""Check the tables that describe the nodes' content: texts, and embeddings."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Nodes, Reals
from gamine.errors import InputError, examples, warn
from gamine.inputs.cell_lists import is_list, with_written_lists
from gamine.inputs.nodes import UNKNOWN, NodeSet
from gamine.io.table import Table

MOST_IN_DOUBLE = 2**27  # numbers, which then take 1 GB


def rows_of_nodes(table: Table, nodes: NodeSet) -> tuple[Nodes, Table]:
    """Keep the rows that are about the graph's nodes. Return their node numbers, and the rows."""
    table.unique_ids("node")
    numbers = nodes.find(table, "node")
    if np.count_nonzero(numbers >= 0) < 2:
        raise InputError(
            f"{table.origin}: fewer than two of its nodes are in {nodes.origin}, "
            f"whose ids look like {nodes.ids[0]!r}"
        )
    if len(foreign := np.flatnonzero(numbers == UNKNOWN)):
        warn(
            f"{table.origin}: skipping {len(foreign):,} node(s) that {nodes.origin} does not have, "
            f"such as {table.cell('node', foreign[0])!r}"
        )
    return numbers[numbers >= 0], table.take(numbers >= 0)


def with_text(table: Table) -> Table:
    """The rows whose text is not blank."""
    blank = table.frame["text"].astype(str).str.strip() == ""
    return table.take(~(table.empty_cells("text") | blank.to_numpy(bool)))


def precision_for(size: int) -> type[np.floating]:
    """In double precision, scores repeat on any processor. A large table has no room for it."""
    return np.float64 if size <= MOST_IN_DOUBLE else np.float32


def vectors(table: Table) -> Reals:
    """Each row's vector: the list in its `embedding`, or else its cells in the other columns."""
    if "embedding" in table:
        found = _from_lists(with_written_lists(table, "embedding"))
    elif table.others:
        columns = _dimensions(table)
        found = np.empty((len(table), len(columns)), precision_for(len(table) * len(columns)))
        for place, column in enumerate(columns.items()):
            found[:, place] = _dimension(table, *column)
    else:
        raise InputError(f"{table.origin}: no column 'embedding', and no columns of numbers")
    table.reject(~np.all(np.isfinite(found), axis=1), "node", "has an embedding that is not finite")
    table.reject(~np.any(found, axis=1), "node", "has an embedding of zeros, which has no cosine")
    return found


def _dimensions(table: Table) -> dict[str, object]:
    """If most columns form a numbered series, such as v1, v2 and so on, only those count."""
    for heading in map(str, table.others.values()):
        if not heading.strip() or heading.startswith(("Unnamed: ", "__index_level_")):
            raise InputError(
                f"{table.origin}: a column has no name; if it numbers the rows, remove it"
            )
    stems = {label: re.sub(r"\d+", "0", str(name)) for label, name in table.others.items()}
    ((usual, count),) = Counter(stems.values()).most_common(1)
    if count == len(stems):
        return table.others
    in_series = count > len(stems) / 2
    odd = [label for label in stems if not in_series or stems[label] != usual]
    listed = examples([table.others[label] for label in odd], most=10)
    if not in_series:
        warn(f"{table.origin}: taking all of {listed} as dimensions; remove any that is none")
        return table.others
    warn(f"{table.origin}: leaving out {listed}, not named like the {count:,} dimensions")
    return {label: name for label, name in table.others.items() if label not in odd}


def _from_lists(table: Table) -> Reals:
    cells = table.frame["embedding"]
    table.reject(~is_list(cells), "node", "has an embedding that is not a list of numbers")
    lengths = cells.map(len).to_numpy()
    cause = f"has an embedding of another length than the first, {lengths[0]}"
    table.reject(lengths != lengths[0], "node", cause)
    found = np.empty((len(table), lengths[0]), precision_for(lengths.sum()))
    for position, cell in enumerate(cells):
        try:
            found[position] = cell
        except (TypeError, ValueError) as error:
            table.fail(position, f"the embedding is not a list of numbers ({error})")
    return found


def _dimension(table: Table, label: str, heading: object) -> Floats:
    name = f"column {heading!r}:"
    column = Table(table.origin, pd.DataFrame({name: table.frame[label]}), table.number_format)
    return column.numbers(name, -np.inf)
