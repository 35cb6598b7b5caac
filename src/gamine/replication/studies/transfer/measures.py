"""Plan on one graph and score on another, at q = 0 in the paper's usual setting."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from pydantic import TypeAdapter

from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewire import rewire
from gamine.algorithms.transfer import transfers
from gamine.arrays import Nodes
from gamine.errors import muted
from gamine.inputs.graph_pairs import halvings
from gamine.inputs.instance import Tables
from gamine.inputs.other_graphs import check_tables
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.table import Table
from gamine.model.problem import Problem
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.options.search import SearchOptions
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.specs import DatasetSpec, TransferTest, Video
from gamine.replication.datasets.store import Dataset, item_ids
from gamine.replication.datasets.video.costs import categories_by_id
from gamine.replication.datasets.video.log import wanted_columns
from gamine.replication.degrees import Degree
from gamine.replication.measures.saved import Keys

# A pair of graphs: the name of the second, the problem to plan on ("here"), the problem to score on
# ("there"), and the number that each node of the first graph has in the second.
Pair = tuple[str, Problem, Problem, Nodes]


def transfer_tests(
    tests: dict[str, dict[str, Keys]], datasets: Path, degrees: dict[str, Degree], search: Keys
) -> Iterator[pd.DataFrame]:
    """Yield, for each test, how a plan that was made on one graph fares on the others.

    `tests` maps each title to two entries of the preset: the "test", and the "dataset" to plan on.
    """
    options = SearchOptions(**search)
    plans: dict[Problem, Outcome] = {}
    for title, entries in tests.items():
        test = TransferTest(**entries["test"])
        spec: DatasetSpec = TypeAdapter(DatasetSpec).validate_python(entries["dataset"])
        pairs = (
            _halves(test, spec, options.seed)
            if test.holdout
            else _datasets(test, datasets, degrees)
        )
        for draw, (name, here, there, numbers) in enumerate(pairs):
            plans = {here: plans.get(here) or rewire(here, options)}
            rows = transfers(here, plans[here], there, rewire(there, options), numbers)
            keys: Keys = {"dataset": test.here, "simulated": spec.simulated, "test": title}
            yield pd.DataFrame(rows).assign(**keys, there=name, draw=draw)


def _datasets(test: TransferTest, datasets: Path, degrees: dict[str, Degree]) -> Iterator[Pair]:
    """Pair the test's dataset `here` with each of its datasets `there`."""

    def load(name: str) -> tuple[Problem, pd.Index]:
        dataset = Dataset.load(datasets / name)
        graph = dataset.graph(*Cell(name, d=degrees[name]).graph)
        problem = Problem(graph, dataset.costs_or_first(Cell.cost), start=dataset.start)
        return problem, item_ids(datasets / name)

    here, ids = load(test.here)
    for name in test.there:
        there, other_ids = load(name)
        yield name, here, there, other_ids.get_indexer(ids).astype(np.int32)


def _halves(test: TransferTest, spec: DatasetSpec, seed: int) -> Iterator[Pair]:
    """Pair halves of a video dataset's raw log, as `gamine rewire --holdout` does.

    The graphs consist of the log's own links, with repeated links summed and sinks dropped. A walk
    begins at each node, whatever the dataset's `start`.
    """
    assert isinstance(spec, Video)
    columns = wanted_columns(spec, "source", "target", "count")
    headings = {**columns.headings, "weight": columns.headings["count"]}
    log = read_table(spec.log, Columns(("source", "target", "weight"), (), headings, others=True))
    table = pd.DataFrame(spec.costs).T
    by_category = table.get(Cell.cost, table.iloc[:, 0])
    costs = categories_by_id(spec).map(by_category).rename_axis("node").reset_index(name="cost")
    log = log.take((log.frame["source"] != log.frame["target"]).to_numpy(bool))
    reading = ReadOptions(repeats="sum", unlabelled=0, drop_sinks=True)
    with muted():
        tables = Tables(Table(str(spec.videos), costs), log)
        checked_tables = check_tables(tables, reading, ProblemOptions(), test.holdout)
    for name, here, there, numbers in halvings(checked_tables, seed):
        yield name, here.problem, there.problem, numbers
