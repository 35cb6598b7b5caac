"""What `gamine rewire` and `gamine exposure` do."""

import io
import sys
from pathlib import Path

import click

from gamine.analysis.exposure import exposure_table
from gamine.analysis.solution import Solution
from gamine.analysis.summary import describe
from gamine.io import inputs, write
from gamine.io.instance import Instance
from gamine.options import Discount, Options, Shape, require_alpha, require_quality


def run_rewire(
    options: Options,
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
    write.require_writable(out, extension, [path for path in files.values() if path])
    instance = _read(edges, costs, alpha, shape, start, relevance, quality, discount)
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
    }
    tables = {
        "rewirings": solution.rewirings(),
        "edges": solution.edges(),
        "nodes": solution.nodes(),
    }
    if segregation:
        tables["segregation"] = solution.segregation()
    write.write_results(out, tables, summary, extension)
    click.echo("\n".join([*describe(summary), f"Results are in {out}"]), err=True)


def run_exposure(
    *, edges: Path, costs: Path, alpha: float, shape: Shape, start: Path | None
) -> None:
    instance = _read(edges, costs, alpha, shape, start)
    table = exposure_table(instance)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    write.write_csv(sys.stdout, table)
    click.echo(f"Total exposure {(table.exposure * instance.problem.walks).sum():.10g}", err=True)


def _read(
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
    return Instance.from_tables(
        inputs.read_input(costs, inputs.COSTS),
        inputs.read_input(edges, inputs.EDGES),
        alpha,
        shape,
        inputs.read_input(start, inputs.START) if start else None,
        inputs.read_relevance(relevance) if relevance else None,
        quality,
        discount,
    )
