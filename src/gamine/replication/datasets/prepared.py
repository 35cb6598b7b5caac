"""A graph that its owner has prepared, in the files that the command line takes."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.doubts import gathered_doubts
from gamine.errors import InputError
from gamine.inputs import kinds
from gamine.inputs.costs import check_costs
from gamine.inputs.edges import check_edges
from gamine.inputs.instance import without_unused_labels
from gamine.inputs.missing import marked
from gamine.inputs.nodes import NodeSet
from gamine.inputs.scores import check_relevance
from gamine.inputs.spellings import doubt_spellings, similar_pairs
from gamine.io.checksums import checksums
from gamine.io.table import Table
from gamine.options.reading import ReadOptions
from gamine.replication.datasets.specs import Prepared
from gamine.replication.datasets.store import Dataset


def build_prepared(spec: Prepared, folder: Path) -> None:
    """Read and check a user's edges, costs and relevance, and save them as a dataset."""
    read_options = ReadOptions(**spec.model_dump(include=set(vars(ReadOptions()))))
    with gathered_doubts(read_options.accept):
        tables = {name: kinds.COSTS.read(path, read_options) for name, path in spec.costs.items()}
        listed = check_costs(next(iter(tables.values())), read_options)
        nodes, edges = check_edges(kinds.EDGES.read(spec.edges, read_options), listed, read_options)
        chunks = kinds.RELEVANCE.chunks(spec.relevance, read_options)
        scores = check_relevance(chunks, nodes, edges, read_options)
        # Cells have no limits, so they cannot keep a list of unknown quality as the tool does.
        if len(unscored := np.flatnonzero(~scores.has_scores(edges.offsets, edges.targets))):
            cause = f"has no relevance in {spec.relevance}; add its score, or 0 if it is irrelevant"
            edges.fail(unscored, cause)
        nodes, edges, relevance = without_unused_labels(nodes, edges, scores)
        assert relevance is not None
        costs = {name: _costs_of(nodes, table, read_options) for name, table in tables.items()}
    dropped = {"sinks": len(nodes.dropped)} if spec.drop_sinks else {}
    if len(nodes.unused):
        dropped["labels_without_an_edge_or_a_score"] = len(nodes.unused)
    record = {
        "simulated": spec.simulated,
        "parameters": spec.model_dump(mode="json"),
        "inputs": checksums(spec.files()),
        "dropped": dropped,
    }
    items = pd.DataFrame({"id": nodes.ids, "publisher": "", "category": "unlabelled"})
    lists = (edges.offsets, edges.targets, edges.weights)
    Dataset(record, costs, relevance, lists).save(folder, items)


def _costs_of(nodes: NodeSet, table: Table, read_options: ReadOptions) -> Floats:
    """Return the costs in one cost table, in the order of the graph's nodes."""
    listed_costs, costs = check_costs(table, read_options).costs, np.full(len(nodes.ids), np.nan)
    nameless = table.empty_cells("node") | marked(table, ["node"], read_options.missing)
    first_rows = ~nameless & ~table.frame["node"].duplicated().to_numpy()
    numbers = nodes.numbers_of(table.take(first_rows), "node")
    costs[numbers[numbers >= 0]] = listed_costs[numbers >= 0]
    twins = similar_pairs(nodes.ids[np.isnan(costs)], table.frame["node"][first_rows][numbers < 0])
    doubt_spellings(nodes.origin, "have no cost", table.origin, twins)
    if read_options.unlabelled is None and np.isnan(costs).any():
        missing = nodes.ids[int(np.isnan(costs).argmax())]
        raise InputError(f"{table.origin}: no cost for {missing!r}, a node of {nodes.origin}")
    return np.nan_to_num(costs, nan=read_options.unlabelled or 0.0)
