"""The Python interface. docs/api.md describes the forms that graphs and costs may take."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Unpack

import numpy as np
import pandas as pd

from gamine.algorithms.outcome import StopReason
from gamine.analysis.exposure import exposure_table
from gamine.analysis.reading import describe_reading
from gamine.analysis.relevance import Scorer
from gamine.analysis.solution import Solution
from gamine.errors import InputError
from gamine.inputs import kinds, objects
from gamine.inputs.instance import Instance, Tables
from gamine.io.table import Table
from gamine.model import edits
from gamine.model.graph import Graph
from gamine.options import (
    DEFAULT_ALPHA,
    Algorithm,
    AnalysisOptions,
    Confidence,
    Discount,
    Heading,
    ProblemOptions,
    ReadKeywords,
    ReadOptions,
    RelevanceOptions,
    Repeats,
    SearchOptions,
    Shape,
)
from gamine.task import Rewiring


@dataclass(frozen=True, eq=False)
class Result:
    """What `rewire` or `evaluate` found."""

    rewirings: pd.DataFrame  # step, source, old_target, new_target, gain, exposure
    graph: Any  # the rewired graph, of the input's type
    initial_exposure: float
    final_exposure: float
    stop_reason: StopReason
    min_quality: float | None  # the lowest nDCG of any list; None without relevance
    gain_bound: float | None  # None unless asked for
    segregation: pd.DataFrame | None  # step, exposure, max_ and total_segregation; likewise
    read: str = ""  # what was read, in one line
    trade_off: pd.DataFrame | None = None  # quality, step, exposure
    robustness: pd.DataFrame | None = None  # scenario, draw, initial_ and final_exposure, kept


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
    budget: int = SearchOptions.budget,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    relevance: Any = None,
    quality: float = 0.0,
    discount: Discount = "position",
    algorithm: Algorithm = SearchOptions.algorithm,
    seed: int = SearchOptions.seed,
    recheck: int = SearchOptions.recheck,
    harm_threshold: float = SearchOptions.harm_threshold,
    refine: bool = False,
    start: Any = None,
    until: float | None = None,
    max_per_target: int | None = None,
    max_per_source: int | None = None,
    avoid: Any = None,
    avoid_sinks: bool = False,
    keep: Any = None,
    bound: bool = False,
    segregation: bool = False,
    trade_off: Sequence[float] = (),
    robustness: bool = False,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Result:
    """Find up to `budget` rewirings that reduce total exposure and keep each nDCG at `quality`.

    `graph` is a SciPy sparse matrix, a frame of edges or a NetworkX DiGraph, and is not changed.
    `costs` is an array for a matrix, and a mapping or Series by id otherwise.
    """
    options = SearchOptions(algorithm, budget, recheck, seed, harm_threshold, refine, until)
    problem_options = ProblemOptions(
        alpha, shape, quality, discount, max_per_target, max_per_source, avoid_sinks
    )
    analysis_options = AnalysisOptions(bound, segregation, trade_off, robustness, progress)
    instance = _instance(graph, costs, read_options, problem_options, start, relevance, avoid, keep)
    return _result(Solution.find(instance, options, analysis_options), graph)


def evaluate(
    graph: Any,
    costs: Any,
    rewirings: Any,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    relevance: Any = None,
    quality: float = 0.0,
    discount: Discount = "position",
    seed: int = SearchOptions.seed,
    harm_threshold: float = SearchOptions.harm_threshold,
    start: Any = None,
    max_per_target: int | None = None,
    max_per_source: int | None = None,
    avoid: Any = None,
    avoid_sinks: bool = False,
    keep: Any = None,
    bound: bool = False,
    segregation: bool = False,
    trade_off: Sequence[float] = (),
    robustness: bool = False,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Result:
    """Check and score any plan: a frame `source,old_target,new_target`, or a list of `Rewiring`.

    An illegal step raises `InputError`.
    """
    options = SearchOptions(seed=seed, harm_threshold=harm_threshold)
    problem_options = ProblemOptions(
        alpha, shape, quality, discount, max_per_target, max_per_source, avoid_sinks
    )
    analysis_options = AnalysisOptions(bound, segregation, trade_off, robustness, progress)
    instance = _instance(graph, costs, read_options, problem_options, start, relevance, avoid, keep)
    plan = objects.list_table(rewirings, "rewirings", kinds.REWIRINGS, instance.read_options, ())
    return _result(Solution.of_plan(instance, plan, options, analysis_options), graph)


def exposure(
    graph: Any,
    costs: Any,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    start: Any = None,
    **read_options: Unpack[ReadKeywords],
) -> pd.DataFrame:
    """A row per node: `node`, the `exposure` of a walk from it, its `visits`, and `safe`."""
    instance = _instance(graph, costs, read_options, ProblemOptions(alpha, shape), start)
    table = exposure_table(instance)
    table.attrs["read"] = describe_reading(instance.nodes, instance.edges)
    return table


def relevance(
    graph: Any,
    *,
    embeddings: Any = None,
    texts: Any = None,
    model: str | Path | None = None,
    candidates: int = RelevanceOptions.candidates,
    factors: int | None = None,
    confidence: Confidence = RelevanceOptions.confidence,
    seed: int = RelevanceOptions.seed,
    progress: bool = True,
    columns: Mapping[str, Heading] | None = None,
    repeats: Repeats = "error",
    drop_sinks: bool = False,
) -> pd.DataFrame:
    """Scores for every edge and for each list's best `candidates`, to pass to `rewire`.

    They come from ALS on the graph, or from the cosines of the nodes' `embeddings` or `texts`.
    """
    scoring = RelevanceOptions(candidates, factors, confidence, seed)
    scoring.require_one_route(embeddings, texts, model)
    read_options = ReadOptions(columns or {}, repeats, drop_sinks=drop_sinks)
    scorer = Scorer.of(
        objects.edge_table(graph, read_options), read_options, scoring, progress=progress
    )
    if embeddings is not None:
        vectors = objects.node_table(
            embeddings, "embeddings", kinds.EMBEDDINGS, graph, read_options
        )
        table = scorer.by_embeddings(vectors)
    elif texts is not None:
        written = objects.node_table(texts, "texts", kinds.TEXTS, graph, read_options)
        with TemporaryDirectory() as store:
            table = scorer.by_texts(written, Path(model) if model else None, Path(store))
    else:
        table = scorer.by_als()
    table.attrs["read"] = scorer.read
    return table


def edit(
    graph: Any,
    costs: Any,
    change: Rewiring | Deletion | Insertion,
    *,
    alpha: float = DEFAULT_ALPHA,
    shape: Shape = "uniform",
    start: Any = None,
    **read_options: Unpack[ReadKeywords],
) -> Edited:
    """The exact gain of one edit (the paper's Appendix B), and a copy of the graph with it made."""
    instance = _instance(graph, costs, read_options, ProblemOptions(alpha, shape), start)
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
    edges = _weighted_edges(instance, after)
    return Edited(gain, objects.graph_like(graph, edges, instance.nodes.dropped))


def _instance(
    graph: Any,
    costs: Any,
    options: ReadKeywords,
    problem_options: ProblemOptions,
    start: Any,
    relevance: Any = None,
    avoid: Any = None,
    keep: Any = None,
) -> Instance:
    read_options = ReadOptions(**options)
    scores = None if relevance is None else objects.relevance_table(relevance, graph, read_options)
    edges = objects.edge_table(graph, read_options, scores)
    if problem_options.shape == "skewed" and "weight" not in edges:
        objects.warn_if_order_is_lost(graph, has_relevance=scores is not None)
    nodes = objects.cost_table(costs, graph, read_options)
    ids = nodes.frame["node"]
    tables = Tables(
        nodes,
        edges,
        None
        if start is None
        else objects.node_table(start, "start", kinds.START, graph, read_options),
        None if scores is None else [scores],
        None
        if avoid is None
        else objects.list_table(avoid, "avoid", kinds.AVOID, read_options, ids),
        None if keep is None else objects.list_table(keep, "keep", kinds.KEEP, read_options, ids),
    )
    return Instance.from_tables(tables, read_options, problem_options)


def _result(solution: Solution, graph: Any) -> Result:
    instance, outcome, edges = solution.instance, solution.outcome, solution.edges()
    if (
        objects.is_matrix(graph)
        and instance.problem_options.shape == "skewed"
        and "weight" not in edges
    ):
        edges = _weighted_edges(instance, outcome.graph)  # a matrix would forget the order
    further = solution.further_tables()
    return Result(
        rewirings=solution.rewirings(),
        graph=objects.graph_like(graph, edges, instance.nodes.dropped),
        initial_exposure=outcome.initial_exposure,
        final_exposure=outcome.final_exposure,
        stop_reason=outcome.stop_reason,
        min_quality=outcome.min_quality,
        gain_bound=solution.gain_bound(),
        segregation=further.get("segregation"),
        read=describe_reading(instance.nodes, instance.edges),
        trade_off=further.get("trade_off"),
        robustness=further.get("robustness"),
    )


def _weighted_edges(instance: Instance, graph: Graph) -> Table:
    # At alpha = 1 every probability is 0, which no valid list of weights is.
    weights = graph.probabilities if graph.alpha < 1 else np.ones(graph.edge_count)
    ends = {"source": instance.names(graph.sources), "target": instance.names(graph.targets)}
    frame = pd.DataFrame(ends).assign(weight=weights)
    return Table("graph", frame, headings=instance.headings)
