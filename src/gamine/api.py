"""The Python interface. docs/api.md describes the forms that graphs and costs may take.

A keyword reaches the option of the same name through `from_names`. For that, each function copies
`locals()` first, while it holds nothing but the arguments. `**read_options` takes the fields of
`ReadOptions`.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Unpack

import numpy as np
import pandas as pd

from gamine.algorithms.outcome import StopReason
from gamine.analysis.exposure import exposure_table
from gamine.analysis.input_summary import describe_input
from gamine.analysis.lists import Catalogue, edge_blocks, relevance_blocks
from gamine.analysis.relevance import Scorer
from gamine.analysis.solution import Solution
from gamine.errors import InputError
from gamine.inputs import kinds, objects
from gamine.inputs.instance import Instance, Tables
from gamine.inputs.objects import GraphLike, NodeValues, RelevanceLike, RowsLike
from gamine.inputs.other_graphs import Graphs
from gamine.io.table import Table
from gamine.model import edits
from gamine.model.graph import Graph
from gamine.options import (
    LENGTH,
    Algorithm,
    AnalysisOptions,
    Confidence,
    Discount,
    Heading,
    ProblemOptions,
    ReadKeywords,
    ReadOptions,
    RelativeTo,
    RelevanceOptions,
    SearchMode,
    SearchOptions,
    Shape,
    from_names,
)
from gamine.task import Rewiring


@dataclass(frozen=True, eq=False)
class Result:
    """What `rewire` or `evaluate` found, in the user's ids. A table not asked for is None."""

    rewirings: pd.DataFrame  # step, source, old_target, new_target, gain, exposure
    graph: Any  # the rewired graph, of the input's type
    initial_exposure: float
    final_exposure: float
    stop_reason: StopReason
    min_quality: float | None  # the lowest nDCG of any list; None without relevance
    gain_bound: float | None  # None unless asked for
    segregation: pd.DataFrame | None  # step, exposure, max_segregation, total_segregation
    read: str = ""  # what was read, in one line
    trade_off: pd.DataFrame | None = None  # quality, step, exposure
    robustness: pd.DataFrame | None = None  # scenario, draw, initial_ and final_exposure, kept
    transfer: pd.DataFrame | None = None  # test, method, changes, applied, left_here, left_there


@dataclass(frozen=True, eq=False)
class Lists:
    """What `lists` made."""

    edges: pd.DataFrame
    relevance: pd.DataFrame
    recall: dict[str, float] | None


@dataclass(frozen=True)
class Deletion:
    """Remove an edge. The rest of its list shares its probability equally."""

    source: Hashable
    target: Hashable


@dataclass(frozen=True)
class Insertion:
    """Add an edge. The rest of its list gives up `probability` in equal parts."""

    source: Hashable
    target: Hashable
    probability: float


@dataclass(frozen=True, eq=False)
class Edited:
    """What `edit` did."""

    gain: float  # the fall in total exposure; negative if it rose
    graph: Any  # of the input's type, with transition probabilities as weights


