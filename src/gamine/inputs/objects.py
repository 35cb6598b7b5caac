"""Python objects as tables for the checks, and graphs back in the form in which they came."""

from collections.abc import Iterable, Mapping
from dataclasses import is_dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from gamine.errors import InputError, warn
from gamine.inputs import kinds
from gamine.io.columns import OTHER, headings_of
from gamine.io.table import Table
from gamine.options import ReadOptions


def is_matrix(graph: Any) -> bool:
    return sparse.issparse(graph) or isinstance(graph, np.ndarray)


def is_frame(value: Any) -> bool:
    """Of pandas, polars, Arrow, or any library that speaks Arrow's protocol."""
    columns = hasattr(value, "columns") if hasattr(value, "__arrow_c_stream__") else False
    return isinstance(value, pd.DataFrame) or columns


def node_table(
    values: Any, name: str, kind: kinds.TableKind, graph: Any, read_options: ReadOptions
) -> Table:
    """Costs or the like: by position for a matrix, by id otherwise."""
    if is_frame(values):
        return frame_table(values, name, kind, read_options)
    if isinstance(values, Mapping | pd.Series):
        ids, cells = list(values.keys()), [cell for _, cell in values.items()]
    elif not is_matrix(graph):
        raise InputError(f"{name} must be a mapping or Series by node id, unless graph is a matrix")
    elif np.shape(values)[: 1 + (kind is not kinds.EMBEDDINGS)] != graph.shape[:1]:
        raise InputError(f"{name} has the shape {np.shape(values)}, but graph has {graph.shape}")
    else:
        ids, cells = list(range(len(values))), list(values)
    column = (*kind.required, *kind.optional)[1]
    return Table(name, pd.DataFrame({"node": pd.Series(ids, dtype=object), column: cells}))


