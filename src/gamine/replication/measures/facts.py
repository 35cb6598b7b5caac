"""What was read of each dataset, and the facts that decide which claims it can test."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gamine.io.records import Record
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.run import problem_for
from gamine.replication.datasets.store import Dataset, Folders, each_dataset

DECIMALS = 6  # as in the scores; without rounding, an ideal list could fall below q = 1


def facts(folders: Folders, settings: Record, given: list[str]) -> Iterator[pd.DataFrame]:
    """Yield a row for each dataset and d.

    `settings` are those that all cells share. The datasets in `given` come from the user's own
    files. Only their rows may name an item, since the others may be published.
    """
    for keys, dataset in each_dataset(folders):
        cost, rows = dataset.cost_for(Cell.cost), []
        for d in dataset.degrees:
            cell = Cell(keys["dataset"], d=d, cost=cost)
            problem = problem_for(cell, dataset, graph := dataset.graph(*cell.graph), settings)
            assert problem.initial_quality is not None
            ndcg = problem.initial_quality.ndcg[graph.degrees > 0]
            is_relative = problem.relative_to == "current" or not len(ndcg)
            rows.append(
                {
                    "d": d,
                    "edges": graph.edge_count,
                    "sinks": np.sum(graph.degrees == 0),
                    "median_quality": 1.0 if is_relative else np.median(ndcg).round(DECIMALS),
                }
            )
        yield pd.DataFrame(rows).assign(
            **keys,
            read=(keys["dataset"] in given and dataset.record.get("read")) or _size_of(dataset),
            given_edges=len(dataset.lists[1]) if dataset.lists else 0,
            weighted=dataset.is_weighted,
            own_starts=dataset.start is not None,
            scored_by=dataset.record.get("scored_by", ""),
            highest_cost=dataset.costs[cost].max(),
            cost_without_harm=next(
                (n for n, costs in dataset.costs.items() if not costs.any()), ""
            ),
        )


def _size_of(dataset: Dataset) -> str:
    """Say how many nodes a dataset has, and what was dropped on the way."""
    dropped = dataset.record.get("dropped", {}).items()
    counts = ", ".join(f"{why.replace('_', ' ')} ({count:,})" for why, count in dropped if count)
    return f"It has {dataset.node_count:,} nodes.{counts and f' Dropped: {counts}.'}"
