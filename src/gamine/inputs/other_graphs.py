"""Check a user's graph, with the other graphs on which its plan is to be tested."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask
from gamine.errors import InputError, examples, no_warnings, option, warn
from gamine.inputs.edges import EdgeList, check_edges
from gamine.inputs.instance import Instance, Samples, Tables
from gamine.inputs.nodes import NodeSet, check_costs
from gamine.io.columns import OTHER, header_key
from gamine.io.table import Table
from gamine.options import Heading, ProblemOptions, ReadOptions

HALVINGS = 5


def check_tables(
    tables: Tables,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    holdout: Heading | None = None,
) -> Instance:
    of_rows = None if holdout is None else _samples(tables.edges, holdout)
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
    return replace(
        given,
        later=_like(given, later_nodes, later_edges, tables) if tables.later else None,
        samples=None if of_rows is None else Samples(of_rows, labelled, tables),
    )


def graph_pairs(given: Instance, seed: int) -> Iterator[tuple[str, Instance, Instance]]:
    """Each test's name, the graph to plan on, and the graph to score on."""
    if given.later:
        yield "later", given, given.later
    if not (samples := given.samples):
        return
    rng, count = np.random.default_rng(seed), samples.of_rows.max() + 1
    for number in range(1, HALVINGS + 1):
        first = (rng.permutation(count) < count / 2)[samples.of_rows]
        try:
            yield f"holdout-{number}", _half(given, samples, first), _half(given, samples, ~first)
        except InputError as error:
            warn(f"halving {number} of the samples is left out, since in one half: {error}")


def _half(given: Instance, samples: Samples, rows: Mask) -> Instance:
    with no_warnings():
        edges = samples.tables.edges.take(rows)
        checked = check_edges(edges, samples.labelled, given.read_options)
    return _like(given, *checked, samples.tables)


def _like(given: Instance, nodes: NodeSet, edges: EdgeList, tables: Tables) -> Instance:
    """Another graph under the given one's tables, whose warnings have been shown already."""
    options = (given.read_options, given.problem_options)
    with no_warnings():
        other = Instance.of(nodes.beside(given.nodes), edges, tables, *options, strict=False)
    problem = other.problem
    scored = problem.relevance and problem.relevance.has_scores(edges.offsets, edges.targets).all()
    if problem.quality > 0 and not scored:
        warn(f"the scores do not cover {edges.table.origin}, so the new plan for it has quality 0")
        return replace(other, problem=replace(problem, quality=0.0))
    return other


def _samples(edges: Table, heading: Heading) -> Indices:
    labels = [
        label
        for label, found in edges.others.items()
        if header_key(found) == header_key(heading) or label == f"{OTHER}{heading}"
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

    def linked(node_set: NodeSet, lists: EdgeList) -> pd.Index:
        return node_set.ids[np.union1d(np.flatnonzero(np.diff(lists.offsets)), lists.targets)]

    if not linked(nodes, edges).isin(linked(later, later_edges)).any():
        origins = f"{edges.table.origin} and {later_edges.table.origin}"
        raise InputError(f"{origins} have no node in common, so there is nothing to test")
