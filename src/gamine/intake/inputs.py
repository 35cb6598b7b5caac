"""The tables that a user brings, and their columns."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from gamine.io.columns import Columns
from gamine.io.read import read_chunks, read_table
from gamine.io.table import Table
from gamine.options import MAX_EDGES, MAX_NODES, MAX_PAIRS, Reading

NUMERIC = ("cost", "weight", "relevance", "rank", "embedding")


@dataclass(frozen=True)
class Input:
    required: tuple[str, ...]
    most_rows: int
    optional: tuple[str, ...] = ()
    on_request: tuple[str, ...] = ()  # read only where the user names them
    others: bool = False
    # One set of names serves all tables, so those beside edges and costs may keep the usual ones.
    or_usual: bool = False

    def columns(self, reading: Reading) -> Columns:
        known = (*self.required, *self.optional, *self.on_request)
        given = {name: reading.columns[name] for name in known if name in reading.columns}
        headings = {"target": ["target", "targets"]} | {
            name: [way, name] if self.or_usual and isinstance(way, str) and way != name else [way]
            for name, way in given.items()
        }
        named, numbered = (
            ",".join(f"{name}={way}" for name, way in zip(self.required, ways, strict=False))
            for ways in (["NAME"] * 3, (1, 2, 3))
        )
        required = (
            self.required if self.or_usual else tuple(dict.fromkeys((*self.required, *given)))
        )
        return Columns(
            required,
            tuple(name for name in self.optional if name not in required),
            headings,
            self.others,
            f"Name yours with --columns {named}; for a file without a header, use {numbered}",
        )

    def read(self, path: Path, reading: Reading) -> Table:
        return read_table(path, self.columns(reading), NUMERIC, self.most_rows)

    def chunks(self, path: Path, reading: Reading) -> Iterable[Table]:
        return read_chunks(path, self.columns(reading), NUMERIC, most_rows=self.most_rows)


COSTS = Input(("node", "cost"), MAX_NODES, on_request=("name", "group"))
EDGES = Input(("source", "target"), MAX_EDGES, ("weight",), ("rank",), others=True)
RELEVANCE = Input(("source", "target", "relevance"), MAX_PAIRS, or_usual=True)
START = Input(("node", "weight"), MAX_NODES, or_usual=True)
AVOID = Input(("node",), MAX_NODES, or_usual=True)
KEEP = Input(("source",), MAX_EDGES, ("target",), others=True, or_usual=True)
REWIRINGS = Input(
    ("source", "old_target", "new_target"), MAX_EDGES, ("step", "gain", "exposure"), or_usual=True
)
TEXTS = Input(("node", "text"), MAX_NODES)
EMBEDDINGS = Input(("node",), MAX_NODES, ("embedding",), others=True)
