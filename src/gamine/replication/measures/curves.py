"""Gather finished cells into tables of the exposure that each run left."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.io.atomic import write_text
from gamine.io.records import Record
from gamine.replication.degrees import WEIGHTED, most_edges
from gamine.replication.measures.saved import Keys


def run_keys(record: Record) -> Keys:
    """Return the columns that describe a run in a result table, from its cell's file."""
    shape = {"shape": WEIGHTED} if record.get("weighted") else {}
    return _as_stored(record) | shape


def _as_stored(record: Record) -> Keys:
    return record["cell"] | {name: record[name] for name in ("simulated", "budget", "stop_reason")}


def distinct(runs: list[Record]) -> list[Record]:
    """Keep the first of the runs that differ only in a shape or a d that has no effect.

    Weights take the place of every shape, and a d beyond the longest list cuts nothing.
    """
    first: dict[tuple[object, ...], Record] = {}
    for record in sorted(runs, key=lambda record: most_edges(record["cell"]["d"])):
        keys = run_keys(record) | {"d": record.get("edges", record["cell"]["d"])}
        first.setdefault(tuple(keys.values()), record)
    kept = set(map(id, first.values()))
    return [record for record in runs if id(record) in kept]


def exposure_curves(runs: list[Record]) -> Iterator[pd.DataFrame]:
    """Yield a table for each run, with the share of the exposure `left` after each `step`.

    Step 0 is the graph before any rewiring. Steps whose exposure was not recorded have no row.
    """
    for record in distinct(runs):
        left = relative(np.array([record["initial_exposure"], *record["steps"]["exposure"]], float))
        steps = np.flatnonzero(~np.isnan(left))
        yield pd.DataFrame(run_keys(record) | {"step": steps, "left": left[steps]})


def final_exposures(runs: list[Record]) -> Iterator[pd.DataFrame]:
    """Yield one table, with a row for the final result of each run.

    For the algorithm "bound", `left` is a lower limit on the share that any plan could leave.
    """
    rows = []
    for record in runs:
        initial = record["initial_exposure"]
        final = record["final_exposure"] - record.get("gain_bound", 0)
        rows.append(
            _as_stored(record)
            | {
                "discount": record["discount"],
                "relative_to": record.get("relative_to", "ideal"),
                "rewirings": len(record["steps"]["edge"]),
                "initial_exposure": initial,
                "final_exposure": final,
                "left": relative(np.array([initial, final]))[1],
                "min_quality": record["min_quality"],
            }
        )
    yield pd.DataFrame(rows)


def write_grid(runs: list[Record], output: Path) -> None:
    """Write the final result of each run as a row of a CSV file."""
    below = pd.array([record.get("lists_below_quality") for record in runs], "Int64")
    table = next(final_exposures(runs)).assign(lists_below_quality=below)
    write_text(output, table.to_csv(index=False))


def relative(values: Floats) -> Floats:
    """Divide the values by the first. If that is 0, return ones: nothing could be reduced."""
    return values / values[0] if values[0] > 0 else np.ones(len(values))
