"""Check a user's graph, with the other graphs on which its plan is to be tested."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gamine.arrays import Indices
from gamine.errors import InputError, examples, muted, option
from gamine.inputs.costs import check_costs
from gamine.inputs.edges import EdgeList, check_edges
from gamine.inputs.instance import Basis, Instance, Tables
from gamine.inputs.nodes import NodeSet
from gamine.inputs.scores import check_relevance
from gamine.inputs.unused_columns import Role
from gamine.io.table import Table
from gamine.model.relevance import Relevance
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.options.tables import Heading


def check_tables(
    tables: Tables,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    holdout: Heading | None = None,
) -> Instance:
    """Check all tables, and return the instance with its later graph and samples, if any."""
    column = None if holdout is None else _column_of_samples(tables.edges, holdout)
    samples = None if column is None else _samples(tables.edges, column)
    uses_order = problem_options.shape == "skewed" or tables.relevance is not None
    roles: list[Role] = ["weight", "rank"] if uses_order else ["weight"]
    labelled = check_costs(tables.costs, read_options)
    nodes, edges = check_edges(tables.edges, labelled, read_options, roles, column)
    chunks, later = tables.relevance, None
    if tables.later:
        chunks = None if chunks is None else list(chunks)  # Both graphs read them.
        with muted():
            labelled_later = check_costs(tables.later.costs, read_options)
        column = None if holdout is None else tables.later.edges.other_column(holdout)
        later = check_edges(tables.later.edges, labelled_later, read_options, roles, column)
        _require_overlap(nodes, edges, *later)
        nodes = nodes.beside(later[0])
    relevance = None if chunks is None else check_relevance(chunks, nodes, edges, read_options)
    instance = Instance.of(nodes, edges, relevance, tables, read_options, problem_options)
    instance = replace(instance, basis=Basis(labelled, tables, samples))
    if not later:
        return instance
    with muted():
        nodes, edges = later[0].beside(instance.nodes), later[1]
        relevance = None if chunks is None else check_relevance(chunks, nodes, edges, read_options)
        return replace(instance, later=instance_like(instance, nodes, edges, relevance))


def instance_like(
    original: Instance, nodes: NodeSet, edges: EdgeList, relevance: Relevance | None
) -> Instance:
    """Build an instance for another graph, with the other tables and the options of `original`."""
    assert original.basis is not None
    options = (original.read_options, original.problem_options)
    return Instance.of(nodes, edges, relevance, original.basis.tables, *options, strict=False)


def _column_of_samples(edges: Table, heading: Heading) -> str:
    """Return the label of the column that `holdout` names."""
    if (label := edges.other_column(heading)) is None:
        available = examples(list(map(str, edges.others.values())), 8) or "none"
        raise InputError(
            f"{edges.origin}: no column {heading!r} for {option('holdout')}; "
            f"its other columns are {available}"
        )
    return label


def _samples(edges: Table, label: str) -> Indices:
    """Return each row's sample, numbered from 0."""
    name = str(edges.others[label])
    column = replace(edges, frame=edges.frame[[label]].set_axis([name], axis=1))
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
