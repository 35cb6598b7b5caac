"""What kinds of nodes and edges the rewirings involve."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.io.records import Record
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.store import Dataset, categories_in
from gamine.replication.measures.curves import run_keys
from gamine.replication.measures.saved import quantiles

ENDS = ("source", "old_target", "new_target")


def rewired_nodes(runs: list[Record], datasets: Path) -> Iterator[pd.DataFrame]:
    """Yield the category and cost of each rewiring's source, old target and new target.

    A run without rewirings gets one row in which those columns are empty.
    """
    for record in runs:
        folder = datasets / record["cell"]["dataset"]
        dataset = Dataset.load(folder)
        categories = categories_in(folder, dataset, record["cell"]["cost"])
        table = pd.DataFrame()
        for end in ENDS:
            nodes = np.array(record["steps"][end], dtype=int)
            table[f"{end}_category"] = categories[nodes]
            table[f"{end}_cost"] = dataset.costs[record["cell"]["cost"]][nodes]
        yield table.reindex(range(max(len(table), 1))).assign(**run_keys(record))


def in_degree_sums(runs: list[Record], datasets: Path) -> Iterator[pd.DataFrame]:
    """Yield quantiles of the in-degree sums of all edges, and of the rewired edges.

    An edge's sum is the in-degree of its source plus that of its target, divided by the number of
    edges. All are counted before any rewiring.
    """
    for record in runs:
        cell = Cell(**record["cell"])
        dataset = Dataset.load(datasets / cell.dataset)
        keys, graph = dataset.labels(cell.dataset), dataset.graph(*cell.graph)
        shares, steps = graph.in_degrees() / graph.edge_count, record["steps"]
        groups = {
            "all": (graph.sources, graph.targets),
            "rewired": (steps["source"], steps["old_target"]),
        }
        for edges, (sources, targets) in groups.items():
            if len(sources):
                values = quantiles(shares[sources] + shares[targets], "linear")
                yield pd.DataFrame(run_keys(record) | keys | {"edges": edges, "value": values})
