"""The measures of an experiment: what each run left, and how long it took."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

import numba
import pandas as pd
from threadpoolctl import threadpool_limits

from gamine.io.records import Record, read_record
from gamine.replication.datasets.store import Dataset
from gamine.replication.experiments.cell import BOUND, Cell
from gamine.replication.experiments.curves import final_exposures
from gamine.replication.experiments.methods import Method, seconds_to_plan
from gamine.replication.experiments.run import errors_naming, options_for, problem_for

SETTING = ["d", "alpha", "shape", "cost", "quality", "budget"]
RUN = ["dataset", "algorithm", *SETTING, "seed"]  # these columns tell one run from another
RESULT = ["rewirings", "initial_exposure", "final_exposure", "left", "min_quality", "stop_reason"]
WARM_UP_BUDGET = 10


def outcomes(runs: list[tuple[Path, str, int]]) -> Iterator[pd.DataFrame]:
    """Yield a table with a row for each run.

    A run is given as its cell's file, its method, and its draw, which is the number that was added
    to the preset's seed.
    """
    files, methods, draws = zip(*runs, strict=True)
    seeds = [read_record(file)["seed"] + draw for file, draw in zip(files, draws, strict=True)]
    table = next(final_exposures(list(files))).assign(algorithm=methods, seed=seeds)
    yield table[[*RUN, *RESULT, "simulated"]]


def seconds(
    runs: list[tuple[dict[str, Any], str, int]],
    datasets: Path,
    settings: Record,
    method: Method | None,
) -> Iterator[pd.DataFrame]:
    """Time each run once, on one thread. A run is given as its cell, its method, and its draw.

    A short run of each method on each dataset comes first, and is not timed. It compiles kernels,
    and loads the data.
    """
    numba.set_num_threads(1)
    rows = []
    for name, on_dataset in groupby(runs, lambda run: run[0]["dataset"]):
        dataset, warmed_up = Dataset.load(datasets / name), set()
        for coordinates, algorithm, draw in on_dataset:
            cell = Cell(**coordinates)
            with errors_naming(cell):
                problem = problem_for(cell, dataset, dataset.graph(*cell.graph), settings)
                options = options_for(cell, settings, method)
                if (kind := (algorithm, cell.quality > 0)) not in warmed_up:
                    warmed_up.add(kind)
                    short = replace(options, budget=min(options.budget, WARM_UP_BUDGET))
                    seconds_to_plan(cell.algorithm, problem, short, method)
                # The thread limit affects only libraries that are already loaded, so it is set
                # after the warm-up.
                with threadpool_limits(1):
                    taken = seconds_to_plan(cell.algorithm, problem, options, method)
            run = {"algorithm": algorithm, "budget": options.budget, "seed": options.seed + draw}
            result = {"seconds": taken, "simulated": dataset.record["simulated"]}
            rows.append(cell.coordinates | run | result)
    yield pd.DataFrame(rows)


def with_seconds(runs: pd.DataFrame, *times: pd.DataFrame) -> pd.DataFrame:
    """Add the column `seconds`, if there are times. It is empty for a run that was not timed."""
    return runs.merge(pd.concat(times)[[*RUN, "seconds"]], "left", RUN) if times else runs


def run_table(runs: pd.DataFrame, *times: pd.DataFrame) -> pd.DataFrame:
    """Return the content of runs.csv. The bound makes no plan, so it has no row."""
    return with_seconds(runs[runs.algorithm != BOUND][[*RUN, *RESULT]], *times)
