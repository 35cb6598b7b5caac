"""Check a user's graph, with the other graphs on which its plan is to be tested."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.arrays import Indices, Mask, Nodes
from gamine.errors import InputError, examples, no_warnings, option, warn
from gamine.inputs.costs import check_costs
from gamine.inputs.edges import EdgeList, check_edges
from gamine.inputs.instance import Instance, Samples, Tables
from gamine.inputs.nodes import NodeSet
from gamine.io.columns import OTHER, header_key
from gamine.io.table import Table
from gamine.model.limits import tightened
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.options.tables import Heading

HALVINGS = 5


class GraphPair(NamedTuple):
    """The two graphs of one test of whether a plan survives."""

    name: str  # of the test
    here: Instance  # the graph to plan on
    there: Instance  # the graph to score on
    numbers: Nodes  # for each node of `here`, its number in `there`, or -1 if it is absent


def check_tables(
    tables: Tables,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    holdout: Heading | None = None,
) -> Instance:
    """Check all tables, and return the instance with its later graph and samples, if any."""
    of_rows = None if holdout is None else _samples(tables.edges, holdout)
    labelled = check_costs(tables.costs, read_options)
    nodes, edges = check_edges(tables.edges, labelled, read_options)
    if tables.relevance is not None and (tables.later or holdout is not None):
        tables = tables._replace(relevance=list(tables.relevance))  # Each graph reads them.
    if tables.later:
        with no_warnings():
            labelled_later = check_costs(tables.later.costs, read_options)
        later_nodes, later_edges = check_edges(tables.later.edges, labelled_later, read_options)
        _require_overlap(nodes, edges, later_nodes, later_edges)
        nodes = nodes.beside(later_nodes)
    instance = Instance.of(nodes, edges, tables, read_options, problem_options)
    return replace(
        instance,
        later=_like(instance, later_nodes, later_edges, tables) if tables.later else None,
        samples=None if of_rows is None else Samples(of_rows, labelled, tables),
    )


def graph_pairs(instance: Instance, seed: int) -> Iterator[GraphPair]:
    """Yield the graphs of each test: the later graph, and then random halvings of the samples."""
    if instance.later:
        yield _paired("later", instance, instance.later)
    if not (samples := instance.samples):
        return
    rng, count = np.random.default_rng(seed), samples.of_rows.max() + 1
    for number in range(1, HALVINGS + 1):
        in_first_half = (rng.permutation(count) < count / 2)[samples.of_rows]
        try:
            halves = (
                _half(instance, samples, in_first_half),
                _half(instance, samples, ~in_first_half),
            )
            yield _paired(f"holdout-{number}", *halves)
        except InputError as error:
            warn(f"halving {number} of the samples is left out, since in one half: {error}")


def _half(instance: Instance, samples: Samples, rows: Mask) -> Instance:
    """Build the graph of only these rows of the edge table."""
    with no_warnings():
        edges = samples.tables.edges.take(rows)
        checked = check_edges(edges, samples.labelled, instance.read_options)
    return _like(instance, *checked, samples.tables)


def _like(original: Instance, nodes: NodeSet, edges: EdgeList, tables: Tables) -> Instance:
    """Build an instance for another graph, with the tables and options of `original`.

    The tables' warnings are not shown again. Under a quality threshold, a list that has an unscored
    link may not change.
    """
    options = (original.read_options, original.problem_options)
    with no_warnings():
        other = Instance.of(nodes.beside(original.nodes), edges, tables, *options, strict=False)
    problem, graph = other.problem, other.problem.graph
    if not (problem.quality > 0 and problem.relevance):
        return other
    unscored = np.unique(graph.sources[~problem.relevance.has_scores(graph.offsets, graph.targets)])
    if not len(unscored):
        return other
    warn(
        f"{edges.table.origin}: {len(unscored):,} of {np.count_nonzero(graph.degrees):,} list(s) "
        f"have a link without a score, such as that of {nodes.ids[unscored[0]]!r}. Their quality "
        "is unknown, so the new plan for this graph leaves them as they are"
    )
    return _limited(other, kept=np.isin(graph.sources, unscored))


def _limited(instance: Instance, **further: Mask) -> Instance:
    """Return the instance with further nodes to avoid, or further edges to keep."""
    problem = instance.problem
    limits = tightened(problem.limits, problem.graph, **further)
    return replace(instance, problem=replace(problem, limits=limits))


def _paired(name: str, here: Instance, there: Instance) -> GraphPair:
    """Pair two graphs, and match their nodes.

    An item that is in the edge table of `here` but not of `there` counts as gone, though the costs
    may still list it. No plan may take it as a new target in `there`.
    """
    numbers = here.nodes.numbers_in(there.nodes)
    gone = here.edges.in_rows & (numbers >= 0) & ~there.edges.in_rows[numbers]
    if gone.any():
        there = _limited(there, avoided=np.isin(np.arange(len(there.nodes.ids)), numbers[gone]))
    return GraphPair(name, here, there, np.where(gone, -1, numbers))


def _samples(edges: Table, heading: Heading) -> Indices:
    """Return each row's sample, numbered from 0, by the column that `holdout` names."""
    labels = [
        label
        for label, column_name in edges.others.items()
        if header_key(column_name) == header_key(heading) or label == f"{OTHER}{heading}"
    ]
    if not labels:
        available = examples(list(map(str, edges.others.values())), 8) or "none"
        raise InputError(
            f"{edges.origin}: no column {heading!r} for {option('holdout')}; "
            f"its other columns are {available}"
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
    """Refuse a later graph that shares no linked node with the first.

    Nodes without an edge do not count, since both graphs have all the nodes of the cost table.
    """

    def linked(node_set: NodeSet, lists: EdgeList) -> pd.Index:
        return node_set.ids[np.union1d(np.flatnonzero(np.diff(lists.offsets)), lists.targets)]

    if not linked(nodes, edges).isin(linked(later, later_edges)).any():
        origins = f"{edges.table.origin} and {later_edges.table.origin}"
        raise InputError(f"{origins} have no node in common, so there is nothing to test")
