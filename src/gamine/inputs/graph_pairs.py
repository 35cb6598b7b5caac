"""The pairs of graphs on which a plan is tested: now and later, or two halves of the samples."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gamine.arrays import Nodes
from gamine.errors import InputError, muted, warn
from gamine.inputs.edges import check_edges
from gamine.inputs.instance import Instance
from gamine.inputs.other_graphs import instance_like
from gamine.io.table import Table
from gamine.model.limits import tightened

HALVINGS = 5
MOST_SEEN_ONCE = 0.1  # Counts are too few to trust if a larger share is on links seen only once.


class GraphPair(NamedTuple):
    """The two graphs of one test of whether a plan survives."""

    name: str  # of the test
    here: Instance  # the graph to plan on
    there: Instance  # the graph to score on
    numbers: Nodes  # for each node of `here`, its number in `there`, or -1 if it is absent


def share_seen_once(instance: Instance) -> float:
    """Return the share of the edges' counts that is on links seen once; 0 if they have no counts.

    By the Good-Turing estimate, about as large a share of future clicks will fall on links that
    were never seen, of which a plan knows nothing.
    """
    weights = instance.edges.weights
    counts = np.ones(len(instance.edges.targets)) if weights is None else weights
    # Weights that are all 1 say nothing, unless the user has asked for rows to be counted.
    are_counts = instance.read_options.repeats == "sum" or (counts > 1).any()
    if not (are_counts and len(counts) and (counts % 1 == 0).all()):
        return 0.0
    return float(np.sum(counts == 1) / counts.sum())


def later_pair(instance: Instance) -> Iterator[GraphPair]:
    """Yield the graph with the later one, if there is one."""
    if instance.later:
        yield _paired("later", instance, instance.later)


def halvings(instance: Instance, seed: int) -> Iterator[GraphPair]:
    """Yield random halvings of the samples, or of the counts if no column names samples.

    A halving that gives no graph is left out. If all are, that is an error.
    """
    rng, errors = np.random.default_rng(seed), []
    for number in range(1, HALVINGS + 1):
        try:
            halves = [_half(instance, rows) for rows in _split_rows(instance, rng)]
        except InputError as error:
            errors.append(error)
        else:
            yield _paired(f"holdout-{number}", *halves)
    if len(errors) == HALVINGS:
        raise InputError(f"no plan can be tested on half of the samples, in which {errors[0]}")
    if errors:
        warn(f"{len(errors)} of {HALVINGS} halvings are left out, since in one half {errors[0]}")


def _split_rows(instance: Instance, rng: np.random.Generator) -> list[Table]:
    """Return the edge tables of two random halves."""
    assert instance.basis is not None
    if (samples := instance.basis.samples) is not None:
        count = samples.max() + 1
        in_first_half = (rng.permutation(count) < count / 2)[samples]
        return [instance.basis.tables.edges.take(rows) for rows in (in_first_half, ~in_first_half)]
    table, weights = instance.edges.table, instance.edges.weights
    counts = np.ones(len(table), int) if weights is None else weights.astype(int)
    first, table = rng.binomial(counts, 0.5), table.take(instance.edges.positions)
    return [
        table.assign({} if weights is None else {"weight": half}).take(half > 0)
        for half in (first, counts - first)
    ]


def _half(instance: Instance, rows: Table) -> Instance:
    """Build the graph of only these rows of the edge table."""
    assert instance.basis is not None
    with muted():
        labelled = replace(instance.basis.labelled, aliases=instance.nodes.aliases)
        nodes, edges = check_edges(rows, labelled, instance.read_options, roles=())
        relevance, numbers = instance.problem.relevance, instance.nodes.numbers_in(nodes)
        relevance = relevance and relevance.renumbered(numbers, len(nodes.ids))
        return instance_like(instance, nodes.beside(instance.nodes), edges, relevance)


def _paired(name: str, here: Instance, there: Instance) -> GraphPair:
    """Pair two graphs, and match their nodes.

    An item that is in the edge table of `here` but not of `there` counts as gone, though it may
    still have a score. No plan may take it as a new target in `there`.
    """
    numbers = here.nodes.numbers_in(there.nodes)
    gone = here.edges.in_rows & (numbers >= 0) & ~there.edges.in_rows[numbers]
    if gone.any():
        problem, avoided = there.problem, np.isin(np.arange(len(there.nodes.ids)), numbers[gone])
        limits = tightened(problem.limits, problem.graph, avoided=avoided)
        there = replace(there, problem=replace(problem, limits=limits))
    return GraphPair(name, here, there, np.where(gone, -1, numbers))
