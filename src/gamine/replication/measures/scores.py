"""Score finished cells, step by step, by exposure and by maximum and total segregation."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.io.atomic import write_text
from gamine.io.records import Record
from gamine.model.segregation import objectives_by_step
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.store import Dataset
from gamine.replication.measures.curves import relative, run_keys


def score_run(run: Record, datasets: Path, threshold: float, output: Path) -> None:
    """Write one cell's three objectives after each step as CSV. `threshold` is μ."""
    write_text(output, _scores(run, datasets, threshold).to_csv(lineterminator="\n"))


def scored_curves(runs: list[Record], datasets: Path) -> Iterator[pd.DataFrame]:
    """Yield the share left of each objective after each step of each run, at μ = 1."""
    for record in runs:
        for objective, values in _scores(record, datasets, 1.0).items():
            left = relative(values.to_numpy())
            curve = {"objective": objective, "step": values.index, "left": left}
            yield pd.DataFrame(run_keys(record) | curve)


def _scores(record: Record, datasets: Path, threshold: float) -> pd.DataFrame:
    cell, steps = Cell(**record["cell"]), record["steps"]
    dataset = Dataset.load(datasets / cell.dataset)
    columns = objectives_by_step(
        dataset.graph(*cell.graph),
        dataset.costs[cell.cost],
        threshold,
        np.array(steps["edge"], dtype=np.int64),
        np.array(steps["new_target"], dtype=np.int32),
        np.array([record["initial_exposure"], *steps["exposure"]], float),
    )
    return pd.DataFrame(columns).set_index("step")
