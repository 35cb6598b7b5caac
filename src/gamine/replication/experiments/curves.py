"""Gather saved runs into tables."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.io.atomic import write_text
from gamine.io.records import Record, read_record
from gamine.replication.experiments.saved import Keys


def run_keys(record: Record) -> Keys:
    return record["cell"] | {name: record[name] for name in ("simulated", "budget", "stop_reason")}


def exposure_curves(runs: list[Path]) -> Iterator[pd.DataFrame]:
    """`left` is the share of the initial exposure that remains after each step, where known."""
    for record in map(read_record, runs):
        left = relative(np.array([record["initial_exposure"], *record["steps"]["exposure"]], float))
        steps = np.flatnonzero(~np.isnan(left))
        yield pd.DataFrame(run_keys(record) | {"step": steps, "left": left[steps]})


def final_exposures(runs: list[Path]) -> Iterator[pd.DataFrame]:
    """One row per run. For a bound, `left` is the least that any rewirings could leave."""
    rows = []
    for record in map(read_record, runs):
        initial = record["initial_exposure"]
        final = record["final_exposure"] - record.get("gain_bound", 0)
        rows.append(
            run_keys(record)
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


def write_grid(runs: list[Path], output: Path) -> None:
    write_text(output, next(final_exposures(runs)).to_csv(index=False))


def relative(values: Floats) -> Floats:
    """Where there was nothing to reduce, all of it is left."""
    return values / values[0] if values[0] > 0 else np.ones(len(values))