def list_table(
    items: Any, name: str, kind: kinds.TableKind, read_options: ReadOptions, ids: Iterable[object]
) -> Table:
    """A frame, or else an item for each row: a node, a tuple of nodes, or a dataclass of them."""
    if is_frame(items):
        return frame_table(items, name, kind, read_options)
    if isinstance(items, str | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{name} must be a frame or a list, not {type(items).__name__}")
    columns, tuples = (*kind.required, *kind.optional[: len(kind.required) == 1]), set(ids)
    rows = []
    for item in items:
        row = list(vars(item).values()) if is_dataclass(item) else item
        several = isinstance(row, list | np.ndarray) or (
            isinstance(row, tuple) and row not in tuples
        )
        rows.append(list(row) if several and len(columns) > 1 else [row])
        if not len(kind.required) <= len(rows[-1]) <= len(columns):
            raise InputError(f"{name}, row {len(rows) - 1}: {item!r} is not {', '.join(columns)}")
        rows[-1] += [None] * (len(columns) - len(rows[-1]))
    return Table(name, pd.DataFrame(rows, columns=columns, dtype=object))


def cost_table(costs: Any, graph: Any, read_options: ReadOptions) -> Table:
    """A matrix or a NetworkX graph has nodes of its own, some perhaps without any edge."""
    table = node_table(costs, "costs", kinds.COSTS, graph, read_options)
    if not (is_matrix(graph) or _is_networkx(graph)):
        return table
    known, own = set(table.ids("node")), range(graph.shape[0]) if is_matrix(graph) else graph
    missing = [node for node in own if node not in known]
    if is_matrix(graph) and (known - set(own) or (missing and read_options.unlabelled is None)):
        raise InputError(f"costs must cover exactly the matrix's nodes, 0 to {graph.shape[0] - 1}")
    if not missing or (read_options.unlabelled is None and read_options.drop_sinks):
        return table
    if read_options.unlabelled is None:
        raise InputError(f"costs: no cost for the node {missing[0]!r}; see the option unlabelled")
    added = pd.DataFrame({"node": pd.Series(missing, dtype=object)})
    return replace(table, frame=pd.concat([table.frame, added]))


def relevance_table(relevance: Any, graph: Any, read_options: ReadOptions) -> Table:
    if is_frame(relevance):
        return frame_table(relevance, "relevance", kinds.RELEVANCE, read_options)
    if not (is_matrix(relevance) and is_matrix(graph) and relevance.shape == graph.shape):
        raise InputError("relevance must be a DataFrame, or a matrix of the graph's shape")
    # A matrix has a score for every pair: an edge whose score is not stored scores 0.
    scores, edges = _entries(relevance, "relevance"), _entries(graph, "weight")
    pairs = pd.concat([scores, edges[["source", "target"]].assign(relevance=0.0)])
    return Table("relevance", pairs.drop_duplicates(["source", "target"]))


def edge_table(graph: Any, read_options: ReadOptions, relevance: Table | None = None) -> Table:
    if is_frame(graph):
        return frame_table(graph, "graph", kinds.EDGES, read_options)
    if is_matrix(graph):
        return Table("graph", _matrix_edges(graph, relevance))
    if not _is_networkx(graph):
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise InputError(
            "graph must be a SciPy sparse matrix, a frame of edges (pandas, polars or Arrow) or a "
            f"NetworkX DiGraph, not {kind.removeprefix('builtins.')}"
        )
    if not graph.is_directed():
        raise InputError("graph must be directed; for edges both ways, use graph.to_directed()")
    return _networkx_edges(graph, read_options)


def warn_if_order_is_lost(graph: Any, *, has_relevance: bool) -> None:
    stored_in_order = sparse.issparse(graph) and not sparse.csr_array(graph).has_sorted_indices
    if is_matrix(graph) and (stored_in_order or not has_relevance):
        warn(
            "graph: a matrix has no list order, so the skewed shape takes each list by "
            f"{'falling relevance' if has_relevance else 'column'}; to set the order, pass a frame "
            "of edges, or weights"
        )


def frame_table(frame: Any, name: str, kind: kinds.TableKind, read_options: ReadOptions) -> Table:
    if not isinstance(frame, pd.DataFrame):
        frame = pa.table(frame).to_pandas(integer_object_nulls=True)
    columns = kind.columns(read_options)
    if not columns.fit(list(frame.columns)) and any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    positions = columns.locate(header := list(frame.columns), name)
    cells = frame.iloc[:, list(positions.values())].set_axis(list(positions), axis=1)
    return Table(name, cells, headings=headings_of(header, positions))


def graph_like(original: Any, edges: Table, dropped: pd.Index) -> Any:
    """The edges as a new graph of the original's type. A matrix keeps rows for dropped nodes."""
    frame = edges.frame
    if isinstance(original, pd.DataFrame):
        return edges.as_headed()
    if is_frame(original):
        table = pa.Table.from_pandas(
            edges.as_headed(), preserve_index=False
        ).replace_schema_metadata()
        return type(original)(table) if type(original).__module__.startswith("polars") else table
    if is_matrix(original):
        weights = frame["weight"] if "weight" in frame else np.ones(len(frame))
        ends = (frame.source.to_numpy(np.int64), frame.target.to_numpy(np.int64))
        matrix = sparse.csr_array((weights, ends), shape=original.shape)
        return type(original)(matrix) if sparse.issparse(original) else matrix.toarray()
    graph = original.copy()
    graph.clear_edges()
    graph.remove_nodes_from(dropped)
    for edge in frame.to_dict("records"):
        source, target = edge.pop("source"), edge.pop("target")
        kept = {} if original.is_multigraph() else original.get_edge_data(source, target, {})
        there = {
            edges.headings.get(str(k), k): v for k, v in edge.items() if pd.isna(v) is not True
        }
        graph.add_edges_from([(source, target, there | kept | _slot(edge, edges))])
    return graph


def _slot(edge: dict[Any, Any], edges: Table) -> dict[Any, Any]:
    return {edges.headings.get("weight", "weight"): edge["weight"]} if "weight" in edge else {}


def _is_networkx(graph: Any) -> bool:
    return hasattr(graph, "is_directed") and hasattr(graph, "edges")


def _networkx_edges(graph: Any, read_options: ReadOptions) -> Table:
    """Attributes match by their exact names, as in NetworkX."""
    edges = list(graph.edges(data=True))
    attributes = dict.fromkeys(key for _, _, data in edges for key in data)
    headings: dict[str, object] = {"weight": "weight"} if "weight" in attributes else {}
    for role in {"weight", "rank"} & set(read_options.columns):
        if (name := read_options.columns[role]) not in attributes:
            raise InputError(f"graph: no edge has the attribute {name!r}")
        headings[role] = name
    others = [key for key in attributes if key not in headings.values()]
    headings |= {f"{OTHER}{number}": key for number, key in enumerate(others)}
    cells = {"source": [edge[0] for edge in edges], "target": [edge[1] for edge in edges]}
    cells |= {label: [data.get(key) for _, _, data in edges] for label, key in headings.items()}
    if "weight" in cells:
        cells["weight"] = [1 if weight is None else weight for weight in cells["weight"]]
    frame = pd.DataFrame({name: pd.Series(own, dtype=object) for name, own in cells.items()})
    return Table("graph", frame, headings=headings)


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
