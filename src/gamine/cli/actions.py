"""What the commands do."""

import io
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from gamine.analysis.exposure import exposure_table
from gamine.analysis.reading import counted, describe_reading
from gamine.analysis.solution import Solution
from gamine.analysis.summary import describe
from gamine.cli.messages import say
from gamine.errors import InputError
from gamine.intake import inputs
from gamine.intake.instance import Instance, Tables
from gamine.io import write
from gamine.io.atomic import replacing
from gamine.options import (
    Discount,
    Options,
    Reading,
    Scoring,
    Shape,
    require_alpha,
    require_quality,
)


def run_rewire(
    options: Options,
    reading: Reading,
    *,
    edges: Path,
    costs: Path,
    out: Path,
    alpha: float,
    shape: Shape,
    start: Path | None,
    relevance: Path | None,
    quality: float,
    discount: Discount,
    no_bound: bool,
    segregation: bool,
    extension: str,
) -> None:
    files = {"edges": edges, "costs": costs, "relevance": relevance, "start": start}
    require_quality(quality, has_relevance=relevance is not None)
    write.require_writable(write.result_files(out, extension), [*filter(None, files.values())])
    instance = _read(reading, edges, costs, alpha, shape, start, relevance, quality, discount)
    graph = instance.problem.graph
    write.require_fits(extension, max(graph.edge_count, graph.node_count))
    solution = Solution.find(instance, options, progress=True)
    outcome = solution.outcome
    walk = {"alpha": alpha, "shape": shape if instance.edges.weights is None else "weights"}
    summary = {
        "initial_exposure": outcome.initial_exposure,
        "final_exposure": outcome.final_exposure,
        "rewirings": len(outcome.edges),
        "stop_reason": outcome.stop_reason,
        "min_quality": outcome.min_quality,
        "gain_bound": None if no_bound else solution.gain_bound(),
        "nodes": graph.node_count,
        "edges": graph.edge_count,
        "parameters": vars(options) | walk | {"quality": quality, "discount": discount},
        "inputs": {name: path and str(path) for name, path in files.items()},
        "reading": vars(reading),
        "read": describe_reading(instance.nodes, instance.edges),
    }
    tables = {
        "rewirings": solution.rewirings(),
        "edges": solution.edges().as_headed(),
        "nodes": solution.nodes(),
    }
    if segregation:
        tables["segregation"] = solution.segregation()
    write.write_results(out, tables, summary, extension)
    say(*describe(summary), f"Results are in {out}")


def run_exposure(
    reading: Reading, *, edges: Path, costs: Path, alpha: float, shape: Shape, start: Path | None
) -> None:
    instance = _read(reading, edges, costs, alpha, shape, start)
    table = exposure_table(instance)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    write.write_csv(sys.stdout, table)
    say(f"Total exposure {(table.exposure * instance.problem.walks).sum():.10g}")


def run_relevance(
    scoring: Scoring,
    reading: Reading,
    *,
    edges: Path,
    out: Path,
    embeddings: Path | None,
    texts: Path | None,
    model: Path | None,
) -> None:
    from gamine.analysis.relevance import Scorer

    scoring.require_one_route(embeddings, texts, model)
    if out.suffix not in write.SUFFIXES:
        raise InputError(f"{out}: the name must end in {', '.join(write.SUFFIXES)}")
    given = [*filter(None, [edges, embeddings, texts])]
    _require_one_pipe(given)
    write.require_writable([out], given)
    scorer = Scorer.of(inputs.EDGES.read(edges, reading), reading, scoring, progress=True)
    say(scorer.read)
    pieces = out.with_name(f".{out.name}.pieces")
    if embeddings:
        table = scorer.by_embeddings(inputs.EMBEDDINGS.read(embeddings, reading))
    elif texts:
        table = scorer.by_texts(inputs.TEXTS.read(texts, reading), model, pieces)
    else:
        table = scorer.by_als()
    write.require_fits(out.suffix.lstrip("."), len(table))
    with replacing(out) as scratch:
        write.write_table(scratch, table)
    shutil.rmtree(pieces, ignore_errors=True)
    route = "cosine" if embeddings or texts else f"ALS with {counted(scorer.factors, 'factor')}"
    say(f"Wrote {counted(len(table), 'score')}, by {route}, to {out}")


def _read(
    reading: Reading,
    edges: Path,
    costs: Path,
    alpha: float,
    shape: Shape,
    start: Path | None,
    relevance: Path | None = None,
    quality: float = 0.0,
    discount: Discount = "position",
) -> Instance:
    require_alpha(alpha)
    _require_one_pipe([edges, costs, start, relevance])
    tables = Tables(
        inputs.COSTS.read(costs, reading),
        inputs.EDGES.read(edges, reading),
        inputs.START.read(start, reading) if start else None,
        inputs.RELEVANCE.chunks(relevance, reading) if relevance else None,
    )
    instance = Instance.from_tables(tables, reading, alpha, shape, quality, discount)
    say(describe_reading(instance.nodes, instance.edges))
    return instance


def _require_one_pipe(paths: Sequence[Path | None]) -> None:
    if paths.count(Path("-")) > 1:
        raise InputError("only one table can come from the standard input")
