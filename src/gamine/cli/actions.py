"""What the commands do."""

import io
import shutil
import sys
from pathlib import Path

from gamine.analysis import output_files
from gamine.analysis.exposure import exposure_table
from gamine.analysis.input_summary import counted, describe_input
from gamine.analysis.relevance import Scorer
from gamine.analysis.solution import Solution
from gamine.analysis.summary import describe, describe_transfer, summarise
from gamine.cli.flags import Files
from gamine.cli.messages import say
from gamine.errors import InputError, recorded_warnings
from gamine.inputs import kinds
from gamine.inputs.instance import Tables
from gamine.inputs.other_graphs import Graphs
from gamine.inputs.plans import recorded_share_left
from gamine.io.atomic import replacing
from gamine.io.table import Table
from gamine.options import (
    AnalysisOptions,
    Heading,
    ProblemOptions,
    ReadOptions,
    RelevanceOptions,
    SearchOptions,
    require_quality,
)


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
        graphs = _read(files, read_options, problem_options, analysis_options.holdout)
        instance, graph = graphs.given, graphs.given.problem.graph
        output_files.require_fits(extension, max(graph.edge_count, graph.node_count))
        if plan is None:
            solution, notes = Solution.find(graphs, search_options, analysis_options), {}
        else:
            solution = Solution.of_plan(graphs, plan, search_options, analysis_options)
            notes = {"recorded_share_left": recorded_share_left(plan)}
        named = {name: str(path) for name, path in files.given.items()}
        inputs = {"relevance": None, "start": None} | named
        summary = summarise(solution) | notes | {"inputs": inputs, "warnings": warned}
        tables = {
            "rewirings": solution.rewirings(),
            "edges": instance.with_lone_nodes(solution.edges(), solution.outcome.graph).as_headed(),
            "nodes": solution.nodes(),
        }
        tables |= solution.further_tables()
        output_files.write_results(out, tables, summary, extension)
    sentences = describe(summary, solution.outcome.totals)
    say(*sentences, *describe_transfer(tables.get("transfer")), f"Results are in {out}")


def run_exposure(files: Files, read_options: ReadOptions, problem_options: ProblemOptions) -> None:
    instance = _read(files, read_options, problem_options).given
    table = exposure_table(instance)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    output_files.write_csv(sys.stdout, table)
    say(f"Total exposure {(table.exposure * instance.problem.walks).sum():.10g}")


def run_relevance(
    files: Files,
    read_options: ReadOptions,
    relevance_options: RelevanceOptions,
    *,
    out: Path,
    model: Path | None,
) -> None:
    relevance_options.require_one_route(files.embeddings, files.texts, model)
    if out.suffix not in output_files.SUFFIXES:
        raise InputError(f"{out}: the name must end in {', '.join(output_files.SUFFIXES)}")
    output_files.require_writable([out], files.given.values())
    scorer = Scorer.of(
        kinds.EDGES.read(files.edges, read_options), read_options, relevance_options, progress=True
    )
    say(scorer.read)
    pieces, route = out.with_name(f".{out.name}.pieces"), "cosine"
    if files.embeddings:
        table = scorer.by_embeddings(kinds.EMBEDDINGS.read(files.embeddings, read_options))
    elif files.texts:
        table = scorer.by_texts(kinds.TEXTS.read(files.texts, read_options), model, pieces)
    else:
        table, route = scorer.by_als(), f"ALS with {counted(scorer.factors, 'factor')}"
    output_files.require_fits(out.suffix.lstrip("."), len(table))
    with replacing(out) as scratch:
        output_files.write_table(scratch, table)
    shutil.rmtree(pieces, ignore_errors=True)
    say(f"Wrote {counted(len(table), 'score')}, by {route}, to {out}")


def _read(
    files: Files,
    read_options: ReadOptions,
    problem_options: ProblemOptions,
    holdout: Heading | None = None,
) -> Graphs:
    def table(kind: kinds.TableKind, path: Path | None) -> Table | None:
        return kind.read(path, read_options) if path else None

    assert files.costs is not None
    tables = Tables(
        kinds.COSTS.read(files.costs, read_options),
        kinds.EDGES.read(files.edges, read_options),
        table(kinds.START, files.start),
        kinds.RELEVANCE.chunks(files.relevance, read_options) if files.relevance else None,
        table(kinds.AVOID, files.avoid),
        table(kinds.KEEP, files.keep),
    )
    if files.later:
        later = Tables(tables.costs, kinds.EDGES.read(files.later, read_options))
        tables = tables._replace(later=later)
    graphs = Graphs.from_tables(tables, read_options, problem_options, holdout)
    say(describe_input(graphs.given.nodes, graphs.given.edges))
    if graphs.later:
        say(f"Later graph: {describe_input(graphs.later.nodes, graphs.later.edges)}")
    return graphs
