"""Kinds of harm beside the main cost. Each total is visits · costs, so none needs a solve."""

from collections.abc import Iterator

import pandas as pd

from gamine.arrays import Floats
from gamine.inputs.nodes import NodeSet
from gamine.io.records import Record
from gamine.wording import listed, percent

# A rise within these tolerances may be the solver's error.
RELATIVE_ERROR, ABSOLUTE_ERROR = 1e-6, 1e-9


def totals_by_harm(nodes: NodeSet, unlabelled: float | None, **views: Floats) -> pd.DataFrame:
    """Return a row for each `harm`, with a column for its total cost under each of the `views`."""
    costs = nodes.harms.fillna(unlabelled or 0).to_numpy()
    totals = {name: counts @ costs for name, counts in views.items()}
    return pd.DataFrame({"harm": nodes.harms.columns, **totals})


def harm_changes(nodes: NodeSet, unlabelled: float | None, by_node: pd.DataFrame) -> pd.DataFrame:
    """Return each harm's exposure before and after. `by_node` is the table from `node_table`."""
    before, after = by_node.visits_before.to_numpy(), by_node.visits_after.to_numpy()
    return totals_by_harm(nodes, unlabelled, initial_exposure=before, final_exposure=after)


def about_further_harms(summary: Record) -> Iterator[str]:
    """Name each further harm that rises, or say that none does."""
    further = summary.get("harms", [])[1:]
    rises = [
        f"{row['harm']!r} " + (f"by {percent(after / before - 1)}" if before > 0 else "from 0")
        for row in further
        for before, after in [(row["initial_exposure"], row["final_exposure"])]
        if after > before * (1 + RELATIVE_ERROR) + ABSOLUTE_ERROR
    ]
    if rises:
        yield f"Exposure to other harm rises: {listed(rises)}."
    elif further:
        yield f"Exposure does not rise for {listed([repr(row['harm']) for row in further])}."
