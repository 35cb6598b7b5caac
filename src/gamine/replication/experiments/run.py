"""Run cells of one dataset. Those on one graph share their solves."""

import math
from itertools import groupby
from pathlib import Path

from gamine.algorithms.outcome import Outcome
from gamine.errors import ConvergenceError, InputError
from gamine.io.records import Record, write_record
from gamine.model.problem import Problem
from gamine.model.solve_cache import SolveCache
from gamine.options import ProblemOptions, SearchOptions, from_names
from gamine.replication.datasets.store import Dataset
from gamine.replication.experiments.cell import Cell
from gamine.replication.experiments.methods import run_built_in
from gamine.replication.experiments.own_method import run_own

# The keys of a preset that apply to every cell.
CELL_SETTINGS = ("budget", "recheck", "seed", "discount", "relative_to")


def run_cells(
    datasets: Path,
    settings: Record,
    method: tuple[Path, str] | None = None,
    *,
    outputs: list[Path],
) -> None:
    """Each of the `outputs` says by its path which cell it is.

    `settings` holds the `CELL_SETTINGS`, and `method` the file and function of an own method.
    """
    files = {Cell.stored_at(path): path for path in outputs}
    cell = next(iter(files))
    dataset = Dataset.load(datasets / cell.dataset)
    options = from_names(SearchOptions, settings)
    given = vars(options) | vars(from_names(ProblemOptions, settings))
    head = {"simulated": dataset.record["simulated"]} | {key: given[key] for key in CELL_SETTINGS}
    try:
        for _, on_one_graph in groupby(files, lambda cell: cell.graph):
            cells = list(on_one_graph)
            cell = cells[0]
            graph = dataset.graph(*cell.graph)
            cache = SolveCache(graph, "shared" if len(cells) > 1 else "one run")
            for cell in cells:
                costs, relevance = dataset.costs_named(cell.cost), dataset.relevance
                data = {"graph": graph, "costs": costs, "relevance": relevance}
                problem = from_names(Problem, head | vars(cell) | data | {"solve_cache": cache})
                if method:
                    outcome = run_own(*method, problem, options)
                else:
                    outcome = run_built_in(cell.algorithm, problem, options)
                write_record(files[cell], {"cell": vars(cell)} | head | _results(outcome))
            del cache, problem  # Otherwise two graphs' vectors would be in memory at once.
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{cell.name}: {error}") from None
    except (Exception, SystemExit) as error:
        raise RuntimeError(f"{cell.name}: {error!r}") from error


def _results(outcome: Outcome) -> Record:
    """A cell holds no times, so that a rerun gives the same bytes."""
    bound = {} if outcome.gain_bound is None else {"gain_bound": outcome.gain_bound}
    return bound | {
        "initial_exposure": outcome.initial_exposure,
        "final_exposure": outcome.final_exposure,
        "stop_reason": outcome.stop_reason,
        "min_quality": outcome.min_quality,
        "steps": {
            "edge": outcome.edges.tolist(),
            "source": outcome.sources.tolist(),
            "old_target": outcome.old_targets.tolist(),
            "new_target": outcome.new_targets.tolist(),
            "exposure": [None if math.isnan(x) else x for x in outcome.exposures.tolist()],
        },
    }
