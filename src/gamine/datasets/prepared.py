"""A graph that its owner has prepared, in the files that the command line takes."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.datasets.provenance import checksums
from gamine.datasets.specs import Prepared
from gamine.datasets.store import Dataset
from gamine.errors import InputError
from gamine.io import inputs


def build_prepared(spec: Prepared, folder: Path) -> None:
    tables = {name: inputs.read_input(path, inputs.COSTS) for name, path in spec.costs.items()}
    nodes = inputs.check_costs(next(iter(tables.values())))
    costs = {}
    for name, table in tables.items():
        values = inputs.check_costs(table).costs
        costs[name] = np.full(len(nodes.ids), np.nan)
        costs[name][nodes.numbers_of(table, "node")] = values
        if np.isnan(costs[name]).any():
            missing = nodes.ids[int(np.isnan(costs[name]).argmax())]
            raise InputError(f"{table.origin}: no cost for {missing!r}, a node of {nodes.origin}")
    edges = inputs.check_edges(inputs.read_input(spec.edges, inputs.EDGES), nodes)
    chunks = inputs.read_relevance(spec.relevance)
    relevance = inputs.check_relevance(chunks, nodes, edges, must_cover=True)
    record = {
        "simulated": spec.simulated,
        "parameters": spec.model_dump(mode="json"),
        "inputs": checksums(spec.files()),
        "dropped": {},
    }
    items = pd.DataFrame({"id": nodes.ids, "publisher": "", "category": "unlabelled"})
    lists = (edges.offsets, edges.targets, edges.weights)
    Dataset(record, costs, relevance, lists).save(folder, items)
