"""What the commands `rewire`, `evaluate` and `exposure` do."""

import io
import sys
from pathlib import Path

from gamine.analysis import output_files
from gamine.analysis.exposure import exposure_table
from gamine.analysis.input_summary import describe_instance
from gamine.analysis.solution import Solution
from gamine.analysis.summary import (
    about_users,
    describe,
    describe_bound,
    describe_transfer,
    summarise,
)
from gamine.cli.flags import Files
from gamine.cli.interruption import on_interruption
from gamine.cli.reading import optional_table, relevance_chunks
from gamine.errors import recorded_warnings
from gamine.inputs import kinds
from gamine.inputs.instance import Instance, Tables
from gamine.inputs.other_graphs import check_tables
from gamine.inputs.plans import recorded_share_left
from gamine.io.csv_text import csv_text
from gamine.io.table import Table
from gamine.messages import say
from gamine.options import (
    AnalysisOptions,
    Heading,
    ProblemOptions,
    ReadOptions,
    SearchOptions,
    require_quality,
)
from gamine.progress import stage


def run_plan(
    files: Files,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    search_options: SearchOptions,
    analysis_options: AnalysisOptions,
    *,
    out: Path,
    extension: str,
) -> None:
    """Find a plan, or score the one in `files.rewirings`, and write the folder of results."""
    # The thresholds are checked again later. Failing here spares the wait for large tables.
    for quality in (problem_options.quality, *analysis_options.trade_off):
        require_quality(quality, has_relevance=files.relevance is not None)
    output_files.require_writable(output_files.result_files(out, extension), files.given.values())
    with recorded_warnings() as warned:
        plan = kinds.REWIRINGS.read(files.rewirings, read_options) if files.rewirings else None
        instance = _read(files, read_options, problem_options, analysis_options.holdout)
        graph = instance.problem.graph
        output_files.require_fits(extension, max(graph.edge_count, graph.node_count))
        if plan is None:
            solution, notes = Solution.find(instance, search_options, analysis_options), {}
        else:
            solution = Solution.of_plan(instance, plan, search_options, analysis_options)
            notes = {"recorded_share_left": recorded_share_left(plan)}
        named = {name: str(path) for name, path in files.given.items()}
        inputs = {"relevance": None, "start": None} | named
        summary = summarise(solution) | notes | {"inputs": inputs, "warnings": warned}
        tables = solution.main_tables()
        output_files.warn_of_earlier_results(out, [*tables, *solution.further_makers], extension)
        summary["tables"] = list(tables)
        output_files.write_results(out, tables, summary, extension)
        say(*describe(summary, solution.outcome.totals))
        # The rest can take longer than the search, so the plan is on disk before it starts.
        with on_interruption(f"The plan is in {out}, without its bound and further analyses."):
            summary["gain_bound"], further = solution.gain_bound(), solution.further_tables()
        summary["tables"] = [*tables, *further]
        output_files.write_results(out, further, summary, extension)
    say(
        *describe_bound(summary),
        *describe_transfer(further.get("transfer")),
        f"Results are in {out}",
    )


def run_exposure(files: Files, read_options: ReadOptions, problem_options: ProblemOptions) -> None:
    instance = _read(files, read_options, problem_options)
    with stage("Solving"):
        table = exposure_table(instance)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    sys.stdout.write(csv_text(table))
    shape = problem_options.shape if instance.edges.weights is None else "weights"
    say(
        about_users(problem_options.alpha, shape, given_starts=files.start is not None),
        f"Total exposure {(table.exposure * instance.problem.walks).sum():.10g}",
    )


def _read(
    files: Files,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    holdout: Heading | None = None,
) -> Instance:
    def table(kind: kinds.TableKind, path: Path | None) -> Table | None:
        return optional_table(kind, path, read_options)

    assert files.costs is not None and files.edges is not None
    with stage("Reading"):
        tables = Tables(
            kinds.COSTS.read(files.costs, read_options),
            kinds.EDGES.read(files.edges, read_options),
            table(kinds.START, files.start),
            relevance_chunks(files.relevance, read_options) if files.relevance else None,
            table(kinds.AVOID, files.avoid),
            table(kinds.KEEP, files.keep),
        )
        if files.later:
            later = Tables(tables.costs, kinds.EDGES.read(files.later, read_options))
            tables = tables._replace(later=later)
        instance = check_tables(tables, read_options, problem_options, holdout)
    say(describe_instance(instance))
    if instance.later:
        say(f"Later graph: {describe_instance(instance.later)}")
    return instance
