"""One of the paper's random graphs as a dataset, so that cells can run on it."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Nodes
from gamine.model.relevance import Relevance
from gamine.replication.datasets.specs import SYNTHETIC_CANDIDATES, SyntheticGraph
from gamine.replication.datasets.store import Dataset
from gamine.replication.datasets.synthetic.random_graphs import (
    draw_graph,
    most_similar_first,
)


def build_dataset(spec: SyntheticGraph, folder: Path) -> None:
    """Draw a synthetic dataset and save it in `folder`.

    A node's candidates are drawn as the model draws targets, and the first d form its list.
    """
    rng = np.random.default_rng([spec.seed, spec.nodes])
    candidates, costs, harmful = draw_graph(
        spec.model, spec.nodes, spec.harmful, spec.cost, SYNTHETIC_CANDIDATES, rng
    )
    if spec.order == "similar":
        candidates = most_similar_first(candidates, costs)
    categories = np.where(harmful, "harmful", "benign")
    items = pd.DataFrame({"id": np.arange(spec.nodes), "publisher": "", "category": categories})
    record = {"simulated": True, "parameters": spec.model_dump(mode="json"), "inputs": {}}
    dataset = Dataset(record, {spec.cost: costs}, relevance_from_rank(candidates))
    dataset.save(folder, items.astype({"id": str}))


def relevance_from_rank(candidates: Nodes) -> Relevance:
    """Give the k-th candidate, counted from 0, the relevance 1 − k/100.

    The paper gives these graphs no relevance scores.
    """
    nodes, count = candidates.shape
    return Relevance.from_ranked(candidates, np.tile(1 - np.arange(count) / 100, (nodes, 1)))
