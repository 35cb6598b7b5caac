"""The one way from any form of input to a table: a path, frame, mapping, list, matrix or graph."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from gamine.errors import InputError
from gamine.inputs import kinds, objects
from gamine.inputs.instance import Instance, Tables
from gamine.inputs.objects import GraphLike, NodeValues, RelevanceLike, RowsLike
from gamine.inputs.other_graphs import check_tables
from gamine.io.delimited import UnevenRows
from gamine.io.table import Table
from gamine.options import Heading, ProblemOptions, ReadOptions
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

    def __post_init__(self) -> None:
        if list(self.files.values()).count("-") > 1:
            raise InputError("only one table can come from the standard input")

    @property
    def files(self) -> dict[str, str]:
        """The inputs that were given as paths, by name."""
        given = vars(self).items()
        return {name: str(Path(path)) for name, path in given if isinstance(path, str | PathLike)}

    def table(self, given: Any, kind: kinds.TableKind, ids: Iterable[object] = ()) -> Table:
        """Load one input whole. The graph's `ids` tell a node that is a tuple from a row."""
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
        return None if given is None else self.table(given, kind, ids)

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

    def instance(self, options: ProblemOptions, holdout: Heading | None = None) -> Instance:
        """Load and check a graph with its costs, and all other tables about that graph."""
        edges, listed = self.table(self.edges, kinds.EDGES), self.table(self.costs, kinds.COSTS)
        if options.shape == "skewed" and "weight" not in edges:
            objects.warn_if_order_is_lost(self.edges, has_relevance=self.relevance is not None)
        costs = objects.with_all_nodes(listed, self.edges, self.read_options)
        tables = Tables(
            costs,
            edges,
            start=self.optional(self.start, kinds.START),
            relevance=None if self.relevance is None else self.score_chunks(),
            avoid=self.optional(self.avoid, kinds.AVOID, costs.frame["node"]),
            keep=self.optional(self.keep, kinds.KEEP, costs.frame["node"]),
        )
        if self.later is not None:
            later_edges = self.table(self.later, kinds.LATER)
            later_costs = objects.with_all_nodes(listed, self.later, self.read_options)
            tables = tables._replace(later=Tables(later_costs, later_edges))
        with stage("Checking the graph"):
            return check_tables(tables, self.read_options, options, holdout)

    def _scores_of_matrix(self) -> Table | None:
        """A matrix has no order within its lists, so the scores must give one."""
        has_matrix = objects.is_matrix(self.edges) or objects.is_matrix(self.later)
        return self.optional(self.relevance, kinds.RELEVANCE) if has_matrix else None
