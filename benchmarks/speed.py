"""Time Gamine beside the literal baseline: python -m benchmarks.speed [--only NAME].

Every measurement runs in a process of its own, so that its peak memory is its own.
"""

import os
import resource
import statistics
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import click

from benchmarks.literal import Literal
from gamine.algorithms.rewire import rewire
from gamine.algorithms.warmup import compile_kernels
from gamine.datasets.store import Dataset
from gamine.io.atomic import write_text
from gamine.model.problem import Problem
from gamine.options import Options

SIMULATED = ("video-100k", "video-10k", "news-capitol", "news-all")
ALPHA, BUDGET, REPEATS = 0.05, 100, 3
OUTPUT = Path("results/bench")


def isolated(function: Callable[..., dict[str, Any]], *arguments: Any) -> dict[str, Any]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes() -> float:
    """On Linux. Unlike `ru_maxrss`, VmHWM does not start from the parent's size."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # bytes on macOS


def time_gamine(folder: Path, d: int, quality: float) -> dict[str, Any]:
    compile_kernels()
    dataset, seconds = replace(Dataset.load(folder), lists=None), []
    for _ in range(REPEATS):
        began = time.perf_counter()
        graph = dataset.graph(d, ALPHA, "uniform")
        problem = Problem(graph, dataset.costs["B1"], dataset.relevance, quality)
        outcome = rewire(problem, Options(budget=BUDGET))
        seconds.append(time.perf_counter() - began)
    return {
        "nodes": graph.node_count,
        "seconds": min(seconds),
        "megabytes": peak_megabytes(),
        "exposures": outcome.exposures.tolist(),
    }


def time_literal(folder: Path, d: int, quality: float, recheck: int, rounds: int) -> dict[str, Any]:
    """Precomputation counts once, and the fastest round once for each rewiring of the budget."""
    dataset = Dataset.load(folder)
    candidates = dataset.relevance.candidates.reshape(dataset.node_count, -1).copy()
    scores = dataset.relevance.scores.reshape(candidates.shape).copy()
    costs = dataset.costs["B1"].copy()
    del dataset
    began = time.perf_counter()
    literal = Literal(candidates, scores, costs, d, ALPHA, quality, recheck)
    seconds = time.perf_counter() - began
    seconds += BUDGET * min(timeit.repeat(literal.step, number=1, repeat=rounds))
    return {"seconds": seconds, "megabytes": peak_megabytes(), "exposure": literal.total_exposure()}


def real_instances(root: Path) -> dict[str, Path]:
    from gamine.datasets.prepared import build_prepared
    from gamine.datasets.specs import Prepared

    found = {}
    for edges in sorted(root.glob("graphs/*/edges.csv")):
        files = {"relevance": edges.with_name("relevance.parquet"), "edges": edges}
        spec = Prepared.model_validate(
            {"kind": "prepared", "costs": {"B1": edges.with_name("costs.csv")}} | files
        )
        found[edges.parent.name] = folder = Path("data/bench", edges.parent.name)
        build_prepared(spec, folder)
    if not found:
        click.echo("No real instances; GAMINE_REAL_DATA names their folder.", err=True)
    return found


@click.command()
@click.option("--only", multiple=True, help="Only the graphs whose name starts like this.")
@click.option("--rounds", default=3, type=click.IntRange(1, BUDGET), help="Of the baseline.")
def main(only: tuple[str, ...], rounds: int) -> None:
    folders = real_instances(Path(os.environ.get("GAMINE_REAL_DATA", "../shared/data")))
    folders |= {
        f"{name} (simulated)": Path("data/paper-scale/datasets", name) for name in SIMULATED
    }
    lines = [
        f"| Graph | n | d | q | Gamine, s | Literal, s (scaled) | Ratio "
        f"| Literal without recheck, s | Peak MB, Gamine / literal "
        f"| f after {rounds}, Gamine / literal |",
        "|---" + "|--:" * 9 + "|",
    ]
    click.echo("\n".join(lines))
    ratios = []
    for name, d, quality in product(folders, (5, 20), (0.0, 0.95)):
        if only and not name.startswith(only):
            continue
        ours = isolated(time_gamine, folders[name], d, quality)
        literal, plain = (
            isolated(time_literal, folders[name], d, quality, recheck, rounds)
            for recheck in (100, 0)
        )
        ratios.append(literal["seconds"] / ours["seconds"])
        lines.append(
            f"| {name} | {ours['nodes']:,} | {d} | {quality:g} | {ours['seconds']:.2f} "
            f"| {literal['seconds']:,.0f} | {ratios[-1]:,.0f} | {plain['seconds']:.1f} "
            f"| {ours['megabytes']:.0f} / {literal['megabytes']:.0f} "
            f"| {ours['exposures'][rounds - 1]:,.2f} / {literal['exposure']:,.2f} |"
        )
        click.echo(lines[-1])
    if not ratios:
        raise click.UsageError(f"no such graph; there are {', '.join(folders)}")
    lines += [
        "",
        f"Least ratio {min(ratios):.0f}, geometric mean {statistics.geometric_mean(ratios):.0f}.",
    ]
    click.echo(lines[-1])
    write_text(OUTPUT / "speed.md", "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
