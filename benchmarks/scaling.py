"""Time and memory against size, up to a million nodes: python -m benchmarks.scaling.

The graphs are simulated directly, since ranking a million nodes by similarity would take hours.
"""

import time
from typing import Any

import click
import numpy as np

from benchmarks.speed import ALPHA, OUTPUT, isolated, peak_megabytes
from gamine.algorithms.rewire import rewire
from gamine.algorithms.warmup import compile_kernels
from gamine.arrays import Nodes
from gamine.io.atomic import write_text
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.options import Options

SIZES, DEGREE, WIDTH, QUALITY = (10_000, 100_000, 1_000_000), 10, 100, 0.95
COMMUNITY = 500


def simulated_candidates(count: int, kind: str, rng: np.random.Generator) -> Nodes:
    """`popular`: a few nodes draw most edges, as in video. `communities`: nine edges in ten stay in
    a group of 500 and every node has in-edges, as in news. Node numbers carry no locality."""
    candidates, names = np.empty((count, WIDTH), np.int32), rng.permutation(count)
    for node in range(count):
        if kind == "popular":
            drawn = (count ** rng.random(4 * WIDTH)).astype(int)  # Zipf's law
        else:
            near = node - node % COMMUNITY + rng.integers(COMMUNITY, size=2 * WIDTH)
            drawn = np.where(rng.random(2 * WIDTH) < 0.9, near, rng.integers(count, size=2 * WIDTH))
        distinct = list(dict.fromkeys(drawn[drawn != node].tolist()))
        candidates[names[node]] = names[distinct[:WIDTH]]
    return candidates


def measure(count: int, kind: str) -> dict[str, Any]:
    compile_kernels()
    rng = np.random.default_rng(0)
    candidates = simulated_candidates(count, kind, rng)
    scores = np.tile(np.linspace(1, 0.5, WIDTH, dtype=np.float32), (count, 1))
    costs = (rng.random(count) < 0.3).astype(float)
    began = time.perf_counter()
    graph = Graph.regular(candidates[:, :DEGREE], ALPHA)
    rewire(Problem(graph, costs, Relevance.from_ranked(candidates, scores), QUALITY), Options())
    return {"seconds": time.perf_counter() - began, "megabytes": peak_megabytes()}


@click.command()
def main() -> None:
    lines = ["| Graph | n | Seconds | Times the row above | Peak MB |", "|---|--:|--:|--:|--:|"]
    click.echo("\n".join(lines))
    for kind in ("popular", "communities"):
        before = None
        for count in SIZES:
            found = isolated(measure, count, kind)
            growth = f"{found['seconds'] / before:.1f}" if before else ""
            before = found["seconds"]
            lines.append(
                f"| {kind} (simulated) | {count:,} | {before:.2f} | {growth} "
                f"| {found['megabytes']:.0f} |"
            )
            click.echo(lines[-1])
    write_text(OUTPUT / "scaling.md", "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
