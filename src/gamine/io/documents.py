"""Read tables out of JSON, and out of the graph formats that NetworkX knows."""

import json
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from io import BytesIO
from itertools import chain, count, islice
from typing import Any

import pandas as pd

from gamine.errors import InputError, note
from gamine.io.columns import OTHER, Columns, headings_of
from gamine.io.limits import require_small
from gamine.io.source import Source
from gamine.io.table import ROWS_PER_CHUNK, Table, shown
from gamine.io.text import open_text
from gamine.io.written_lists import parse_json


def read_json(source: Source, encoding: str, columns: Columns) -> Iterator[Table]:
    """Read an object on each line, an array of objects, a node-link graph, or an object by node."""
    with open_text(source, encoding) as file:
        lines = ((row, line) for row, line in enumerate(file, 1) if line.strip()[:1] not in "#")
        head = list(islice(lines, 2))
        if len(head) > 1 and re.fullmatch(r"\s*\{.*\}\s*", head[0][1]):
            objects = ((row, _parsed(line, row, source.name)) for row, line in chain(head, lines))
            yield from _tables(objects, columns, source.name)
            return
        require_small(source)
        text = "".join(line for _, line in chain(head, lines))
    document = _parsed(text, head[0][0], source.name)
    if isinstance(document, list) or columns.fit(list(document)):
        records = document if isinstance(document, list) else [document]
        if isinstance(document, dict):
            _refuse_columns_of_objects(document, columns, source.name)
    elif key := next((key for key in ("links", "edges") if _holds_records(document.get(key))), ""):
        # NetworkX merges parallel edges with one key, so none gets a key.
        edges = [edge | {"key": None} for edge in document[key]]
        data = {"directed": True, "nodes": []} | document | {"multigraph": True, "edges": edges}
        yield from _graph(lambda nx: nx.node_link_graph(data, edges="edges"), source, columns)
        return
    else:
        records = _keyed_records(document, columns, source.name)
    yield from _tables(enumerate(records, 1), columns, source.name)


def read_graphml(source: Source, columns: Columns) -> Iterator[Table]:
    """Read the edges or the nodes of a GraphML file, whichever `columns` asks for."""
    require_small(source)
    text, numbers = b"".join(source.pieces()), count()
    if len(re.findall(rb"<graph[\s>]", text)) > 1:
        raise InputError(f"{source.name}: it holds several graphs; keep one")
    # NetworkX merges parallel edges with one id, so each edge gets a key of its own.
    options = {"force_multigraph": True, "edge_key_type": lambda _: next(numbers)}
    return _graph(lambda nx: nx.read_graphml(BytesIO(text), **options), source, columns)


def read_gml(source: Source, encoding: str, columns: Columns) -> Iterator[Table]:
    """Read the edges or the nodes of a GML file, whichever `columns` asks for."""
    require_small(source)
    with open_text(source, encoding) as file:
        # Unless told that there may be parallel edges, NetworkX refuses them.
        text = re.sub(r"(?m)^\s*multigraph \d+", "", file.read())
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return _graph(
        lambda nx: _named(nx, nx.parse_gml(text, label="id"), source.name), source, columns
    )


def _named(nx: Any, graph: Any, origin: str) -> Any:
    """Return the graph with its nodes' labels or names as their ids, if each has a unique one.

    The ids in a GML file only number the nodes.
    """
    for key in ("label", "name"):
        names = nx.get_node_attributes(graph, key)
        if len(names) == len(graph) and all(isinstance(name, str) for name in names.values()):
            if len(set(names.values())) == len(names):
                return nx.relabel_nodes(graph, {node: graph.nodes[node].pop(key) for node in names})
            note(origin, f"several nodes have the same {key}, so it cannot serve as their id")
    return graph


