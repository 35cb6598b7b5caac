"""The numbers in the paper's drawings, computed on the graphs that they show."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gamine.model.exposure import node_exposures, safe_nodes
from gamine.model.segregation import segregation
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.synthetic import examples
from gamine.replication.datasets.synthetic.examples import Example

DEPTH = 4


def objectives() -> Iterator[pd.DataFrame]:
    """Yield the edges of the two graphs in Figure 1, with their exposure and segregation."""
    yield _edges("the paper's Figure 1a", examples.oscillating())
    yield _edges("the paper's Figure 1b", examples.sheltered())


def gadget() -> Iterator[pd.DataFrame]:
    """Yield the edges of the example graph from the paper's proof of hardness."""
    yield _edges("the paper's toy reduction", examples.hardness_gadget())


def gadget_walks() -> Iterator[pd.DataFrame]:
    """Yield the trees of walks from the gadget's nodes `i` and `bi`, one level at a time.

    A branch ends when it reaches a safe node.
    """
    example = examples.hardness_gadget()
    graph, names = example.graph(Cell.alpha), list(example.lists)
    safe, lists = safe_nodes(graph, example.costs), graph.targets.reshape(graph.node_count, -1)
    for root in ("i", "bi"):
        # This holds the last node of every walk of the current length, safe walks included.
        ends = np.array([names.index(root)])
        level = [(root, int(ends[0]))]
        for depth in range(DEPTH + 1):
            rows = [(path, names[n], example.costs[n], safe[n]) for path, n in level]
            yield pd.DataFrame(rows, columns=["path", "node", "cost", "safe"]).assign(
                dataset="the paper's toy reduction",
                simulated=False,
                root=root,
                depth=depth,
                walks=len(ends),
                harmful_walks=int(example.costs[ends].sum()),
            )
            level = [
                (f"{path}/{names[t]}", t) for path, n in level if not safe[n] for t in lists[n]
            ]
            ends = lists[ends].ravel()


def _edges(name: str, example: Example) -> pd.DataFrame:
    """Return a row for each edge of an example, with the costs and the graph's objectives."""
    graph, costs, names = example.graph(Cell.alpha), example.costs, np.array(list(example.lists))
    columns = {
        "dataset": name,
        "simulated": False,
        "source": names[graph.sources],
        "target": names[graph.targets],
        "source_cost": costs[graph.sources],
        "target_cost": costs[graph.targets],
        "source_safe": safe_nodes(graph, costs)[graph.sources],
        "alpha": graph.alpha,
        "exposure": node_exposures(graph, costs).sum(),
        "max_segregation": segregation(graph, costs, 1.0).max(),
    }
    return pd.DataFrame(columns)
