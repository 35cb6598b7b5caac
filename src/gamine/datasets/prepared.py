"""A graph that its owner has prepared, in the files that the command line takes."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.datasets.provenance import checksums
from gamine.datasets.specs import Prepared
from gamine.datasets.store import Dataset
from gamine.errors import InputError
from gamine.intake import inputs
from gamine.intake.edges import check_edges
from gamine.intake.nodes import NodeSet, check_costs
from gamine.intake.scores import check_relevance
from gamine.io.table import Table
from gamine.options import Reading


def build_prepared(spec: Prepared, folder: Path) -> None:
    reading = Reading(**spec.model_dump(include=set(vars(Reading()))))
    tables = {name: inputs.COSTS.read(path, reading) for name, path in spec.costs.items()}
    listed = check_costs(next(iter(tables.values())), reading)
    nodes, edges = check_edges(inputs.EDGES.read(spec.edges, reading), listed, reading)
    costs = {name: _costs_of(nodes, table, reading) for name, table in tables.items()}
    chunks = inputs.RELEVANCE.chunks(spec.relevance, reading)
    relevance = check_relevance(chunks, nodes, edges, must_cover=True)
    record = {
        "simulated": spec.simulated,
        "parameters": spec.model_dump(mode="json"),
        "inputs": checksums(spec.files()),
        "dropped": {"sinks": len(nodes.dropped)} if spec.drop_sinks else {},
    }
    items = pd.DataFrame({"id": nodes.ids, "publisher": "", "category": "unlabelled"})
    lists = (edges.offsets, edges.targets, edges.weights)
    Dataset(record, costs, relevance, lists).save(folder, items)


def _costs_of(nodes: NodeSet, table: Table, reading: Reading) -> Floats:
    given, costs = check_costs(table, reading).costs, np.full(len(nodes.ids), np.nan)
    numbers = nodes.numbers_of(table.take(~table.empty_cells("node")), "node")
    costs[numbers[numbers >= 0]] = given[numbers >= 0]
    if reading.unlabelled is None and np.isnan(costs).any():
        missing = nodes.ids[int(np.isnan(costs).argmax())]
        raise InputError(f"{table.origin}: no cost for {missing!r}, a node of {nodes.origin}")
    return np.nan_to_num(costs, nan=reading.unlabelled or 0.0)
