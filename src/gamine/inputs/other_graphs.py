"""Check a user's graph, with the other graphs on which its plan is to be tested."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from gamine.arrays import Indices
from gamine.errors import InputError, examples, no_warnings, option, warn
from gamine.inputs.edges import EdgeList, check_edges
from gamine.inputs.instance import Instance, Tables
from gamine.inputs.nodes import NodeSet, check_costs
from gamine.io.columns import OTHER, header_key
from gamine.io.table import Table
from gamine.options import Heading, ProblemOptions, ReadOptions

HALVINGS = 5


@dataclass(frozen=True, eq=False)
class Graphs:
    """A user's graph, and those that `later` and `holdout` ask for."""

    given: Instance
    later: Instance | None = None
    _halving: "_Halving | None" = None

    @classmethod
    def from_tables(
        cls,
        tables: Tables,
        read_options: ReadOptions,
        problem_options: ProblemOptions,
        holdout: Heading | None = None,
    ) -> Self:
        samples = None if holdout is None else _samples(tables.edges, holdout)
        labelled = check_costs(tables.costs, read_options)
        nodes, edges = check_edges(tables.edges, labelled, read_options)
        if tables.relevance is not None and (tables.later or holdout is not None):
            tables = tables._replace(relevance=list(tables.relevance))  # Each graph reads it.
        if tables.later:
            with no_warnings():
                labelled_later = check_costs(tables.later.costs, read_options)
            later_nodes, later_edges = check_edges(tables.later.edges, labelled_later, read_options)
            _require_overlap(nodes, edges, later_nodes, later_edges)
            nodes = nodes.beside(later_nodes)
        given = Instance.of(nodes, edges, tables, read_options, problem_options)
        return cls(
            given,
            _like(given, later_nodes, later_edges, tables) if tables.later else None,
            None if samples is None else _Halving(samples, labelled, tables),
        )

    @property
    def has_tests(self) -> bool:
        return bool(self.later or self._halving)

    def pairs(self, seed: int) -> Iterator[tuple[str, Instance, Instance]]:
        """Each test's name, the graph to plan on, and the graph to score on."""
        if self.later:
            yield "later", self.given, self.later
        if not self._halving:
            return
        rng = np.random.default_rng(seed)
        for number in range(1, HALVINGS + 1):
            try:
                yield f"holdout-{number}", *self._halving.halves(self.given, rng)
            except InputError as error:
                warn(f"halving {number} of the samples is left out, since in one half: {error}")


@dataclass(frozen=True, eq=False)
class _Halving:
    samples: Indices  # each row's sample, numbered from 0
    labelled: NodeSet
    tables: Tables

    def halves(self, given: Instance, rng: np.random.Generator) -> tuple[Instance, Instance]:
        count = self.samples.max() + 1
        first = (rng.permutation(count) < count / 2)[self.samples]

        def half(rows: np.ndarray) -> Instance:
            with no_warnings():
                checked = check_edges(
                    self.tables.edges.take(rows), self.labelled, given.read_options
                )
            return _like(given, *checked, self.tables)

        return half(first), half(~first)


def _like(given: Instance, nodes: NodeSet, edges: EdgeList, tables: Tables) -> Instance:
    """Another graph under the given one's tables, whose warnings have been shown already."""
    options = (given.read_options, given.problem_options)
    with no_warnings():
        other = Instance.of(nodes.beside(given.nodes), edges, tables, *options, strict=False)
    problem = other.problem
    if problem.quality > 0 and problem.relevance and not problem.relevance.covers(problem.graph):
        warn(f"the scores do not cover {edges.table.origin}, so the new plan for it has quality 0")
        return replace(other, problem=replace(problem, quality=0.0))
    return other


def _samples(edges: Table, heading: Heading) -> Indices:
    labels = [
        label
        for label, own in edges.others.items()
        if header_key(own) == header_key(heading) or label == f"{OTHER}{heading}"
    ]
    if not labels:
        found = examples(list(map(str, edges.others.values())), 8) or "none"
        raise InputError(
            f"{edges.origin}: no column {heading!r} for {option('holdout')}; "
            f"its other columns are {found}"
        )
    name = str(edges.others[labels[0]])
    column = replace(edges, frame=edges.frame[labels[:1]].set_axis([name], axis=1))
    # Sorting makes the halves independent of the order of the rows.
    samples = pd.factorize(column.ids(name).astype(str), sort=True)[0]
    if samples.max(initial=0) < 1:
        raise InputError(
            f"{edges.origin}: {option('holdout')} needs at least two samples in {name!r}"
        )
    return samples


def _require_overlap(
    nodes: NodeSet, edges: EdgeList, later: NodeSet, later_edges: EdgeList
) -> None:
    """Nodes without an edge do not count, since both graphs have all those of the cost table."""

    def linked(own: NodeSet, lists: EdgeList) -> pd.Index:
        return own.ids[np.union1d(np.flatnonzero(np.diff(lists.offsets)), lists.targets)]

    if not linked(nodes, edges).isin(linked(later, later_edges)).any():
        origins = f"{edges.table.origin} and {later_edges.table.origin}"
        raise InputError(f"{origins} have no node in common, so there is nothing to test")
