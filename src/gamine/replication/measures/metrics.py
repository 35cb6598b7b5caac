"""Score an experiment's stored cells by another objective, before and after their plans."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby
from numbers import Real
from pathlib import Path

import pandas as pd

from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.algorithms.search import Replay
from gamine.errors import InputError
from gamine.io.records import Record
from gamine.model.exposure import node_exposures
from gamine.model.problem import Problem
from gamine.model.segregation import segregation
from gamine.model.solver import Solver
from gamine.options.search import SearchOptions
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.own_method import imported
from gamine.replication.cells.run import errors_naming, problem_for
from gamine.replication.datasets.store import Dataset
from gamine.replication.measures.comparison import outcomes
from gamine.replication.measures.run_columns import RUN
from gamine.task import Task

NEUTRAL = 0.5  # the cost that leans to neither side


def _polarization(problem: Problem) -> float:
    exposure = Solver.for_columns(problem.graph).solve(problem.costs - NEUTRAL)
    return math.fsum(problem.walks * exposure**2)


BUILT_IN: dict[str, Callable[[Problem], object]] = {
    "worst": lambda p: node_exposures(p.graph, p.costs).max(),
    "polarization": _polarization,
    "max_segregation": lambda p: segregation(p.graph, p.costs, p.mu).max(initial=0),
    "total_segregation": lambda p: segregation(p.graph, p.costs, p.mu).sum(),
}


def before_and_after(
    runs: list[Record], datasets: Path, random: list[str], name: str, own: dict[str, str] | None
) -> Iterator[pd.DataFrame]:
    """Yield the metric's values, with a row for each run.

    `random` names the methods that use a seed. `own` has the file and function of a user's metric.
    """
    values = []
    for dataset_name, on_dataset in groupby(runs, lambda run: run["cell"]["dataset"]):
        dataset = Dataset.load(datasets / dataset_name)
        for run in on_dataset:
            cell = Cell(**run["cell"])
            before = problem_for(cell, dataset, dataset.graph(*cell.graph), run)
            graph = before.graph.copy()
            for edge, target in zip(run["steps"]["edge"], run["steps"]["new_target"], strict=True):
                graph.targets[edge] = target
            with errors_naming(cell, f", budget {run['budget']}, metric {name}"):
                problems = (before, replace(before, graph=graph))
                values.append([_value(name, own, problem, run["budget"]) for problem in problems])
    table = next(outcomes(runs, random))[[*RUN, "stop_reason", "simulated"]]
    yield table.join(pd.DataFrame(values, columns=["before", "after"])).assign(metric=name)


def _value(name: str, own: dict[str, str] | None, problem: Problem, budget: int) -> float:
    if own:
        function = getattr(imported(Path(own["file"]).resolve()), own["function"])
        rewired = RewiredGraph(problem)
        value = function(Task(rewired, Replay(rewired), SearchOptions(budget=budget)))
    else:
        value = BUILT_IN[name](problem)
    if not (isinstance(value, Real) and math.isfinite(value)):
        raise InputError(f"it must return a finite number, not {value!r:.80}")
    return float(value)
