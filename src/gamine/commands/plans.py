"""The first and last steps of `rewire` and `evaluate`, which differ only in how they get a plan."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from gamine.analysis import cautions
from gamine.analysis.harms import add_harm_changes
from gamine.analysis.solution import FURTHER_TABLES, Solution
from gamine.analysis.summary import (
    describe,
    describe_bound,
    describe_transfer,
    few_counts_record,
    plan_summary,
)
from gamine.commands.run import Run
from gamine.errors import warn
from gamine.inputs import kinds
from gamine.inputs.edges import with_lone_nodes
from gamine.inputs.graph_pairs import MOST_SEEN_ONCE, share_seen_once
from gamine.inputs.input_summary import describe_instance
from gamine.inputs.instance import Instance
from gamine.inputs.objects import is_matrix
from gamine.inputs.plans import doubt_order_of_steps, ids_in
from gamine.inputs.returned_graphs import graph_like
from gamine.io.table import Table
from gamine.io.write import require_fits
from gamine.model.solve_cache import SolveCache
from gamine.options.commands import AnalysisOptions
from gamine.options.model import require_quality
from gamine.options.problem import ProblemOptions


def reserve(run: Run, problem_options: ProblemOptions, options: AnalysisOptions) -> None:
    """Check the thresholds and the output folder first, so that no error waits for large tables."""
    for quality in (problem_options.quality, *options.trade_off):
        require_quality(quality, has_relevance=run.inputs.relevance is not None)
    harms = ["harms"] if run.inputs.also else []
    run.reserve(["rewirings", "edges", "nodes", *harms, *_further_tables(run, options)])


class Loaded(NamedTuple):
    instance: Instance
    given_plan: Table | None
    read: str  # the line that says what was read


def load(run: Run, problem_options: ProblemOptions, options: AnalysisOptions) -> Loaded:
    """Load and check the input, say what was read, and warn of what may surprise the user."""
    with run.reading():
        if (plan := run.inputs.optional(run.inputs.rewirings, kinds.REWIRINGS)) is not None:
            doubt_order_of_steps(plan)
        instance = run.inputs.instance(problem_options, options.holdout, plan and ids_in(plan))
        run.check_ids(instance.nodes.ids)
    read = run.say_read(describe_instance(instance))
    if instance.later:
        run.say(f"Later graph: {describe_instance(instance.later)}")
    graph = instance.problem.graph
    require_fits(run.extension, max(graph.edge_count, graph.node_count))
    for caution in cautions.about_input(instance, options.trade_off):
        warn(caution)
    if options.trade_off:  # The searches under the several thresholds can share their solves.
        problem = replace(instance.problem, solve_cache=SolveCache(graph, "shared"))
        instance = replace(instance, problem=problem)
    return Loaded(instance, plan, read)


def summarise(run: Run, solution: Solution, read: str) -> None:
    """Save the plan, and only then add its bound and further tables, which can take longer."""
    instance, graph = solution.instance, solution.outcome.graph
    for caution in cautions.about_plan(instance, solution.outcome):
        warn(caution)
    edges = returned = with_lone_nodes(solution.edges(), graph, instance.nodes)
    is_skewed = instance.problem_options.shape == "skewed" and "weight" not in edges
    if is_skewed and is_matrix(run.inputs.edges):
        # A matrix cannot hold the lists' order, so the skewed probabilities become its weights.
        returned = instance.weighted_edges(graph)
    run.graph = graph_like(run.inputs.edges, returned, instance.nodes.dropped)
    tables = {
        "rewirings": solution.rewirings(),
        "edges": edges.as_headed(),
        "nodes": solution.nodes,
    }
    summary = plan_summary(solution, run.inputs.files) | {"read": read}
    if run.inputs.also:
        add_harm_changes(tables, summary, instance.nodes, run.inputs.read_options.unlabelled)
    seen_once = share_seen_once(instance)
    if seen_once > MOST_SEEN_ONCE and solution.outcome.initial_exposure > 0:
        if solution.given_plan is None:
            # The plan's own figure cannot be trusted, so it is not shown without this test.
            if len(transfer := solution.transfer(halve_counts=True)):
                tables["transfer"] = transfer
            summary["few_counts"] = few_counts_record(seen_once, transfer)
        else:
            warn(cautions.about_few_counts(seen_once))
    run.save(tables, summary)
    run.say(*describe(run.summary, solution.outcome.totals))
    run.say(*describe_transfer(tables.get("transfer")))

    def add_bound() -> None:
        run.save({}, {"gain_bound": solution.gain_bound()})
        run.say(*describe_bound(run.summary))

    def add_table(name: str) -> None:
        run.save({name: (table := FURTHER_TABLES[name](solution))}, {})
        run.say(*describe_transfer(table if name == "transfer" else None))

    options = solution.analysis_options
    names = [name for name in _further_tables(run, options) if name not in tables]
    further = {f"the table {name}": partial(add_table, name) for name in names}
    run.add_extras({"a bound": add_bound, **further} if options.bound else further)


def _further_tables(run: Run, options: AnalysisOptions) -> list[str]:
    """Return the names of the optional tables that the user asked for."""
    is_asked_for = {
        "segregation": options.segregation,
        "trade_off": options.trade_off,
        "robustness": options.robustness,
        "transfer": run.inputs.later is not None or options.holdout is not None,
    }
    return [name for name in is_asked_for if is_asked_for[name]]
