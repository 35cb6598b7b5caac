"""Time precomputation and the first ten rewirings. The workflow runs these jobs alone."""

import time
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import pandas as pd

from gamine.algorithms.mms import MOST_UNPRUNED
from gamine.algorithms.rewire import SEARCHES
from gamine.algorithms.search import Search
from gamine.io.records import Record
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.run import options_for, problem_for
from gamine.replication.datasets.specs import SYNTHETIC_CANDIDATES
from gamine.replication.datasets.store import Dataset, Folders, each_dataset
from gamine.replication.datasets.synthetic.dataset import relevance_from_rank
from gamine.replication.datasets.synthetic.random_graphs import similar_lists
from gamine.replication.degrees import WEIGHTED
from gamine.replication.measures.saved import Keys
from gamine.replication.studies.timing.plain import Plain
from gamine.replication.studies.timing.sampled_mms import SampledMms

REWIRINGS = 10
# The plain algorithm is slow, and holds up to 100 permitted rewirings for each edge.
PLAIN_REWIRINGS, MOST_PLAIN_EDGES = 3, 300_000


def repeated_times(
    folders: Folders, methods: Sequence[tuple[str, float]], settings: Record, repeats: int
) -> Iterator[pd.DataFrame]:
    """Yield the times of each pair of an algorithm and q, on each dataset and for each d.

    `settings` holds those keys of the preset that affect the time of a round.
    """
    runs = [
        (keys, Cell(keys["dataset"], algorithm, d, cost=dataset.cost_for("B1"), quality=q), dataset)
        for keys, dataset in each_dataset(folders)
        for d, (algorithm, q) in product(dataset.degrees, methods)
        if algorithm != "plain" or len(dataset.lists_at(d)[1]) <= MOST_PLAIN_EDGES
    ]
    yield _repeated(runs, settings, repeats)


def times_by_size(
    sizes: dict[str, list[int]], seed: int, settings: Record, repeats: int
) -> Iterator[pd.DataFrame]:
    """Yield each algorithm's times at q = 0.99, on simulated graphs of its `sizes`."""
    keys = {"dataset": "SU", "simulated": True}
    runs = [
        (keys, Cell("SU", algorithm, quality=0.99), _uniform_dataset(nodes, seed))
        for algorithm in sizes
        for nodes in sizes[algorithm]
    ]
    yield _repeated(runs, settings, repeats)


def _uniform_dataset(nodes: int, seed: int) -> Dataset:
    """Draw the paper's SU with half of the nodes harmful, and with relevance from rank."""
    rng = np.random.default_rng([seed, nodes])
    candidates = similar_lists(np.zeros(nodes), SYNTHETIC_CANDIDATES, rng)
    costs = {Cell.cost: (rng.permutation(nodes) < nodes / 2).astype(float)}
    return Dataset({}, costs, relevance_from_rank(candidates))


def _repeated(
    runs: list[tuple[Keys, Cell, Dataset]], settings: Record, repeats: int
) -> pd.DataFrame:
    """Time every run `repeats` times, and return a row for each timing.

    The runs take turns, so that a slow spell of the machine cannot look like a trend. An extra
    first turn is discarded, because it compiles kernels and loads data.
    """
    rows = [
        {"repeat": repeat} | keys | _measure(cell, dataset, settings)
        for repeat in range(-1, repeats)
        for keys, cell, dataset in runs
    ]
    return pd.DataFrame(rows).query("repeat >= 0")


def _measure(cell: Cell, dataset: Dataset, settings: Record) -> Keys:
    """Time one cell once. Where unpruned MMS is too large to run, estimate its times."""
    graph = dataset.graph(*cell.graph)
    problem, options = problem_for(cell, dataset, graph, settings), options_for(cell, settings)
    harmful = int(np.sum(problem.costs >= problem.mu))
    too_large = cell.algorithm == "mms-unpruned" and harmful > MOST_UNPRUNED
    columns = ("precomputation_seconds", "rewiring_seconds", "rewirings")
    search_class = (SEARCHES | {"plain": Plain})[cell.algorithm]
    times = _scaled(problem, options) if too_large else _run(search_class, problem, options)
    return (
        cell.coordinates
        | ({"shape": WEIGHTED} if dataset.is_weighted else {})
        | dict(zip(columns, times, strict=True))
        | {
            "nodes": graph.node_count,
            "edges": graph.edge_count,
            "harmful_nodes": harmful,
            "too_large": too_large,
        }
    )


def _scaled(problem: Problem, options: SearchOptions) -> tuple[float, float, float]:
    """Estimate the results of `_run` from one round on a sample. The rewirings are NaN."""
    search = SampledMms(problem, options)
    search.step()
    return search.precomputation_seconds, search.round_seconds, np.nan


def _run(kind: type[Search], problem: Problem, options: SearchOptions) -> tuple[float, float, int]:
    """Return the seconds of precomputation, the seconds per round, and the rewirings made.

    A last round that finds no rewiring counts as a round.
    """
    began = time.perf_counter()
    search = kind(problem, options)
    prepared, rounds = time.perf_counter(), 1
    while search.step() and rounds < (PLAIN_REWIRINGS if kind is Plain else REWIRINGS):
        rounds += 1
    return prepared - began, (time.perf_counter() - prepared) / rounds, len(search.rewired.moves)
