"""Check the tables that describe the nodes' content: texts, and embeddings."""

import re

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Mask, Reals
from gamine.doubts import doubt
from gamine.errors import InputError, examples, note, option
from gamine.inputs.cell_lists import SAMPLED, holds_lists, is_list, with_written_lists
from gamine.inputs.nodes import UNKNOWN, NodeSet
from gamine.inputs.series import list_columns, longest_series
from gamine.inputs.spellings import doubt_spellings, similar_pairs
from gamine.io.columns import header_key, numbered
from gamine.io.table import Table, shown

MOST_IN_DOUBLE = 2**27  # numbers, which then take 1 GB
_NODE_HEADING = re.compile(r"|(\w+_)?(id|node|item|name|key|index|word)")


def rows_of_nodes(table: Table, nodes: NodeSet) -> Table:
    """Return the rows that are about the graph's nodes."""
    table.unique_ids("node")
    numbers = nodes.find(table, "node")
    if np.count_nonzero(numbers >= 0) < 2:
        raise InputError(
            f"{table.origin}: fewer than two of its nodes are in {nodes.origin}, "
            f"whose ids look like {nodes.ids[0]!r}"
        )
    if foreign := table.frame["node"][numbers == UNKNOWN].tolist():
        skipped = f"skipped {len(foreign):,} node(s) that {nodes.origin} does not have"
        note(table.origin, f"{skipped}, such as {foreign[0]!r}")
        twins = similar_pairs(nodes.ids.delete(numbers[numbers >= 0]), foreign)
        doubt_spellings(nodes.origin, "have no text or embedding", table.origin, twins)
    return table.take(numbers >= 0)


def with_text(table: Table) -> Table:
    """The rows whose text is not blank."""
    blank = table.frame["text"].astype(str).str.strip() == ""
    return table.take(~(table.empty_cells("text") | blank.to_numpy(bool)))


def precision_for(size: int) -> type[np.floating]:
    """Return the float type for this many numbers: double, unless that needs too much memory.

    In double precision, the scores come out the same on any processor.
    """
    return np.float64 if size <= MOST_IN_DOUBLE else np.float32


def vectors(table: Table) -> tuple[Reals, Mask]:
    """Return the rows' vectors, and a mask of the rows that have one.

    A vector is the list in a row's `embedding`, or else its cells in the other columns. Rows whose
    vector is empty or all zeros are left out.
    """
    if "embedding" not in table:
        table = _with_its_one_list(table)
    if "embedding" in table:
        matrix = _from_lists(with_written_lists(table, "embedding"))
    elif table.others:
        columns = _dimensions(table)
        matrix = np.empty((len(table), len(columns)), precision_for(len(table) * len(columns)))
        for place, column in enumerate(columns.items()):
            matrix[:, place] = _dimension(table, *column)
    else:
        about_row = f"; a row has only {shown(table.cell('node', 0))}" if len(table) else ""
        raise InputError(
            f"{table.origin}: no column 'embedding', and no columns of numbers{about_row}. Give "
            f"each node a list, or a column for each number; if spaces separate those, use "
            f"{option('delimiter', ' ')}"
        )
    has_vector = ~np.all(np.isnan(matrix), axis=1)
    cause = "has an embedding that is not finite, or has empty cells"
    table.reject(has_vector & ~np.all(np.isfinite(matrix), axis=1), "node", cause)
    has_vector &= np.any(matrix, axis=1)
    return (matrix if has_vector.all() else matrix[has_vector]), has_vector


def without_header_row(table: Table) -> Table:
    """Drop a first row such as `id,0,1,2`, which only numbers the columns.

    When columns are given by position, the reader takes such a header for data.
    """
    labels = list(table.others)
    if len(table) < 2 or not labels or table.others[labels[0]] not in numbered(len(labels) + 1):
        return table
    first, second = (table.frame[labels].iloc[row].astype(str).str.strip() for row in (0, 1))
    counts_up = first.tolist() in ([str(n + start) for n in range(len(labels))] for start in (0, 1))
    names_id_column = _NODE_HEADING.fullmatch(header_key(table.cell("node", 0)))
    # Whole numbers that count up could be a vector, but hardly among vectors of fractions.
    unlike_next_row = len(labels) > 2 and not second.str.fullmatch(r"-?\d+").all()
    if not (counts_up and (names_id_column or unlike_next_row)):
        return table
    note(table.origin, f"row {table.row(0)} only numbers the columns, so it is the header")
    return table.take(np.arange(1, len(table)))


def _with_its_one_list(table: Table) -> Table:
    """Take the only column of lists as `embedding`, whatever its name (Spark uses `features`)."""
    first_rows = table.take(np.arange(min(len(table), SAMPLED)))
    lists = [n for n in table.others if holds_lists(with_written_lists(first_rows, n).frame[n])]
    if len(lists) != 1 or list_columns(["node", *table.others.values()]):
        return table
    note(table.origin, f"the lists in {table.others[lists[0]]!r} are the embeddings")
    return table.assign({"embedding": table.frame[lists[0]]})


def _dimensions(table: Table) -> dict[str, object]:
    """Return the names of the columns that are the vectors' dimensions, by label.

    If most columns form a numbered series, such as v1, v2 and so on, only those columns count.
    """
    for heading in map(str, table.others.values()):
        if not heading.strip() or heading.startswith(("Unnamed: ", "__index_level_")):
            raise InputError(
                f"{table.origin}: a column has no name; if it numbers the rows, remove it"
            )
    series = longest_series(table.others.values())
    odd = {label: name for label, name in table.others.items() if name not in series}
    # One-letter names, such as x, y and z, are a series too.
    if not odd or all(len(str(name)) == 1 for name in table.others.values()):
        return table.others
    stem = re.sub(r"[\W_\d]+$", "", str(series[0]))
    if len(series) > len(odd) and stem not in odd.values():
        listed = examples(list(odd.values()), most=10)
        note(table.origin, f"left out {listed}, not named like the {len(series):,} dimensions")
        return {label: name for label, name in table.others.items() if label not in odd}
    doubt(
        "columns",
        f"{table.origin}: all of {examples(list(table.others.values()), most=10)} count as "
        "dimensions, though they are not named alike. Remove any that is none",
    )
    return table.others


def _from_lists(table: Table) -> Reals:
    """Stack the lists in `embedding` into a matrix. An empty cell or list gives a row of NaN."""
    cells, form = table.frame["embedding"], "a list of numbers, such as [0.1, -0.5]"
    listed = is_list(cells).to_numpy()
    table.reject(~listed & cells.notna().to_numpy(), "embedding", f"is not {form}")
    lengths = np.array([len(cell) if ok else 0 for cell, ok in zip(cells, listed, strict=True)])
    width = next(filter(None, lengths), 0)
    cause = f"is not a list of {width} numbers, as the first is"
    table.reject((lengths != width) & (lengths > 0), "embedding", cause)
    matrix = np.full((len(table), width), np.nan, precision_for(len(table) * width))
    for position, cell in enumerate(cells):
        try:
            matrix[position] = cell if lengths[position] else np.nan
        except (TypeError, ValueError):
            table.fail(position, f"the embedding {shown(cell)} is not {form}")
    return matrix


def _dimension(table: Table, label: str, heading: object) -> Floats:
    """Read one dimension as numbers. An error quotes the user's name for the column."""
    name = f"column {heading!r}:"
    column = Table(table.origin, pd.DataFrame({name: table.frame[label]}), table.number_format)
    return column.numbers(name, -np.inf, allow_empty=True)
