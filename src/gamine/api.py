"""The Python interface. docs/api.md describes the forms that graphs and costs may take."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gamine.algorithms.outcome import StopReason
from gamine.analysis.exposure import exposure_table
from gamine.analysis.solution import Solution
from gamine.errors import InputError
from gamine.io import objects
from gamine.io.instance import Instance
from gamine.model import edits
from gamine.model.graph import Graph
from gamine.options import DEFAULT_ALPHA, Algorithm, Discount, Options, Shape


@dataclass(frozen=True, eq=False)
class Result:
    """What `rewire` found."""

    rewirings: pd.DataFrame  # step, source, old_target, new_target, gain, exposure
    graph: Any  # the rewired graph, of the input's type
    initial_exposure: float
    final_exposure: float
    stop_reason: StopReason
    min_quality: float | None  # the lowest nDCG of any list; None without relevance
    gain_bound: float | None  # None unless asked for
    segregation: pd.DataFrame | None  # step, exposure, max_ and total_segregation; likewise


@dataclass(frozen=True)
class Rewiring:
    source: Hashable
    old_target: Hashable
    new_target: Hashable


@dataclass(frozen=True)
class Deletion:
    source: Hashable
    target: Hashable


@dataclass(frozen=True)
class Insertion:
    source: Hashable
    target: Hashable
    probability: float


@dataclass(frozen=True, eq=False)
class Edited:
    """What `edit` did."""

    gain: float  # the fall in total exposure; negative if it rose
    graph: Any  # of the input's type, with transition probabilities as weights


def rewire(
    graph: Any,
    costs: Any,
    budget: int = Options.budget,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    relevance: Any = None,
    quality: float = 0.0,
    discount: Discount = "position",
    algorithm: Algorithm = Options.algorithm,
    seed: int = Options.seed,
    recheck: int = Options.recheck,
    harm_threshold: float = Options.harm_threshold,
    refine: bool = False,
    start: Any = None,
    bound: bool = False,
    segregation: bool = False,
    progress: bool = True,
) -> Result:
    """Find up to `budget` rewirings that reduce total exposure and keep each nDCG at `quality`.

    `graph` is a SciPy sparse matrix, an edge DataFrame or a NetworkX DiGraph, and is not changed.
    `costs` is an array for a matrix, and a mapping or Series by id otherwise.
    """
    options = Options(algorithm, budget, recheck, seed, harm_threshold, refine)
    instance = _instance(graph, costs, alpha, shape, start, relevance, quality, discount)
    solution = Solution.find(instance, options, progress=progress)
    outcome, edges = solution.outcome, solution.edges()
    if objects.is_matrix(graph) and shape == "skewed" and "weight" not in edges:
        edges = _weighted_edges(instance, outcome.graph)  # a matrix would forget the order
    return Result(
        rewirings=solution.rewirings(),
        graph=objects.graph_like(graph, edges),
        initial_exposure=outcome.initial_exposure,
        final_exposure=outcome.final_exposure,
        stop_reason=outcome.stop_reason,
        min_quality=outcome.min_quality,
        gain_bound=solution.gain_bound() if bound else None,
        segregation=solution.segregation() if segregation else None,
    )


def exposure(
    graph: Any,
    costs: Any,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    start: Any = None,
) -> pd.DataFrame:
    """A row per node: `node`, the `exposure` of a walk from it, its `visits`, and `safe`."""
    return exposure_table(_instance(graph, costs, alpha, shape, start))


def edit(
    graph: Any,
    costs: Any,
    change: Rewiring | Deletion | Insertion,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    start: Any = None,
) -> Edited:
    """The exact gain of one edit (the paper's Appendix B), and a copy of the graph with it made."""
    instance = _instance(graph, costs, alpha, shape, start)
    problem, number = instance.problem, instance.nodes.number_of
    try:
        match change:
            case Rewiring(source, old, new):
                edited = edits.rewired_list(problem.graph, number(source), number(old), number(new))
            case Deletion(source, target):
                edited = edits.shortened_list(problem.graph, number(source), number(target))
            case Insertion(source, target, p):
                edited = edits.extended_list(problem.graph, number(source), number(target), p)
            case _:
                raise InputError("not a Rewiring, Deletion or Insertion")
    except InputError as error:
        raise InputError(f"{change!r}: {error}") from None
    gain = edits.list_gain(problem.graph, problem.costs, problem.walks, number(source), edited)
    after = edits.with_list(problem.graph, number(source), edited)
    return Edited(gain, objects.graph_like(graph, _weighted_edges(instance, after)))


def _instance(
    graph: Any,
    costs: Any,
    alpha: float,
    shape: Shape,
    start: Any,
    relevance: Any = None,
    quality: float = 0.0,
    discount: Discount = "position",
) -> Instance:
    scores = None if relevance is None else objects.relevance_table(relevance, graph)
    edges = objects.edge_table(graph, scores)
    walks = None if start is None else objects.node_table(start, "start", "weight", graph)
    chunks = None if scores is None else [scores]
    nodes = objects.cost_table(costs, graph)
    return Instance.from_tables(nodes, edges, alpha, shape, walks, chunks, quality, discount)


def _weighted_edges(instance: Instance, graph: Graph) -> pd.DataFrame:
    # At alpha = 1 every probability is 0, which no valid list of weights is.
    weights = graph.probabilities if graph.alpha < 1 else np.ones(graph.edge_count)
    ends = {"source": instance.names(graph.sources), "target": instance.names(graph.targets)}
    return pd.DataFrame(ends).assign(weight=weights)
