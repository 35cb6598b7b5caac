"""Load any form of input as a table: a path, frame, mapping, list, matrix or graph."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from scipy import sparse

from gamine.errors import InputError, option
from gamine.inputs import kinds, objects
from gamine.inputs.instance import Instance, Tables
from gamine.inputs.objects import GraphLike, NodeValues, RelevanceLike, RowsLike
from gamine.inputs.other_graphs import check_tables
from gamine.io.delimited import UnevenRows
from gamine.io.limits import require_rows
from gamine.io.table import Table
from gamine.options.checks import require_heading
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.options.tables import MAX_NODES, Heading
from gamine.progress import stage


@dataclass(frozen=True, eq=False)
class Inputs:
    """What a user gave to a command. Nothing is read until the command asks for it."""

    read_options: ReadOptions
    edges: GraphLike | None = None
    costs: NodeValues | None = None
    relevance: RelevanceLike | None = None
    start: NodeValues | None = None
    avoid: RowsLike | None = None
    keep: RowsLike | None = None
    later: GraphLike | None = None
    rewirings: RowsLike | None = None
    penalties: NodeValues | None = None
    log: RowsLike | None = None
    embeddings: NodeValues | None = None
    texts: NodeValues | None = None
    also: Sequence[Heading] = ()  # the columns of `costs` that hold further kinds of harm

    def __post_init__(self) -> None:
        if isinstance(self.also, str) or not isinstance(self.also, Sequence):
            raise InputError(f"also must be a list of columns, not {self.also!r}")
        for heading in self.also:
            require_heading(f"each column in {option('also')}", heading)
        if list(self.files.values()).count("-") > 1:
            raise InputError("only one table can come from the standard input")
        for name, given in vars(self).items():
            if sparse.issparse(given):  # Its shape may be far larger than its entries.
                require_rows(name, given.shape[0], MAX_NODES, "nodes")

    @property
    def files(self) -> dict[str, str]:
        """The inputs that were given as paths, by name."""
        arguments = vars(self).items()
        return {
            name: str(Path(path)) for name, path in arguments if isinstance(path, str | PathLike)
        }

    def table(self, given: Any, kind: kinds.TableKind, ids: Iterable[object] = ()) -> Table:
        """Load one input whole, as a table of this kind.

        `ids` are the graph's node ids. In a list, a tuple that is among them counts as one node,
        and any other tuple as a row.
        """
        if isinstance(given, str | PathLike):
            with stage(f"Reading {Path(given).name}"):
                return kind.read(Path(given), self.read_options)
        if objects.is_frame(given):
            return objects.frame_table(given, kind, self.read_options)
        match kind:
            case kinds.EDGES | kinds.LATER:
                return objects.edge_table(
                    given, kind.name, self.read_options, self._scores_of_matrix()
                )
            case kinds.RELEVANCE:
                return objects.score_table(given, self.edges)
            case kinds.LOG:
                return objects.log_table(given)
            case kinds.AVOID | kinds.KEEP | kinds.REWIRINGS:
                return objects.list_table(given, kind, ids)
        graph = self.relevance if self.edges is None else self.edges
        return objects.node_table(given, kind, graph)

    def optional(
        self, given: Any, kind: kinds.TableKind, ids: Iterable[object] = ()
    ) -> Table | None:
        """Load an input as `table` does, or return None if it was not given."""
        return None if given is None else self.table(given, kind, ids)

    def cost_table(self) -> Table:
        """Load the costs, with the columns that `also` names."""
        if self.also and not objects.is_frame(self.costs):
            raise InputError("also names columns, so costs must be a frame or a path")
        return self.table(self.costs, replace(kinds.COSTS, also=self.also))

    def score_chunks(self) -> Iterator[Table]:
        """Load the relevance. A file comes in chunks, since as a whole it may not fit in memory."""
        if not isinstance(self.relevance, str | PathLike):
            yield self.table(self.relevance, kinds.RELEVANCE)
            return
        with stage(f"Reading {Path(self.relevance).name}", unit="row") as bar:
            for chunk in kinds.RELEVANCE.chunks(Path(self.relevance), self.read_options):
                yield chunk
                bar.update(len(chunk))

    def contents(self) -> Table:
        """Load the texts, or else the embeddings."""
        if self.texts is not None:
            return self.table(self.texts, kinds.TEXTS)
        try:
            return self.table(self.embeddings, kinds.EMBEDDINGS)
        except UnevenRows as error:
            raise InputError(f"{error}, such as word2vec's two counts") from None

    def instance(
        self,
        options: ProblemOptions,
        holdout: Heading | None = None,
        named: Table | None = None,
    ) -> Instance:
        """Load and check a graph with its costs, and all other tables about that graph."""
        edges, listed_costs = self.table(self.edges, kinds.EDGES), self.cost_table()
        if options.shape == "skewed" and "weight" not in edges:
            objects.doubt_order_of_matrix(self.edges, has_relevance=self.relevance is not None)
        costs = objects.with_all_nodes(listed_costs, self.edges, self.read_options)
        tables = Tables(
            costs,
            edges,
            start=self.optional(self.start, kinds.START),
            relevance=None if self.relevance is None else self.score_chunks(),
            avoid=self.optional(self.avoid, kinds.AVOID, costs.frame["node"]),
            keep=self.optional(self.keep, kinds.KEEP, costs.frame["node"]),
            named=named,
        )
        if self.later is not None:
            later_edges = self.table(self.later, kinds.LATER)
            later_costs = objects.with_all_nodes(listed_costs, self.later, self.read_options)
            tables = tables._replace(later=Tables(later_costs, later_edges))
        with stage("Checking the graph"):
            return check_tables(tables, self.read_options, options, holdout)

    def _scores_of_matrix(self) -> Table | None:
        """Load the relevance if a graph is a matrix, since only scores can order its lists."""
        has_matrix = objects.is_matrix(self.edges) or objects.is_matrix(self.later)
        return self.optional(self.relevance, kinds.RELEVANCE) if has_matrix else None