def _graph(parse: Callable[[Any], Any], source: Source, columns: Columns) -> Iterator[Table]:
    """Return a row for each edge if the column `source` is required, or else for each node.

    `parse` takes the module `networkx` and returns the graph.
    """
    import networkx as nx  # slow to import

    try:
        # NetworkX warns of an attribute without a type. We read any attribute as text.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            graph = parse(nx)
    except (nx.NetworkXException, ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{source.name}: not a valid graph file ({error})") from None
    if "source" in columns.required:
        defaults = graph.graph.get("edge_default", {})
        direction = {} if graph.is_directed() else {"type": "Undirected"}
        edges = graph.edges(data=True)
        records = [defaults | data | direction | {"source": a, "target": b} for a, b, data in edges]
    else:
        defaults, nodes = graph.graph.get("node_default", {}), graph.nodes(data=True)
        records = [{"node": n} | defaults | data | {"node": n} for n, data in nodes]
    name_by_node = nx.get_node_attributes(graph, "name") or nx.get_node_attributes(graph, "label")
    names = {str(node): str(name) for node, name in name_by_node.items()}
    tables = _tables(enumerate(records, 1), columns, source.name)
    return (replace(table, names=names, nodes=list(map(str, graph))) for table in tables)


def _keyed_records(document: dict[str, Any], columns: Columns, origin: str) -> list[Any]:
    """Turn a JSON object whose keys are nodes into a record for each node.

    A key's value fills the second column, or is itself a record of the other columns. If the object
    only wraps a list of suitable records, that list is returned.
    """
    if wrapped := [
        rows for rows in document.values() if _holds_records(rows) and columns.fit([*rows[0]])
    ]:
        return wrapped[0]
    key, value, *_ = map(columns.heading, (*columns.required, *columns.optional, "value"))
    records = [
        {key: node} | (entry if isinstance(entry, dict) else {value: entry}) | {key: node}
        for node, entry in document.items()
    ]
    fields = {name: None for record in records for name in record}
    lists = {name for record in records for name in record if isinstance(record[name], list)}
    if len(lists) == 1 and value not in lists and not columns.fit([*fields]):
        note(origin, f"each record's list {(listed := lists.pop())!r} is its {value}")
        return [{value if n == listed else n: record[n] for n in record} for record in records]
    return records


def _refuse_columns_of_objects(document: dict[str, Any], columns: Columns, origin: str) -> None:
    """Refuse JSON with an object for each column, which would be misread as a single row.

    pandas writes that form by default.
    """
    for name in map(str, columns.among(list(document)).values()):
        if isinstance(document[name], dict):
            form = json.dumps([{columns.heading(label): "..." for label in columns.required}])
            raise InputError(
                f"{origin}, row 1: {name} {shown(document[name])} is a whole column, not one cell. "
                f"Give a record for each row, as in {form}; in pandas, use orient='records'"
            )


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and {type(item) for item in value} == {dict}


def _parsed(text: str, row: int, origin: str) -> Any:
    """Parse JSON text that starts at this row of the file. Numbers stay text."""
    try:
        return parse_json(text.rstrip())
    except json.JSONDecodeError as error:
        where = f"{origin}, row {row + error.lineno - 1}"
        raise InputError(f"{where}: not a whole JSON object ({error.msg})") from None


def _tables(objects: Iterable[tuple[int, Any]], columns: Columns, origin: str) -> Iterator[Table]:
    """Yield numbered records as tables, in chunks. The header is all the keys seen so far."""
    objects, keys = iter(objects), dict[str, None]()
    while records := dict(islice(objects, ROWS_PER_CHUNK)):
        for row, record in records.items():
            if not isinstance(record, dict):
                raise InputError(f"{origin}, row {row}: not a JSON object with named fields")
            keys.update(dict.fromkeys(record))
        header = list(keys)
        positions = columns.locate(header, origin)
        cells = {
            label: [_cell(record.get(header[place]), label) for record in records.values()]
            for label, place in positions.items()
        }
        frame = pd.DataFrame(cells, pd.Index(list(records), dtype="int64"), dtype=object)
        yield Table(origin, frame, headings=headings_of(header, positions))
    if not keys:
        raise InputError(f"{origin}: there are no rows")


def _cell(value: Any, label: str) -> Any:
    """Turn a JSON value into text or None. In a requested column, a list stays a list."""
    if isinstance(value, list) and not label.startswith(OTHER):
        # An item may be a pair or a record, of a target and its score.
        return [item if isinstance(item, list | dict) else _cell(item, OTHER) for item in value]
    return value if value is None or isinstance(value, str) else json.dumps(value)
