"""Read tables out of JSON, JSON Lines and GraphML."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import pandas as pd

from gamine.errors import InputError
from gamine.io.columns import OTHER, Columns, headings_of
from gamine.io.source import Source
from gamine.io.table import ROWS_PER_CHUNK, Table
from gamine.io.text import open_text

# Numbers stay as they were typed, since they may be ids.
_JSON = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)


def read_json(source: Source, encoding: str, columns: Columns) -> Iterator[Table]:
    """Read a file with an object on each line, or with one array of objects."""
    with open_text(source, encoding) as file:
        if source.start().decode(encoding, "ignore").lstrip().startswith("["):
            objects: Iterable[tuple[int, Any]] = enumerate(_parsed(file.read(), 1, source.name), 1)
        else:
            lines = ((row, line) for row, line in enumerate(file, 1) if line.strip()[:1] not in "#")
            objects = ((row, _parsed(line, row, source.name)) for row, line in lines)
        yield from _tables(objects, columns, source.name)


def read_graphml(source: Source, columns: Columns) -> Iterator[Table]:
    """Read the edges if `source` is required, or else the nodes. Each one counts as a row."""
    import networkx as nx  # slow to import

    text = b"".join(source.pieces())
    if len(re.findall(rb"<graph[\s>]", text)) > 1:
        raise InputError(f"{source.name}: it holds several graphs; keep one")
    try:
        graph = nx.parse_graphml(text, force_multigraph=True)
    except (nx.NetworkXException, ValueError, KeyError) as error:
        raise InputError(f"{source.name}: not valid GraphML ({error})") from None
    if "source" in columns.required:
        ends = {} if graph.is_directed() else {"type": "Undirected"}
        records = [
            graph.graph["edge_default"] | data | ends | {"source": start, "target": end}
            for start, end, data in graph.edges(data=True)
        ]
    else:
        nodes = graph.nodes(data=True)
        records = [
            {"node": n} | graph.graph["node_default"] | data | {"node": n} for n, data in nodes
        ]
    return _tables(enumerate(records, 1), columns, source.name)


def _parsed(text: str, row: int, origin: str) -> Any:
    try:
        return _JSON.decode(text.rstrip())
    except json.JSONDecodeError as error:
        where = f"{origin}, row {row + error.lineno - 1}"
        raise InputError(f"{where}: not a whole JSON object ({error.msg})") from None


def _tables(objects: Iterable[tuple[int, Any]], columns: Columns, origin: str) -> Iterator[Table]:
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
    if isinstance(value, list) and not label.startswith(OTHER):
        return [_cell(item, OTHER) for item in value]
    if value is None or isinstance(value, str):
        # JSON can hold half of a surrogate pair, which nothing downstream can store.
        return value and value.encode(errors="backslashreplace").decode()
    return json.dumps(value)
