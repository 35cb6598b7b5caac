"""Compute cells of one dataset and write each to a JSON file.

Cells on the same graph share a cache of linear solves.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from gamine.algorithms.outcome import Outcome
from gamine.errors import ConvergenceError, InputError
from gamine.io.records import Record, write_record
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.solve_cache import SolveCache
from gamine.options.search import SearchOptions
from gamine.replication.cells.algorithms import run_algorithm
from gamine.replication.cells.cell import BY_RANK, Cell
from gamine.replication.cells.methods import Method
from gamine.replication.datasets.store import Dataset


def run_cells(
    datasets: Path, settings: Record, method: Method | None = None, *, outputs: list[Path]
) -> None:
    """Compute the cells that the paths in `outputs` name, and write each to its path.

    `datasets` is the preset's folder of datasets, and `settings` holds the `methods.CELL_SETTINGS`.
    `method` is the preset's entry for the cells' algorithm, or None if that is built in.
    """
    files = {Cell.stored_at(path): path for path in outputs}
    with errors_naming(first := next(iter(files))):
        dataset = Dataset.load(datasets / first.dataset)
    for _, on_one_graph in groupby(files, lambda cell: cell.graph):
        _run_on_one_graph({cell: files[cell] for cell in on_one_graph}, dataset, settings, method)


def _run_on_one_graph(
    files: dict[Cell, Path], dataset: Dataset, settings: Record, method: Method | None
) -> None:
    with errors_naming(first := next(iter(files))):
        graph = dataset.graph(*first.graph)
        cache = SolveCache(graph, "shared" if len(files) > 1 else "one run")
    for cell, file in files.items():
        with errors_naming(cell):
            problem = problem_for(cell, dataset, graph, settings, method, cache)
            options = options_for(cell, settings, method)
            outcome = run_algorithm(cell.algorithm, problem, options, method)
        header = {
            "cell": cell.coordinates,
            "simulated": dataset.record["simulated"],
            "budget": options.budget,
            "recheck": options.recheck,
            "seed": options.seed,
            "discount": problem.discount,
            "relative_to": problem.relative_to,
            "edges": graph.edge_count,
            "weighted": dataset.is_weighted,
            "lists_below_quality": _lists_below_quality(problem),
        }
        params = {"params": method.params} if method and method.params else {}
        write_record(file, header | params | _results(outcome))


def problem_for(
    cell: Cell,
    dataset: Dataset,
    graph: Graph,
    settings: Record,
    method: Method | None = None,
    cache: SolveCache | None = None,
) -> Problem:
    """Build the problem that a cell poses on `graph`, under the preset's `settings`."""
    by_rank = BY_RANK in (cell.algorithm, method and method.algorithm)
    return Problem(
        graph,
        dataset.costs_named(cell.cost),
        dataset.relevance,
        cell.quality,
        discount="rank" if by_rank else settings.get("discount", Problem.discount),
        start=dataset.start,
        relative_to=(settings | dataset.record).get("relative_to", Problem.relative_to),
        solve_cache=cache,
    )


def _lists_below_quality(problem: Problem) -> int:
    """Count the lists that start below the threshold q."""
    if not (problem.quality and (quality := problem.initial_quality)):
        return 0
    return int(quality.is_below[problem.graph.degrees > 0].sum())


def options_for(cell: Cell, settings: Record, method: Method | None = None) -> SearchOptions:
    """Return the search options for a cell.

    They are the preset's, except for a budget that the cell sets, and for the parameters of a
    `method` that is a variant of a built-in algorithm.
    """
    options = SearchOptions(
        budget=cell.budget or settings.get("budget", SearchOptions.budget),
        recheck=settings.get("recheck", SearchOptions.recheck),
        seed=settings.get("seed", SearchOptions.seed),
    )
    params = method.params if method and method.algorithm else {}
    # The harm threshold belongs to the problem, where `run_algorithm` puts it.
    return replace(options, **{key: params[key] for key in params.keys() - {"harm_threshold"}})


@contextmanager
def errors_naming(cell: Cell, more: str = "") -> Iterator[None]:
    """Prefix the message of any error in the block with the cell's name, and `more`.

    A researcher's own method may raise anything, or even call `sys.exit`, so both are caught.
    """
    try:
        yield
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{cell.name}{more}: {error}") from None
    except (Exception, SystemExit) as error:
        raise RuntimeError(f"{cell.name}{more}: {error!r}") from error


def _results(outcome: Outcome) -> Record:
    """Convert an outcome to JSON values. Times are left out, so a rerun gives the same bytes."""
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
