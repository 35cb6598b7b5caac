"""Run one cell. This starts thousands of times, so it imports no more than it needs."""

from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from gamine.algorithms.bound import gain_bound
from gamine.algorithms.rewire import rewire
from gamine.datasets.store import Dataset
from gamine.errors import InputError
from gamine.experiments.cell import Cell
from gamine.io.records import Record, write_record
from gamine.model.problem import Problem
from gamine.options import Algorithm, Discount, Options


def problem_of(cell: Cell, dataset: Dataset, discount: Discount) -> Problem:
    if cell.cost not in dataset.costs:
        known = ", ".join(dataset.costs)
        raise InputError(f"{cell.dataset} has no cost function {cell.cost!r}, only {known}")
    graph = dataset.graph(cell.d, cell.alpha, cell.shape)
    return Problem(graph, dataset.costs[cell.cost], dataset.relevance, cell.quality, discount)


def options_of(cell: Cell, shared: Options) -> Options:
    if cell.algorithm == "refined":
        return replace(shared, refine=True)
    if cell.algorithm.startswith("mms"):
        name: Algorithm = "mms-unpruned" if "unpruned" in cell.algorithm else "mms"
        threshold = float(cell.algorithm.removeprefix(f"{name}-"))
        return replace(shared, algorithm=name, harm_threshold=threshold)
    return replace(shared, algorithm=cast(Algorithm, cell.algorithm))


def run_cell(cell: Cell, folder: Path, options: Options, discount: Discount, output: Path) -> None:
    """The record holds no times, so that a rerun gives the same bytes."""
    dataset = Dataset.load(folder)
    problem = problem_of(cell, dataset, discount)
    record: Record = {
        "cell": vars(cell),
        "simulated": dataset.record["simulated"],
        "budget": options.budget,
        "recheck": options.recheck,
        "seed": options.seed,
        "discount": discount,
    }
    if cell.algorithm == "bound":
        record["gain_bound"] = gain_bound(problem, options.budget)
        outcome = rewire(problem, Options(budget=0))
    else:
        outcome = rewire(problem, options_of(cell, options))
    steps: dict[str, Any] = {
        "edge": outcome.edges,
        "source": outcome.sources,
        "old_target": outcome.old_targets,
        "new_target": outcome.new_targets,
        "exposure": outcome.exposures,
    }
    record |= {
        "initial_exposure": outcome.initial_exposure,
        "final_exposure": outcome.final_exposure,
        "stop_reason": outcome.stop_reason,
        "min_quality": outcome.min_quality,
        "steps": {name: column.tolist() for name, column in steps.items()},
    }
    write_record(output, record)