def rewire(
    graph: GraphLike,
    costs: NodeValues,
    budget: int = SearchOptions.budget,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    relevance: RelevanceLike | None = None,
    quality: float = ProblemOptions.quality,
    discount: Discount = ProblemOptions.discount,
    relative_to: RelativeTo = ProblemOptions.relative_to,
    algorithm: Algorithm = SearchOptions.algorithm,
    seed: int = SearchOptions.seed,
    recheck: int = SearchOptions.recheck,
    harm_threshold: float = SearchOptions.harm_threshold,
    refine: bool = False,
    start: NodeValues | None = None,
    until: float | None = None,
    max_per_target: int | None = None,
    max_per_source: int | None = None,
    avoid: RowsLike | None = None,
    avoid_sinks: bool = False,
    keep: RowsLike | None = None,
    bound: bool = False,
    segregation: bool = False,
    trade_off: Sequence[float] = (),
    robustness: bool = False,
    later: GraphLike | None = None,
    holdout: Heading | None = None,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Result:
    """Find up to `budget` rewirings that reduce total exposure and keep each nDCG at `quality`.

    `graph` is a SciPy sparse matrix, a frame of edges or a NetworkX DiGraph, and is not changed.
    `costs` is an array for a matrix, and a mapping or Series by id otherwise.
    """
    arguments = dict(locals())
    search_options = from_names(SearchOptions, arguments)
    analysis_options = from_names(AnalysisOptions, arguments)
    graphs = _graphs(arguments)
    return _result(Solution.find(graphs, search_options, analysis_options), graph)


def evaluate(
    graph: GraphLike,
    costs: NodeValues,
    rewirings: RowsLike,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    relevance: RelevanceLike | None = None,
    quality: float = ProblemOptions.quality,
    discount: Discount = ProblemOptions.discount,
    relative_to: RelativeTo = ProblemOptions.relative_to,
    seed: int = SearchOptions.seed,
    harm_threshold: float = SearchOptions.harm_threshold,
    start: NodeValues | None = None,
    max_per_target: int | None = None,
    max_per_source: int | None = None,
    avoid: RowsLike | None = None,
    avoid_sinks: bool = False,
    keep: RowsLike | None = None,
    bound: bool = False,
    segregation: bool = False,
    trade_off: Sequence[float] = (),
    robustness: bool = False,
    later: GraphLike | None = None,
    every: int = AnalysisOptions.every,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Result:
    """Check and score any plan: a frame `source,old_target,new_target`, or a list of `Rewiring`.

    An illegal step raises `InputError`.
    """
    arguments = dict(locals())
    search_options = from_names(SearchOptions, arguments)
    analysis_options = from_names(AnalysisOptions, arguments)
    graphs = _graphs(arguments)
    reading = graphs.given.read_options
    plan = objects.list_table(rewirings, "rewirings", kinds.REWIRINGS, reading, ())
    return _result(Solution.of_plan(graphs, plan, search_options, analysis_options), graph)


def exposure(
    graph: GraphLike,
    costs: NodeValues,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    start: NodeValues | None = None,
    **read_options: Unpack[ReadKeywords],
) -> pd.DataFrame:
    """A row per node: `node`, the `exposure` of a walk from it, its `visits`, and `safe`."""
    instance = _graphs(dict(locals())).given
    table = exposure_table(instance)
    table.attrs["read"] = describe_input(instance.nodes, instance.edges)
    return table


def relevance(
    graph: GraphLike,
    *,
    embeddings: NodeValues | None = None,
    texts: NodeValues | None = None,
    model: str | Path | None = None,
    candidates: int = RelevanceOptions.candidates,
    factors: int | None = None,
    confidence: Confidence = RelevanceOptions.confidence,
    seed: int = RelevanceOptions.seed,
    search: SearchMode = RelevanceOptions.search,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> pd.DataFrame:
    """Scores for every edge and for each list's best `candidates`, to pass to `rewire`.

    They come from ALS on the graph, or from the cosines of the nodes' `embeddings` or `texts`.
    """
    relevance_options = from_names(RelevanceOptions, dict(locals()))
    relevance_options.require_one_route(embeddings, texts, model)
    reading = ReadOptions(**read_options | {"columns": read_options.get("columns") or {}})
    edges = objects.edge_table(graph, reading)
    scorer = Scorer.of(edges, reading, relevance_options, progress=progress)
    if embeddings is not None:
        vectors = objects.node_table(embeddings, "embeddings", kinds.EMBEDDINGS, graph, reading)
        scored = scorer.by_embeddings(vectors)
    elif texts is not None:
        written = objects.node_table(texts, "texts", kinds.TEXTS, graph, reading)
        with TemporaryDirectory() as store:
            scored = scorer.by_texts(written, Path(model) if model else None, Path(store))
    else:
        scored = scorer.by_als()
    table = pd.concat(scored.blocks(), ignore_index=True)
    table.attrs.update(scored.ranking.record, read=scorer.read)
    return table


def lists(
    *,
    embeddings: NodeValues | None = None,
    texts: NodeValues | None = None,
    length: int = LENGTH,
    model: str | Path | None = None,
    candidates: int = RelevanceOptions.candidates,
    search: SearchMode = RelevanceOptions.search,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Lists:
    """Make a graph in which each item lists those most like it."""
    relevance_options = from_names(RelevanceOptions, dict(locals()))
    relevance_options.require_one_route(embeddings, texts, model, needs_contents=True)
    reading, folder = ReadOptions(**read_options), Path(model) if model else None
    if texts is not None:
        table = objects.node_table(texts, "texts", kinds.TEXTS, None, reading)
    else:
        assert embeddings is not None
        table = objects.node_table(embeddings, "embeddings", kinds.EMBEDDINGS, None, reading)
    with TemporaryDirectory() as store:
        catalogue = Catalogue.of(table, length, reading, folder, Path(store), progress=progress)
    ids, ranking = catalogue.ids, catalogue.ranked(length, relevance_options, progress=progress)
    return Lists(
        edges=pd.concat(edge_blocks(ids, ranking, length), ignore_index=True),
        relevance=pd.concat(relevance_blocks(ids, ranking), ignore_index=True),
        recall=ranking.record["recall"],
    )


def edit(
    graph: GraphLike,
    costs: NodeValues,
    change: Rewiring | Deletion | Insertion,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    start: NodeValues | None = None,
    **read_options: Unpack[ReadKeywords],
) -> Edited:
    """The exact gain of one edit (the paper's Appendix B), and a copy of the graph with it made."""
    instance = _graphs(dict(locals())).given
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


def _graphs(arguments: Mapping[str, Any]) -> Graphs:
    """Check the tables among a function's arguments."""
    graph, costs = arguments["graph"], arguments["costs"]
    start, relevance, avoid, keep, later = map(
        arguments.get, ("start", "relevance", "avoid", "keep", "later")
    )
    problem_options = from_names(ProblemOptions, arguments)
    # Unlike `from_names`, the constructor refuses a misspelt keyword.
    read_options = ReadOptions(**arguments["read_options"])
    scores = None if relevance is None else objects.relevance_table(relevance, graph, read_options)
    edges = objects.edge_table(graph, read_options, scores)
    if problem_options.shape == "skewed" and "weight" not in edges:
        objects.warn_if_order_is_lost(graph, has_relevance=scores is not None)
    nodes = objects.cost_table(costs, graph, read_options)
    ids = nodes.frame["node"]
    starts: Table | None = None
    if start is not None:
        starts = objects.node_table(start, "start", kinds.START, graph, read_options)

    def listed(items: RowsLike | None, name: str, kind: kinds.TableKind) -> Table | None:
        return None if items is None else objects.list_table(items, name, kind, read_options, ids)

    tables = Tables(
        costs=nodes,
        edges=edges,
        start=starts,
        relevance=None if scores is None else [scores],
        avoid=listed(avoid, "avoid", kinds.AVOID),
        keep=listed(keep, "keep", kinds.KEEP),
    )
    if later is not None:
        later_edges = replace(objects.edge_table(later, read_options, scores), origin="later")
        later_costs = objects.cost_table(costs, later, read_options)
        tables = tables._replace(later=Tables(later_costs, later_edges))
    return Graphs.from_tables(tables, read_options, problem_options, arguments.get("holdout"))


def _result(solution: Solution, graph: GraphLike) -> Result:
    instance, outcome, edges = solution.instance, solution.outcome, solution.edges()
    if (
        objects.is_matrix(graph)
        and instance.problem_options.shape == "skewed"
        and "weight" not in edges
    ):
        # A matrix cannot hold the lists' order, so the skewed probabilities become its weights.
        edges = _weighted_edges(instance, outcome.graph)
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
        read=describe_input(instance.nodes, instance.edges),
        trade_off=further.get("trade_off"),
        robustness=further.get("robustness"),
        transfer=further.get("transfer"),
    )


def _weighted_edges(instance: Instance, graph: Graph) -> Table:
    """The graph's edges in the user's ids, with transition probabilities as weights."""
    # At alpha = 1 every probability is 0, and a list of only zero weights is not valid input.
    weights = graph.probabilities if graph.alpha < 1 else np.ones(graph.edge_count)
    ends = {"source": instance.names(graph.sources), "target": instance.names(graph.targets)}
    frame = pd.DataFrame(ends).assign(weight=weights)
    return Table("graph", frame, headings=instance.headings)
