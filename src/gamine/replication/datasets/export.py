"""Write a dataset in the files that the command line takes. Ids are node numbers, as in cells."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.io.atomic import replacing
from gamine.io.write import write_table
from gamine.replication.datasets.store import Dataset
from gamine.replication.degrees import Degree


def export(folder: Path, degree: Degree, files: list[Path]) -> None:
    """Write the edges, the costs, the relevance and the starts, to the `files` in that order."""
    dataset = Dataset.load(folder)
    nodes, relevance = np.arange(dataset.node_count), dataset.relevance
    scored = {
        "source": np.repeat(nodes, np.diff(relevance.offsets)),
        "target": relevance.candidates,
        "relevance": relevance.scores,
    }
    tables = (
        _edges(dataset, degree),
        pd.DataFrame(dataset.costs).reset_index(names="node", allow_duplicates=True),
        pd.DataFrame(scored),
        pd.DataFrame({"node": nodes, "weight": dataset.walks}),
    )
    for file, table in zip(files, tables, strict=True):
        with replacing(file) as scratch:
            write_table(scratch, table, file.name)


def _edges(dataset: Dataset, degree: Degree) -> pd.DataFrame:
    """Return the edges, and a row without a target for each node that is in none."""
    offsets, targets, weights = dataset.lists_at(degree)
    sources = np.repeat(np.arange(dataset.node_count), np.diff(offsets))
    edges = pd.DataFrame({"source": sources, "target": pd.array(targets, "Int32")})
    if weights is not None:
        edges["weight"] = weights
    alone = np.setdiff1d(np.arange(dataset.node_count), np.append(sources, targets))
    return pd.concat([edges, pd.DataFrame({"source": alone})], ignore_index=True)
