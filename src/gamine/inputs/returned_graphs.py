"""Give a graph back in the type in which the user gave it."""

from os import PathLike
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from gamine.inputs.objects import DiGraph, is_frame, is_matrix
from gamine.io.table import Table


def graph_like(original: Any, edges: Table, dropped: pd.Index) -> Any:
    """The edges as a new graph of the original's type. A matrix keeps rows for dropped nodes."""
    given_type: Any = type(original)
    if isinstance(original, pd.DataFrame | str | PathLike):
        return edges.as_headed()
    if is_frame(original):
        table = pa.Table.from_pandas(edges.as_headed(), preserve_index=False)
        table = table.replace_schema_metadata()  # drops what pandas records about itself
        return given_type(table) if given_type.__module__.startswith("polars") else table
    edges = edges.take(~edges.empty_cells("target"))  # These types keep a node without an edge.
    frame = edges.frame
    if is_matrix(original):
        weights = frame["weight"].to_numpy(float) if "weight" in frame else np.ones(len(frame))
        ends = (frame.source.to_numpy(np.int64), frame.target.to_numpy(np.int64))
        matrix = sparse.csr_array((weights, ends), shape=original.shape)
        return given_type(matrix) if sparse.issparse(original) else matrix.toarray()
    return _networkx_like(original, edges, dropped)


def _networkx_like(original: DiGraph, edges: Table, dropped: pd.Index) -> DiGraph:
    """A copy with these edges. Unchanged edges keep their attributes, apart from the weight."""
    graph = original.copy()
    graph.clear_edges()
    graph.remove_nodes_from(dropped)
    for edge in edges.frame.to_dict("records"):
        source, target = edge.pop("source"), edge.pop("target")
        old_attributes = (
            {} if original.is_multigraph() else original.get_edge_data(source, target, {})
        )
        from_table = {
            edges.headings.get(str(k), k): v for k, v in edge.items() if pd.isna(v) is not True
        }
        graph.add_edges_from(
            [(source, target, from_table | old_attributes | _weight_attribute(edge, edges))]
        )
    return graph


def _weight_attribute(edge: dict[Any, Any], edges: Table) -> dict[Any, Any]:
    return {edges.headings.get("weight", "weight"): edge["weight"]} if "weight" in edge else {}
