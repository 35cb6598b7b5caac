"""The tables that a user brings, and their columns."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gamine.errors import option
from gamine.inputs.series import about_list_columns, list_columns
from gamine.io.columns import Columns, Header
from gamine.io.read import read_chunks, read_table
from gamine.io.table import Table
from gamine.options.reading import ReadOptions
from gamine.options.tables import MAX_EDGES, MAX_NODES, MAX_PAIRS, MAX_VIEWS, Heading

NUMERIC = ("cost", "weight", "relevance", "rank", "embedding", "penalty", "time")
DATES = ("time",)
ALSO = "also "  # followed by a number from 1, this labels a column of further costs
_ABOUT_A_MATRIX = (
    "If this is a matrix, with ids along both sides, give each pair a row; in pandas, use "
    "read_csv(file, index_col=0).stack()"
)


@dataclass(frozen=True)
class TableKind:
    """The columns of one kind of table, under their usual names, and the limit on its rows."""

    name: str  # of the Python argument that holds such a table
    required: tuple[str, ...]
    most_rows: int
    optional: tuple[str, ...] = ()
    on_request: tuple[str, ...] = ()  # read only where the user names them
    others: bool = False  # whether to read the remaining columns too
    # Whether a column that the user has named may still have its usual name. --columns applies to
    # all tables, so `source=From`, meant for the edges, would otherwise refuse a relevance file.
    or_usual: bool = False
    dispensable: tuple[str, ...] = ()  # required, unless cells that hold lists make up for them
    also: Sequence[Heading] = ()  # the user's columns of further costs

    def columns(self, read_options: ReadOptions) -> Columns:
        """What to look for in a header, given the user's names and positions."""
        known = (*self.required, *self.optional, *self.on_request)
        user_headings = {
            name: read_options.columns[name] for name in known if name in read_options.columns
        } | self._further_costs
        headings = {"target": ["target", "targets"]} | {
            name: [heading, name]
            if self.or_usual and isinstance(heading, str) and heading != name
            else [heading]
            for name, heading in user_headings.items()
        }
        required = (
            self.required
            if self.or_usual
            else tuple(dict.fromkeys((*self.required, *user_headings)))
        )
        return Columns(
            required,
            tuple(name for name in self.optional if name not in required),
            headings,
            self.others,
            self._remedy,
            tuple(name for name in self.dispensable if self.or_usual or name not in user_headings),
        )

    def read(self, path: Path, read_options: ReadOptions) -> Table:
        """Read a whole table of this kind from a file or folder."""
        columns, numeric = self.columns(read_options), (*NUMERIC, *self._further_costs)
        return read_table(path, columns, numeric, self.most_rows, read_options, DATES)

    def chunks(self, path: Path, read_options: ReadOptions) -> Iterable[Table]:
        """Read a table of this kind in chunks, for one that may not fit in memory."""
        return read_chunks(
            path, self.columns(read_options), NUMERIC, DATES, self.most_rows, read_options
        )

    @property
    def _further_costs(self) -> dict[str, Heading]:
        return {f"{ALSO}{number}": heading for number, heading in enumerate(self.also, 1)}

    def _remedy(self, absent: list[str], header: Header) -> str:
        """Return the advice that ends the error about a header that lacks these columns."""
        if set(absent) <= self._further_costs.keys():
            return f"Each name in {option('also')} must be a column of this table"
        if absent == ["target"] and (series := list_columns(header)):
            # Naming one of these as the target would drop the rest of each list.
            return about_list_columns(series)
        named = option("columns", dict.fromkeys(self.required, "NAME"))
        numbered = option("columns", {name: n for n, name in enumerate(self.required, 1)})
        # A table with ids along both sides leaves its first heading empty.
        if "target" in absent and len(header) > len(self.required) and header[0] == "":
            return f"{_ABOUT_A_MATRIX}. If it is not, name your columns with {named}"
        return (
            f"Name yours with {named}; for a file without a header, use {numbered}; "
            f"for an unusual separator, use {option('delimiter')}"
        )


COSTS = TableKind("costs", ("node", "cost"), MAX_NODES, ("name",), ("group",))
EDGES = TableKind("graph", ("source", "target"), MAX_EDGES, ("weight", "rank"), others=True)
LATER = replace(EDGES, name="later")
RELEVANCE = TableKind(
    "relevance",
    ("source", "target", "relevance"),
    MAX_PAIRS,
    or_usual=True,
    dispensable=("relevance",),
)
START = TableKind("start", ("node", "weight"), MAX_NODES, or_usual=True)
PENALTIES = TableKind("penalties", ("node", "penalty"), MAX_NODES, or_usual=True)
AVOID = TableKind("avoid", ("node",), MAX_NODES, or_usual=True)
KEEP = TableKind("keep", ("source",), MAX_EDGES, ("target",), others=True, or_usual=True)
REWIRINGS = TableKind(
    "rewirings",
    ("source", "old_target", "new_target"),
    MAX_EDGES,
    ("step", "gain", "exposure"),
    or_usual=True,
)
LOG = TableKind("log", ("walk", "node"), MAX_VIEWS, ("time",), others=True, dispensable=("walk",))
TEXTS = TableKind("texts", ("node", "text"), MAX_NODES)
EMBEDDINGS = TableKind("embeddings", ("node",), MAX_NODES, ("embedding",), others=True)
