"""What the commands do."""

import io
import shutil
import sys
from pathlib import Path

from gamine.analysis.exposure import exposure_table
from gamine.analysis.reading import counted, describe_reading
from gamine.analysis.relevance import Scorer
from gamine.analysis.solution import Solution
from gamine.analysis.summary import describe, summarise
from gamine.cli.flags import Files
from gamine.cli.messages import say
from gamine.errors import InputError
from gamine.intake import inputs
from gamine.intake.instance import Instance, Tables
from gamine.intake.plans import recorded_share_left
from gamine.io import write
from gamine.io.atomic import replacing
from gamine.io.table import Table
from gamine.options import Analyses, Options, Reading, Rules, Scoring, require_quality


def run_plan(
    files: Files,
    reading: Reading,
    rules: Rules,
    options: Options,
    analyses: Analyses,
    *,
    out: Path,
    extension: str,
) -> None:
    """Find a plan, or score the one that is among the files."""
    for quality in (rules.quality, *analyses.trade_off):
        require_quality(quality, has_relevance=files.relevance is not None)
    write.require_writable(write.result_files(out, extension), files.given.values())
    plan = inputs.REWIRINGS.read(files.rewirings, reading) if files.rewirings else None
    instance = _read(files, reading, rules)
    graph = instance.problem.graph
    write.require_fits(extension, max(graph.edge_count, graph.node_count))
    if plan is None:
        solution, notes = Solution.find(instance, options, analyses), {}
    else:
        solution = Solution.of_plan(instance, plan, options, analyses)
        notes = {"recorded_share_left": recorded_share_left(plan)}
    named = {name: str(path) for name, path in files.given.items()}
    summary = summarise(solution) | notes | {"inputs": {"relevance": None, "start": None} | named}
    tables = {
        "rewirings": solution.rewirings(),
        "edges": solution.edges().as_headed(),
        "nodes": solution.nodes(),
    }
    write.write_results(out, tables | solution.further_tables(), summary, extension)
    say(*describe(summary, solution.outcome.totals), f"Results are in {out}")


def run_exposure(files: Files, reading: Reading, rules: Rules) -> None:
    instance = _read(files, reading, rules)
    table = exposure_table(instance)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    write.write_csv(sys.stdout, table)
    say(f"Total exposure {(table.exposure * instance.problem.walks).sum():.10g}")


def run_relevance(
    files: Files, reading: Reading, scoring: Scoring, *, out: Path, model: Path | None
) -> None:
    scoring.require_one_route(files.embeddings, files.texts, model)
    if out.suffix not in write.SUFFIXES:
        raise InputError(f"{out}: the name must end in {', '.join(write.SUFFIXES)}")
    write.require_writable([out], files.given.values())
    scorer = Scorer.of(inputs.EDGES.read(files.edges, reading), reading, scoring, progress=True)
    say(scorer.read)
    pieces, route = out.with_name(f".{out.name}.pieces"), "cosine"
    if files.embeddings:
        table = scorer.by_embeddings(inputs.EMBEDDINGS.read(files.embeddings, reading))
    elif files.texts:
        table = scorer.by_texts(inputs.TEXTS.read(files.texts, reading), model, pieces)
    else:
        table, route = scorer.by_als(), f"ALS with {counted(scorer.factors, 'factor')}"
    write.require_fits(out.suffix.lstrip("."), len(table))
    with replacing(out) as scratch:
        write.write_table(scratch, table)
    shutil.rmtree(pieces, ignore_errors=True)
    say(f"Wrote {counted(len(table), 'score')}, by {route}, to {out}")


def _read(files: Files, reading: Reading, rules: Rules) -> Instance:
    def table(kind: inputs.Input, path: Path | None) -> Table | None:
        return kind.read(path, reading) if path else None

    assert files.costs is not None
    tables = Tables(
        inputs.COSTS.read(files.costs, reading),
        inputs.EDGES.read(files.edges, reading),
        table(inputs.START, files.start),
        inputs.RELEVANCE.chunks(files.relevance, reading) if files.relevance else None,
        table(inputs.AVOID, files.avoid),
        table(inputs.KEEP, files.keep),
    )
    instance = Instance.from_tables(tables, reading, rules)
    say(describe_reading(instance.nodes, instance.edges))
    return instance
