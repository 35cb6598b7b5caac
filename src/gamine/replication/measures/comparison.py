"""The measures of an experiment: what each run left, and how long it took."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numba
import pandas as pd
from threadpoolctl import threadpool_limits

from gamine.io.records import Record
from gamine.replication.cells.algorithms import seconds_to_plan
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.methods import Method, draw_of, without_seed
from gamine.replication.cells.run import errors_naming, options_for, problem_for
from gamine.replication.datasets.store import Dataset
from gamine.replication.measures.curves import final_exposures
from gamine.replication.measures.run_columns import RESULT, RUN

WARM_UP_BUDGET = 10


def outcomes(runs: list[Record], random: list[str]) -> Iterator[pd.DataFrame]:
    """Yield a table with a row for each run. `random` names the methods that have several seeds."""
    methods, seeds = zip(*(_method_and_seed(run, random) for run in runs), strict=True)
    table = next(final_exposures(runs)).assign(algorithm=methods, seed=seeds)
    yield table[[*RUN, *RESULT, "simulated"]]


def seconds(
    runs: list[Record], datasets: Path, settings: Record, random: list[str], method: Method | None
) -> Iterator[pd.DataFrame]:
    """Repeat each run on one thread, and time it.

    A short run of each method on each dataset comes first, and is not timed. It compiles kernels,
    and loads the data.
    """
    numba.set_num_threads(1)
    rows = []
    for name, on_dataset in groupby(runs, lambda run: run["cell"]["dataset"]):
        dataset, warmed_up = Dataset.load(datasets / name), set()
        for run in on_dataset:
            cell = Cell(**run["cell"], budget=run["budget"])
            algorithm, seed = _method_and_seed(run, random)
            with errors_naming(cell):
                problem = problem_for(cell, dataset, dataset.graph(*cell.graph), settings, method)
                options = options_for(cell, settings, method)
                if (kind := (algorithm, cell.quality > 0)) not in warmed_up:
                    warmed_up.add(kind)
                    short = replace(options, budget=min(options.budget, WARM_UP_BUDGET))
                    seconds_to_plan(cell.algorithm, problem, short, method)
                # The thread limit affects only libraries that are already loaded, so it is set
                # after the warm-up.
                with threadpool_limits(1):
                    taken = seconds_to_plan(cell.algorithm, problem, options, method)
            keys = {"algorithm": algorithm, "budget": options.budget, "seed": seed}
            result = {"seconds": taken, "simulated": dataset.record["simulated"]}
            rows.append(cell.coordinates | keys | result)
    yield pd.DataFrame(rows)


def _method_and_seed(run: Record, random: list[str]) -> tuple[str, int]:
    """Return a run's method and the seed that it had, as in ("bl1", 2) for "bl1-seed2"."""
    algorithm = run["cell"]["algorithm"]
    if (method := without_seed(algorithm)) == algorithm or method not in random:
        return algorithm, run["seed"]
    return method, run["seed"] + draw_of(algorithm, method)
