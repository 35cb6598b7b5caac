"""Run cells of one dataset and algorithm. Those on one graph share their solves."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from gamine.algorithms.outcome import Outcome
from gamine.errors import ConvergenceError, InputError
from gamine.io.records import Record, read_record, write_record
from gamine.model.problem import Problem
from gamine.model.solve_cache import SolveCache
from gamine.options import Discount, SearchOptions
from gamine.replication.datasets.store import Dataset
from gamine.replication.experiments.cell import Cell

CellFile = tuple[Cell, Path]


@dataclass(frozen=True)
class Method:
    solve: Callable[[Problem, SearchOptions], Outcome]
    options: SearchOptions
    discount: Discount

    @property
    def settings(self) -> Record:
        shared = {name: getattr(self.options, name) for name in ("budget", "recheck", "seed")}
        return shared | {"discount": self.discount}


def run_cells(
    method: Method, folder: Path, cells: list[CellFile], keep_since: Path | None = None
) -> None:
    """Cells that are newer than the file `keep_since` stay, so a killed job loses only one."""
    dataset = Dataset.load(folder)
    due = [item for item in cells if not (keep_since and _is_current(item[1], keep_since, method))]
    if len(due) < len(cells):
        print(f"{len(cells) - len(due)} of {len(cells)} cells are up to date")
    for _, on_one_graph in groupby(due, lambda item: item[0].graph):
        _run_on_one_graph(method, dataset, list(on_one_graph))


def _is_current(path: Path, since: Path, method: Method) -> bool:
    try:
        newer = path.stat().st_mtime_ns >= since.stat().st_mtime_ns
        return newer and method.settings.items() <= read_record(path).items()
    except (FileNotFoundError, InputError):
        return False


def _run_on_one_graph(method: Method, dataset: Dataset, cells: list[CellFile]) -> None:
    cell = cells[0][0]
    try:
        graph = dataset.graph(*cell.graph)
        solve_cache = SolveCache(graph, "shared" if len(cells) > 1 else "one run")
        for cell, path in cells:
            costs, relevance = dataset.costs_named(cell.cost), dataset.relevance
            problem = Problem(
                graph, costs, relevance, cell.quality, method.discount, solve_cache=solve_cache
            )
            head = {"cell": vars(cell), "simulated": dataset.record["simulated"]} | method.settings
            write_record(path, head | _results(method.solve(problem, method.options)))
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{cell.name}: {error}") from None


def _results(outcome: Outcome) -> Record:
    """They hold no times, so that a rerun gives the same bytes."""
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
