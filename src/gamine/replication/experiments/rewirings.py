"""What kinds of nodes and edges the rewirings involve."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.io.records import read_record
from gamine.replication.datasets.store import Dataset
from gamine.replication.experiments.cell import Cell
from gamine.replication.experiments.curves import run_keys
from gamine.replication.experiments.saved import quantiles

ENDS = ("source", "old_target", "new_target")


def rewired_nodes(runs: list[Path], datasets: Path) -> Iterator[pd.DataFrame]:
    """Category and cost of i, j and k. A run without rewirings leaves one empty row."""
    for record in map(read_record, runs):
        folder = datasets / record["cell"]["dataset"]
        dataset = Dataset.load(folder)
        categories = pd.read_parquet(folder / "items.parquet").category.to_numpy()
        table = pd.DataFrame()
        for end in ENDS:
            nodes = np.array(record["steps"][end], dtype=int)
            table[f"{end}_category"] = categories[nodes]
            table[f"{end}_cost"] = dataset.costs[record["cell"]["cost"]][nodes]
        yield table.reindex(range(max(len(table), 1))).assign(**run_keys(record))


def in_degree_sums(runs: list[Path], datasets: Path) -> Iterator[pd.DataFrame]:
    """Quantiles of (in-degree of i + in-degree of j) / m, in the graph before any rewiring."""
    for record in map(read_record, runs):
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
                values = quantiles(shares[sources] + shares[targets])
                yield pd.DataFrame(run_keys(record) | keys | {"edges": edges, "value": values})
