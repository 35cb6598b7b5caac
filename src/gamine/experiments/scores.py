"""Score a saved run, step by step, by all three objectives."""

from pathlib import Path

import numpy as np

from gamine.datasets.store import Dataset
from gamine.experiments.cell import Cell
from gamine.io.atomic import write_text
from gamine.io.records import read_record
from gamine.model.segregation import segregation_by_step


def score_run(run: Path, folder: Path, threshold: float, output: Path) -> None:
    record, dataset = read_record(run), Dataset.load(folder)
    cell, steps = Cell(**record["cell"]), record["steps"]
    maxima, totals = segregation_by_step(
        dataset.graph(cell.d, cell.alpha, cell.shape),
        dataset.costs[cell.cost],
        threshold,
        np.array(steps["edge"], dtype=np.int64),
        np.array(steps["new_target"], dtype=np.int32),
    )
    rows = zip([record["initial_exposure"], *steps["exposure"]], maxima, totals, strict=True)
    lines = [",".join(map(str, (step, *row))) for step, row in enumerate(rows)]
    write_text(output, "\n".join(["step,exposure,max_segregation,total_segregation", *lines, ""]))
