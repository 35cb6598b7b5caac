"""A problem together with the ids and rows that it came from."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Mask
from gamine.errors import InputError
from gamine.inputs.edges import EdgeList
from gamine.inputs.limits import check_limits
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import blanked
from gamine.inputs.scores import check_start, starting_nodes
from gamine.io.table import Table
from gamine.model.graph import Graph
from gamine.model.limits import Limits, tightened
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions


class Tables(NamedTuple):
    """The user's tables, read but not yet checked. Relevance comes in chunks, since it is large."""

    costs: Table
    edges: Table
    start: Table | None = None
    relevance: Iterable[Table] | None = None
    avoid: Table | None = None
    keep: Table | None = None
    named: Table | None = None  # ids in a given plan, which stay nodes even without an edge
    later: "Tables | None" = None  # the costs and edges of the same graph at another time


class Basis(NamedTuple):
    """What it takes to build another graph from a part of the user's edges."""

    labelled: NodeSet
    tables: Tables
    samples: Indices | None  # each row's sample, numbered from 0, if a column names them


@dataclass(frozen=True, eq=False)
class Instance:
    """A user's checked input.

    The engine sees only `problem`, in which nodes and edges are numbers. `nodes` and `edges` lead
    from those numbers back to the user's ids and rows.
    """

    nodes: NodeSet
    edges: EdgeList
    problem: Problem
    read_options: ReadOptions
    problem_options: ProblemOptions
    limits: Limits | None  # the user's own, without those that follow from a threshold
    unscored: Mask  # marks the lists of unknown quality, in which some link has no score
    # A plan can be tested on a later graph, and on halves of the samples.
    later: "Instance | None" = None
    basis: Basis | None = None

    @classmethod
    def of(
        cls,
        nodes: NodeSet,
        edges: EdgeList,
        relevance: Relevance | None,
        tables: Tables,
        read_options: ReadOptions,
        problem_options: ProblemOptions,
        *,
        strict: bool = True,
    ) -> Self:
        """Check the remaining tables against these nodes and edges, and build the problem.

        With `strict`, each edge to keep must exist, and under a threshold some list must be fully
        scored. Turn it off for tables that were made for another graph.
        """
        start, avoid, keep = (
            None if table is None else without_marked_ids(table, read_options.missing)
            for table in (tables.start, tables.avoid, tables.keep)
        )
        named = starting_nodes(start, nodes) | nodes.named_in(tables.named, "node")
        nodes, edges, relevance = without_unused_labels(nodes, edges, relevance, named)
        graph = edges.graph(problem_options.alpha, problem_options.shape)
        discount = problem_options.discount or ("position" if edges.weights is None else "weight")
        problem = Problem(
            graph,
            nodes.costs,
            relevance,
            quality=problem_options.quality,
            discount=discount,
            start=None if start is None else check_start(start, nodes),
            limits=check_limits(problem_options, avoid, keep, nodes, graph, strict=strict),
            relative_to=problem_options.relative_to,
            harm_threshold=problem_options.harm_threshold,
        )
        is_scored = np.ones(graph.edge_count, bool)
        if relevance:
            is_scored = relevance.has_scores(graph.offsets, graph.targets)
        unscored = np.bincount(graph.sources[~is_scored], minlength=graph.node_count) > 0
        no_list_is_scored = unscored.any() and unscored[graph.degrees > 0].all()
        if strict and problem.quality > 0 and no_list_is_scored:
            cause = (
                "has no score, and every list has such a link; add its score, or 0 if irrelevant"
            )
            edges.fail(np.flatnonzero(~is_scored), cause)
        options = (read_options, replace(problem_options, discount=discount))
        instance = cls(nodes, edges, problem, *options, problem.limits, unscored)
        return replace(instance, problem=instance.problem_at(problem.quality))

    def problem_at(self, quality: float) -> Problem:
        """Return the problem under this threshold. Above 0, a list of unknown quality is kept."""
        graph, limits = self.problem.graph, self.limits
        if quality > 0 and self.unscored.any():
            limits = tightened(limits, graph, kept=self.unscored[graph.sources])
        return replace(self.problem, quality=quality, limits=limits)

    @property
    def shape(self) -> str:
        """How clicks spread over a list: by its "weights" if it has any, or by the option."""
        return self.problem_options.shape if self.edges.weights is None else "weights"

    def known_ndcg(self, ndcg: Floats | None) -> Floats | None:
        """Return the lists' nDCG, with NaN for those of unknown quality."""
        return None if ndcg is None else np.where(self.unscored, np.nan, ndcg)

    def edge_table(self, graph: Graph) -> Table:
        """A rewired graph's edges, with the rows, weights and other columns of the input.

        What the other columns say about a new edge is not known, so its cells in them are empty.
        """
        input_table, edges = self.edges.table, np.argsort(self.edges.positions)
        sources, old, new = graph.sources[edges], self.edges.targets[edges], graph.targets[edges]
        frame = pd.DataFrame({"source": self.nodes.names(sources), "target": self.nodes.names(new)})
        if self.edges.weights is not None:
            frame["weight"] = self.edges.weights[edges]
        if "rank" in input_table:
            frame["rank"] = pd.Series(input_table.numbers("rank", -np.inf)).convert_dtypes()
        others = {
            label: blanked(input_table.frame[label].set_axis(frame.index), old != new)
            for label in input_table.others
        }
        return Table(
            input_table.origin, frame.assign(**others), headings=self.headings | input_table.others
        )

    def weighted_edges(self, graph: Graph) -> Table:
        """A graph's edges in the user's ids, with transition probabilities as weights."""
        # At alpha = 1 every probability is 0, and a list of only zero weights is not valid input.
        weights = graph.probabilities if graph.alpha < 1 else np.ones(graph.edge_count)
        frame = self.nodes.edge_frame(graph).assign(weight=weights)
        return Table("graph", frame, headings=self.headings)

    @property
    def headings(self) -> dict[str, object]:
        """The names of the edge columns that the user named with the option `columns`, by label.

        The rewired edges are written under these names, so that the same options can read that
        file.
        """
        named = [
            name for name, heading in self.read_options.columns.items() if isinstance(heading, str)
        ]
        return {
            name: heading for name, heading in self.edges.table.headings.items() if name in named
        }


def without_unused_labels(
    nodes: NodeSet, edges: EdgeList, relevance: Relevance | None, named: Mask | bool = False
) -> tuple[NodeSet, EdgeList, Relevance | None]:
    """Leave out the labelled items that are in no edge, have no score, and are not `named`.

    A published list of labels is often far longer than a crawl, and walks would start at them all.
    """
    used = edges.in_rows | named | (relevance.scored_nodes() if relevance else False)
    if used.all():
        return nodes, edges, relevance
    if not used.any():
        raise InputError(f"{edges.table.origin}: there are no edges")
    nodes, numbers = nodes.in_use(used)
    relevance = relevance and relevance.renumbered(numbers, len(nodes.ids))
    return nodes, edges.renumbered(numbers), relevance
