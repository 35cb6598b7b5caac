"""A problem together with the ids and rows that it came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from gamine.arrays import Indices
from gamine.inputs.edges import EdgeList
from gamine.inputs.limits import check_limits
from gamine.inputs.missing import without_marked_ids
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import blanked
from gamine.inputs.scores import check_relevance, check_start
from gamine.io.table import Table
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.options.model import require_quality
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
    later: "Tables | None" = None  # the costs and edges of the same graph at another time


class Samples(NamedTuple):
    """What it takes to build a graph from some of the samples in the user's edges."""

    of_rows: Indices  # each row's sample, numbered from 0
    labelled: NodeSet
    tables: Tables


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
    # A plan can be tested on a later graph, and on halves of the samples.
    later: "Instance | None" = None
    samples: Samples | None = None

    @classmethod
    def of(
        cls,
        nodes: NodeSet,
        edges: EdgeList,
        tables: Tables,
        read_options: ReadOptions,
        problem_options: ProblemOptions,
        *,
        strict: bool = True,
    ) -> Self:
        """Check the remaining tables against these nodes and edges, and build the problem.

        With `strict`, each edge to keep must exist, and under a quality threshold each edge must
        have a score. Turn it off for tables that were made for another graph.
        """
        require_quality(problem_options.quality, has_relevance=tables.relevance is not None)
        graph, relevance = edges.graph(problem_options.alpha, problem_options.shape), None
        start, avoid, keep = (
            None if table is None else without_marked_ids(table, read_options.missing)
            for table in (tables.start, tables.avoid, tables.keep)
        )
        walks = None if start is None else check_start(start, nodes)
        limits = check_limits(problem_options, avoid, keep, nodes, graph, strict=strict)
        if tables.relevance is not None:
            relevance = check_relevance(
                tables.relevance,
                nodes,
                edges,
                read_options,
                must_cover=strict and problem_options.quality > 0,
            )
        problem = Problem(
            graph,
            nodes.costs,
            relevance,
            quality=problem_options.quality,
            discount=problem_options.discount,
            start=walks,
            limits=limits,
            relative_to=problem_options.relative_to,
            harm_threshold=problem_options.harm_threshold,
        )
        return cls(nodes, edges, problem, read_options, problem_options)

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
