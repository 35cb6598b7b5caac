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


def add_harm_changes(
    tables: dict[str, pd.DataFrame], summary: Record, nodes: NodeSet, unlabelled: float | None
) -> None:
    """Add each harm's exposure before and after to a run's tables, and to its summary."""
    before, after = (tables["nodes"][f"visits_{when}"].to_numpy() for when in ("before", "after"))
    harms = totals_by_harm(nodes, unlabelled, initial_exposure=before, final_exposure=after)
    tables["harms"], summary["harms"] = harms, harms.to_dict("records")


def about_further_harms(summary: Record) -> Iterator[str]:
    """Name each further harm that rises, or say that none does."""
    further, rises = summary.get("harms", [])[1:], []
    for row in further:
        before, after = row["initial_exposure"], row["final_exposure"]
        if after > before * (1 + RELATIVE_ERROR) + ABSOLUTE_ERROR:
            rise = f"by {percent(after / before - 1)}" if before > 0 else "from 0"
            rises.append(f"{row['harm']!r} {rise}")
    if rises:
        yield f"Exposure to other harm rises: {listed(rises)}."
    elif further:
        yield f"Exposure does not rise for {listed([repr(row['harm']) for row in further])}."
