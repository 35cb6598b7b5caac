"""Turn Python's frames, mappings, lists, matrices and graphs into tables, for the loader."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import is_dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard, cast

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from gamine.doubts import doubt
from gamine.errors import InputError
from gamine.inputs import kinds
from gamine.io.columns import OTHER, headings_of
from gamine.io.numbers import NumberFormat
from gamine.io.table import Table
from gamine.options.reading import ReadOptions

if TYPE_CHECKING:
    from networkx import DiGraph
else:

    class DiGraph:
        """Stands for NetworkX's class in annotations, because NetworkX is slow to import."""


class ArrowFrame(Protocol):
    """A table of polars, Arrow, or any other library that can export it as an Arrow stream."""

    @property
    def columns(self) -> Any: ...

    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


# A path names a file or folder, which is read as on the command line.
FrameLike: TypeAlias = pd.DataFrame | ArrowFrame | str | PathLike[str]
MatrixLike: TypeAlias = np.ndarray | sparse.sparray | sparse.spmatrix
# A frame of edges, a square matrix of weights, or a NetworkX graph.
GraphLike: TypeAlias = FrameLike | MatrixLike | DiGraph
# A frame source,target,relevance, or a matrix if the graph is one.
RelevanceLike: TypeAlias = FrameLike | MatrixLike
# A value for each node: in a frame, by id, or by position if the graph is a matrix.
NodeValues: TypeAlias = FrameLike | Mapping[Any, Any] | pd.Series | Sequence[Any] | np.ndarray
# A frame, or an item for each row: a node, or a tuple, list or dataclass of nodes.
RowsLike: TypeAlias = FrameLike | Iterable[Any]


def is_matrix(value: object) -> TypeGuard[MatrixLike]:
    return sparse.issparse(value) or isinstance(value, np.ndarray)


def is_frame(value: object) -> TypeGuard[FrameLike]:
    # A single column, such as a Series, exports an Arrow stream too, but has no `columns`.
    speaks_arrow = hasattr(value, "__arrow_c_stream__") and hasattr(value, "columns")
    return isinstance(value, pd.DataFrame | str | PathLike) or speaks_arrow


def node_table(values: Any, kind: kinds.TableKind, graph: GraphLike | None) -> Table:
    """A table of costs, start weights, penalties, texts or embeddings, by id or by position."""
    name = kind.name
    values = _plain(values)
    if isinstance(values, Mapping | pd.Series):
        ids, cells = list(values.keys()), [cell for _, cell in values.items()]
    elif graph is None:
        cells = list(cast(Sequence[Any], values))
        ids = list(range(len(cells)))
    elif not is_matrix(graph):
        raise InputError(f"{name} must be a mapping or Series by node id, unless graph is a matrix")
    else:
        array = cast(np.ndarray, values)  # or a sequence, which works alike here
        shape = np.shape(array)
        # Only embeddings have a second axis, since each node has a vector.
        node_axes = shape[:1] if kind is kinds.EMBEDDINGS else shape
        if node_axes != graph.shape[:1]:
            raise InputError(f"{name} has the shape {shape}, but graph has {graph.shape}")
        ids, cells = list(range(len(array))), list(array)
    cells = list(map(_plain, cells))
    if kind is kinds.EMBEDDINGS:
        cells = [list(cell) if isinstance(cell, tuple) else cell for cell in cells]
    column = (*kind.required, *kind.optional)[1]
    frame = pd.DataFrame({"node": pd.Series(ids, dtype=object), column: cells})
    return Table(name, frame, headings={column: getattr(values, "name", None) or column})


def _plain(value: Any) -> Any:
    """Convert a PyTorch tensor to NumPy, and masked entries to NaN. Other values stay as they are.

    PyTorch is slow to import, so a tensor is recognised by its method `detach`.
    """
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        kind = float if value.dtype.kind in "biuf" else object
        return np.ma.filled(value.astype(kind), np.nan)[()]
    if not hasattr(type(value), "detach"):
        return value
    # NumPy lacks some of the types below single precision.
    return (value.float() if value.element_size() < 4 else value).numpy(force=True)[()]


