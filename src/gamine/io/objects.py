"""Python objects as tables for the checks, and graphs back in the form in which they came."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.errors import InputError
from gamine.io import inputs
from gamine.io.table import Columns, Table


def is_matrix(graph: Any) -> bool:
    return sparse.issparse(graph) or isinstance(graph, np.ndarray)


def node_table(values: Any, name: str, column: str, graph: Any) -> Table:
    """Costs or start weights: by position for a matrix, by id otherwise."""
    if isinstance(values, pd.DataFrame):
        return _frame_table(values, name, Columns(("node", column)))
    if isinstance(values, Mapping | pd.Series):
        ids, numbers = list(values.keys()), [number for _, number in values.items()]
    elif not is_matrix(graph):
        raise InputError(f"{name} must be a mapping or Series by node id, unless graph is a matrix")
    elif np.shape(values) != graph.shape[:1]:
        raise InputError(f"{name} has the shape {np.shape(values)}, but graph has {graph.shape}")
    else:
        ids, numbers = list(range(len(values))), list(values)
    return Table(name, pd.DataFrame({"node": pd.Series(ids, dtype=object), column: numbers}))


def cost_table(costs: Any, graph: Any) -> Table:
    table = node_table(costs, "costs", "cost", graph)
    known = set(table.frame.node)
    if is_matrix(graph) and known != set(range(graph.shape[0])):
        raise InputError(f"costs must cover exactly the matrix's nodes, 0 to {graph.shape[0] - 1}")
    if _is_networkx(graph) and (missing := [node for node in graph if node not in known]):
        raise InputError(f"costs: no cost for the node {missing[0]!r}")
    return table


def relevance_table(relevance: Any, graph: Any) -> Table:
    if isinstance(relevance, pd.DataFrame):
        return _frame_table(relevance, "relevance", inputs.RELEVANCE)
    if not (is_matrix(relevance) and is_matrix(graph) and relevance.shape == graph.shape):
        raise InputError("relevance must be a DataFrame, or a matrix of the graph's shape")
    # A matrix has a score for every pair: an edge whose score is not stored scores 0.
    scores, edges = _entries(relevance, "relevance"), _entries(graph, "weight")
    pairs = pd.concat([scores, edges[["source", "target"]].assign(relevance=0.0)])
    return Table("relevance", pairs.drop_duplicates(["source", "target"]))


def edge_table(graph: Any, relevance: Table | None = None) -> Table:
    if isinstance(graph, pd.DataFrame):
        return _frame_table(graph, "graph", inputs.EDGES)
    if is_matrix(graph):
        return Table("graph", _matrix_edges(graph, relevance))
    if not _is_networkx(graph):
        raise InputError(
            "graph must be a SciPy sparse matrix, an edge DataFrame or a NetworkX DiGraph, "
            f"not {type(graph).__name__}"
        )
    if not graph.is_directed():
        raise InputError("graph must be directed; for edges both ways, use graph.to_directed()")
    edges = list(graph.edges(data="weight"))
    frame = pd.DataFrame(edges, columns=["source", "target", "weight"], dtype=object)
    if all(weight is None for _, _, weight in edges):
        return Table("graph", frame[["source", "target"]])
    return Table("graph", frame.assign(weight=[1 if w is None else w for _, _, w in edges]))


def graph_like(original: Any, edges: pd.DataFrame) -> Any:
    """The edges as a new graph of the original's type."""
    if isinstance(original, pd.DataFrame):
        return edges
    if is_matrix(original):
        weights = edges["weight"] if "weight" in edges else np.ones(len(edges))
        ends = (edges.source.to_numpy(np.int64), edges.target.to_numpy(np.int64))
        matrix = sparse.csr_array((weights, ends), shape=original.shape)
        return type(original)(matrix) if sparse.issparse(original) else matrix.toarray()
    graph = original.copy()
    graph.clear_edges()
    for edge in edges.to_dict("records"):
        source, target = edge.pop("source"), edge.pop("target")
        kept = {} if original.is_multigraph() else original.get_edge_data(source, target, {})
        graph.add_edges_from([(source, target, kept | edge)])
    return graph


def _is_networkx(graph: Any) -> bool:
    return hasattr(graph, "is_directed") and hasattr(graph, "edges")


def _frame_table(frame: pd.DataFrame, name: str, columns: Columns) -> Table:
    positions = columns.locate(list(frame.columns), name)
    return Table(name, frame.iloc[:, list(positions.values())].set_axis(list(positions), axis=1))


def _entries(matrix: Any, column: str) -> pd.DataFrame:
    """The entries that are not zero, labelled with their row of the matrix."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix must be square and real, not {matrix.shape} of {matrix.dtype}")
    compressed = sparse.csr_array(matrix, dtype=np.float64, copy=True)
    compressed.sum_duplicates()
    compressed.eliminate_zeros()
    entries = compressed.tocoo()
    columns = {"source": entries.row, "target": entries.col, column: entries.data}
    return pd.DataFrame(columns, index=entries.row)


def _matrix_edges(matrix: Any, relevance: Table | None) -> pd.DataFrame:
    """A matrix has no list order: sort by falling weight, falling relevance, then column."""
    edges, ends = _entries(matrix, "weight"), ["source", "target"]
    scores = np.zeros(len(edges))
    if relevance is not None:
        scored = relevance.frame.assign(relevance=relevance.numbers("relevance"))
        known = scored.drop_duplicates(ends).astype(dict.fromkeys(ends, object))
        matched = edges[ends].astype(object).merge(known, on=ends, how="left")
        scores = matched.relevance.fillna(0).to_numpy()
    edges = edges.iloc[np.lexsort((-scores, -edges.weight, edges.source))]
    return edges[ends] if (edges.weight == 1).all() else edges
