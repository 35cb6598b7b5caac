"""Time precomputation and the first ten rewirings. The workflow runs these jobs alone."""

import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.algorithms.mms import MOST_UNPRUNED
from gamine.algorithms.rewire import SEARCHES
from gamine.datasets.store import Dataset
from gamine.experiments.cell import DEGREES, Cell
from gamine.experiments.run import options_of, problem_of
from gamine.experiments.saved import each_dataset
from gamine.model.problem import Problem
from gamine.options import Discount, Options

REWIRINGS = 10
METHODS = (("gamine", 0.0), ("gamine", 0.99), ("mms-1.0", 0.99), ("mms-unpruned-1.0", 0.99))
QUALITIES = (*(step / 20 for step in range(1, 20)), 0.99)


def by_size(folders: list[Path], discount: Discount, repeats: int) -> Iterator[pd.DataFrame]:
    for keys, dataset in each_dataset(folders):
        for d, (algorithm, quality) in product(DEGREES, METHODS):
            cell = Cell(keys["dataset"], algorithm, d, quality=quality)
            yield _measure(cell, dataset, discount, repeats).assign(**keys)


def by_quality(folders: list[Path], discount: Discount, repeats: int) -> Iterator[pd.DataFrame]:
    for keys, dataset in each_dataset(folders):
        for d, quality in product(DEGREES, QUALITIES):
            cell = Cell(keys["dataset"], d=d, quality=quality)
            yield _measure(cell, dataset, discount, repeats).assign(**keys)


def _measure(cell: Cell, dataset: Dataset, discount: Discount, repeats: int) -> pd.DataFrame:
    """The least of the repeats, after one untimed run that compiles and loads everything."""
    problem, options = problem_of(cell, dataset, discount), options_of(cell, Options())
    harmful = int(np.sum(problem.costs >= options.harm_threshold))
    too_large = options.algorithm == "mms-unpruned" and harmful > MOST_UNPRUNED
    times = np.full(3, np.nan)
    if not too_large:
        times = np.min([_run(problem, options) for _ in range(repeats + 1)][1:], axis=0)
    row = vars(replace(cell, algorithm=options.algorithm)) | {
        "nodes": problem.graph.node_count,
        "edges": problem.graph.edge_count,
        "harmful_nodes": harmful,
        "too_large": too_large,
    }
    names = ("precomputation_seconds", "rewiring_seconds", "rewirings")
    return pd.DataFrame([row | dict(zip(names, times, strict=True))])


def _run(problem: Problem, options: Options) -> tuple[float, float, int]:
    """A last round that finds no rewiring counts as a round."""
    began = time.perf_counter()
    search = SEARCHES[options.algorithm](problem, options)
    prepared, rounds = time.perf_counter(), 1
    while search.step() and rounds < REWIRINGS:
        rounds += 1
    return prepared - began, (time.perf_counter() - prepared) / rounds, len(search.draft.moves)