def list_table(items: RowsLike, kind: kinds.TableKind, ids: Iterable[object]) -> Table:
    """A table of nodes to avoid, edges to keep, or rewirings.

    A tuple that is among the graph's `ids` counts as one node, not as a row of several.
    """
    name = kind.name
    if isinstance(items, Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{name} must be a frame or a list, not {type(items).__name__}")
    columns, known = kind.required, set(ids)
    if len(columns) == 1:
        columns += kind.optional[:1]  # a source to keep may come with a target
    rows = []
    for item in items:
        row: Any = list(vars(item).values()) if is_dataclass(item) else item
        several = isinstance(row, list | np.ndarray) or (
            isinstance(row, tuple) and row not in known
        )
        rows.append(list(row) if several and len(columns) > 1 else [row])
        if not len(kind.required) <= len(rows[-1]) <= len(columns):
            raise InputError(f"{name}, row {len(rows) - 1}: {item!r} is not {', '.join(columns)}")
        rows[-1] += [None] * (len(columns) - len(rows[-1]))
    return Table(name, pd.DataFrame(rows, columns=columns, dtype=object))


def with_all_nodes(table: Table, graph: GraphLike | None, read_options: ReadOptions) -> Table:
    """Give the costs an empty row for each unlabelled node of a matrix or a NetworkX graph.

    Such a graph may have nodes without any edge, which would be lost without their rows.
    """
    in_graph: Iterable[Any]
    if is_matrix(graph):
        in_graph = range(graph.shape[0])
    elif _is_networkx(graph):
        in_graph = graph
    else:
        return table
    known = set(table.ids("node"))
    missing = [node for node in in_graph if node not in known]
    if is_matrix(graph) and (
        known - set(in_graph) or (missing and read_options.unlabelled is None)
    ):
        raise InputError(f"costs must cover exactly the matrix's nodes, 0 to {graph.shape[0] - 1}")
    if not missing or (read_options.unlabelled is None and read_options.drop_sinks):
        return table
    if read_options.unlabelled is None:
        raise InputError(f"costs: no cost for the node {missing[0]!r}; see the option unlabelled")
    added = pd.DataFrame({"node": pd.Series(missing, dtype=object)})
    return replace(table, frame=pd.concat([table.frame, added]))


def score_table(relevance: Any, graph: GraphLike | None) -> Table:
    """The scores in a matrix. `graph` is None for a recommender that has no table of edges."""
    if graph is None and is_matrix(relevance):
        entries = _entries(relevance, "relevance")
        return Table("relevance", entries, nodes=range(relevance.shape[0]))
    if not (is_matrix(relevance) and is_matrix(graph) and relevance.shape == graph.shape):
        matrix = "a square matrix" if graph is None else "a matrix of the graph's shape"
        raise InputError(f"relevance must be a DataFrame, a path, or {matrix}")
    # A matrix has a score for every pair: an edge whose score is not stored scores 0.
    scores, edges = _entries(relevance, "relevance"), _entries(graph, "weight")
    pairs = pd.concat([scores, edges[["source", "target"]].assign(relevance=0.0)])
    return Table("relevance", pairs.drop_duplicates(["source", "target"]))


def log_table(log: RowsLike) -> Table:
    """Turn a list of walks into a table, with one walk's list of nodes in each row."""
    walks: list[Any] = (
        list(log) if isinstance(log, Iterable) and not isinstance(log, Mapping) else [None]
    )
    if not all(isinstance(walk, list | tuple | np.ndarray) for walk in walks):
        raise InputError("log must be a frame, a path, or a list that has a list for each walk")
    return Table("log", pd.DataFrame({"node": pd.Series(list(map(list, walks)), dtype=object)}))


def edge_table(graph: Any, name: str, read_options: ReadOptions, relevance: Table | None) -> Table:
    """The edges of a matrix or a NetworkX graph. `relevance` orders the lists of a matrix."""
    if is_matrix(graph):
        return Table(name, _matrix_edges(graph, relevance), nodes=range(graph.shape[0]))
    if not _is_networkx(graph):
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise InputError(
            f"{name} must be a SciPy sparse matrix, a frame of edges (pandas, polars or Arrow) "
            f"or a NetworkX DiGraph, not {kind.removeprefix('builtins.')}"
        )
    return replace(_networkx_edges(graph, read_options), origin=name, nodes=list(graph))


def doubt_order_of_matrix(graph: GraphLike | None, *, has_relevance: bool) -> None:
    """Doubt a matrix whose lists may not get the order that the user meant.

    The skewed shape depends on each list's order, which a matrix does not give.
    """
    # Unsorted indices suggest that the user stored each row in the order of its list.
    stored_in_order = sparse.issparse(graph) and not sparse.csr_array(graph).has_sorted_indices
    if is_matrix(graph) and (stored_in_order or not has_relevance):
        doubt(
            "order",
            "graph: a matrix has no list order, so the skewed shape takes each list by "
            f"{'falling relevance' if has_relevance else 'column'}; to set the order, pass a frame "
            "of edges, or weights",
        )


def frame_table(given: Any, kind: kinds.TableKind, read_options: ReadOptions) -> Table:
    """Select the columns of this kind of table from a frame of pandas, polars or Arrow.

    The named levels of an index count as columns too.
    """
    name = kind.name
    frame = given if isinstance(given, pd.DataFrame) else _from_arrow(pa.table(given))
    columns = kind.columns(read_options)
    if levels := [name for name in frame.index.names if name is not None and name not in frame]:
        # Behind the other columns, the levels move no column that was given by its position.
        is_needed = columns.matches(list(frame.columns)) < len(columns.required)
        frame = frame.reset_index(levels, allow_duplicates=True)
        if not is_needed:
            frame = frame.iloc[:, np.roll(np.arange(frame.shape[1]), -len(levels))]
    positions = columns.locate(header := list(frame.columns), name)
    cells = frame.iloc[:, list(positions.values())].set_axis(list(positions), axis=1)
    return Table(
        name, cells, NumberFormat(".", read_options.decimal), headings_of(header, positions)
    )


def _from_arrow(table: pa.Table) -> pd.DataFrame:
    # Arrow cannot convert lists of string views, which polars exports, so those are rebuilt.
    for place, field in enumerate(table.schema):
        if pa.types.is_nested(field.type) and "string_view" in str(field.type):
            table = table.set_column(place, field.name, pa.array(table[place].to_pylist()))
    return table.to_pandas(integer_object_nulls=True)


def _is_networkx(graph: object) -> TypeGuard[DiGraph]:
    return hasattr(graph, "is_directed") and hasattr(graph, "edges")


def _networkx_edges(graph: DiGraph, read_options: ReadOptions) -> Table:
    """Return a NetworkX graph's edges, with a column for each edge attribute.

    Unlike the column names of a file, attribute names must match exactly.
    """
    if not graph.is_directed():
        raise InputError("graph must be directed; for edges both ways, use graph.to_directed()")
    edges = list(graph.edges(data=True))
    attributes = dict.fromkeys(key for _, _, data in edges for key in data)
    headings: dict[str, object] = {n: n for n in ("weight", "rank") if n in attributes}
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
    frame = pd.DataFrame({name: pd.Series(column, dtype=object) for name, column in cells.items()})
    return Table("graph", frame, headings=headings)


def _entries(matrix: MatrixLike, column: str) -> pd.DataFrame:
    """The entries that are neither zero nor masked, labelled with their row of the matrix."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise InputError(f"a matrix must be square and real, not {matrix.shape} of {matrix.dtype}")
    stored = sparse.coo_array(matrix if sparse.issparse(matrix) else _dense_floats(matrix))
    # Repeated entries are summed as floats, since a small integer type would overflow.
    compressed = sparse.csr_array((stored.data.astype(float), stored.coords), stored.shape)
    compressed.sum_duplicates()
    compressed.eliminate_zeros()
    entries = compressed.tocoo()
    columns = {"source": entries.row, "target": entries.col, column: entries.data}
    return pd.DataFrame(columns, index=entries.row)


def _dense_floats(matrix: np.ndarray) -> np.ndarray:
    return np.asarray(np.ma.filled(matrix, 0), dtype=np.float64)


def _matrix_edges(matrix: MatrixLike, relevance: Table | None) -> pd.DataFrame:
    """Return a matrix's edges, each list by falling weight, falling relevance, then column.

    If every weight is 1, the graph counts as unweighted.
    """
    edges, ends = _entries(matrix, "weight"), ["source", "target"]
    scores = np.zeros(len(edges))
    if relevance is not None:
        scored = relevance.frame.assign(relevance=relevance.numbers("relevance"))
        known = scored.drop_duplicates(ends).astype(dict.fromkeys(ends, object))
        matched = edges[ends].astype(object).merge(known, on=ends, how="left")
        scores = matched.relevance.fillna(0).to_numpy()
    edges = edges.iloc[np.lexsort((-scores, -edges.weight, edges.source))]
    return edges[ends] if (edges.weight == 1).all() else edges
