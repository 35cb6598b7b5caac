"""A graph that its owner has prepared, in the files that the command line takes."""

from pathlib import Path

import numpy as np
import pandas as pd

from gamine.arrays import Floats
from gamine.doubts import gathered_doubts
from gamine.errors import InputError, muted, note, option, recorded_notes
from gamine.inputs import kinds
from gamine.inputs.costs import check_costs
from gamine.inputs.edges import EdgeList, check_edges, check_edges_alone
from gamine.inputs.input_summary import describe_graph
from gamine.inputs.instance import without_unused_labels
from gamine.inputs.missing import marked
from gamine.inputs.nodes import NodeSet
from gamine.inputs.scores import check_relevance, check_start, starting_nodes
from gamine.inputs.spellings import doubt_spellings, similar_pairs
from gamine.io.checksums import checksums
from gamine.io.table import Table
from gamine.model.relevance import Relevance
from gamine.options.reading import ReadOptions
from gamine.options.scoring import RelevanceOptions
from gamine.replication.datasets.specs import Prepared
from gamine.replication.datasets.starts import read_starts
from gamine.replication.datasets.store import Dataset
from gamine.scoring.pairs import by_als, scored_pairs


def build_prepared(spec: Prepared, folder: Path) -> None:
    """Read and check a user's files as the command line does, and save them as a dataset."""
    read_options = ReadOptions(**spec.model_dump(include=set(vars(ReadOptions()))))
    with recorded_notes() as notes, gathered_doubts(read_options.accept):
        tables = {name: kinds.COSTS.read(path, read_options) for name, path in spec.costs.items()}
        listed = check_costs(next(iter(tables.values())), read_options)
        edge_table = kinds.EDGES.read(spec.edges, read_options)
        nodes, edges = check_edges(edge_table, listed, read_options)
        scores = _given_scores(spec, nodes, edges, read_options) if spec.relevance else None
        starts = read_starts(spec.start, read_options) if spec.start else None
        named = starting_nodes(starts, nodes)
        nodes, edges, relevance = without_unused_labels(nodes, edges, scores, named)
        start = None if starts is None else check_start(starts, nodes)
        costs = {name: _costs_of(nodes, table, read_options) for name, table in tables.items()}
    read = " ".join([describe_graph(nodes, edges), *notes.sentences()])
    note(folder.name, read.removesuffix("."))
    dropped = {"sinks": len(nodes.dropped)} if spec.drop_sinks else {}
    if len(nodes.unused):
        dropped["labels_without_an_edge_or_a_score"] = len(nodes.unused)
    record = {
        "simulated": spec.simulated,
        "parameters": spec.model_dump(mode="json"),
        "inputs": checksums(spec.files()),
        "dropped": dropped,
        "read": read,
    }
    if relevance is None:
        relevance, route = _scores_by_als(edge_table, nodes, edges, read_options)
        # These lists were not made from their scores, so few are near the best possible ones.
        record |= {"scored_by": route, "relative_to": "current"}
    items = pd.DataFrame({"id": nodes.ids, "publisher": "", "category": "unlabelled"})
    lists = (edges.offsets, edges.targets, edges.weights)
    Dataset(record, costs, relevance, lists, start).save(folder, items)


def _given_scores(
    spec: Prepared, nodes: NodeSet, edges: EdgeList, read_options: ReadOptions
) -> Relevance:
    assert spec.relevance is not None
    chunks = kinds.RELEVANCE.chunks(spec.relevance, read_options)
    scores = check_relevance(chunks, nodes, edges, read_options)
    # Cells have no limits, so they cannot keep a list of unknown quality as the tool does.
    if len(unscored := np.flatnonzero(~scores.has_scores(edges.offsets, edges.targets))):
        cause = f"has no relevance in {spec.relevance}; add its score, or 0 if it is irrelevant"
        edges.fail(unscored, cause)
    return scores


def _scores_by_als(
    edge_table: Table, nodes: NodeSet, edges: EdgeList, read_options: ReadOptions
) -> tuple[Relevance, str]:
    """Return the scores that `gamine relevance` gives these edges, and how they were made.

    That command knows no costs, and so numbers the nodes otherwise. ALS depends on their order.
    """
    with muted():
        options = RelevanceOptions()
        own_nodes, own_edges = check_edges_alone(edge_table, read_options, ["weight"])
        vectors = by_als(own_edges, options)
        blocks = scored_pairs(own_nodes.ids, own_edges, vectors, options).blocks()
        chunks = (Table(edge_table.origin, block) for block in blocks)
        return check_relevance(chunks, nodes, edges, ReadOptions()), vectors.route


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
        raise InputError(
            f"{table.origin}: no cost for {missing!r}, a node of {nodes.origin}; give such nodes "
            f"one with {option('unlabelled', 'COST')}"
        )
    return np.nan_to_num(costs, nan=read_options.unlabelled or 0.0)
