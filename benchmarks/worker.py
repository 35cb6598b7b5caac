"""Take one measurement, and print it as JSON.

`tables.measure` starts a fresh process for each, so that no other run adds to its peak memory.
"""

import json
import resource
import sys
import time
import timeit
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.literal import Literal
from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.rewire import rewire
from gamine.model.graph import Graph
from gamine.model.limits import Limits
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.options.search import SearchOptions
from gamine.replication.datasets.store import Dataset
from gamine.threads import second_core
from gamine.warmup import compile_kernels

ALPHA = 0.05
LIMITS = ("max-per-target 1", "max-per-source 1", "avoid 30%", "keep 30%")


class Run(NamedTuple):
    """The settings of one measurement. `d` is the length of a list."""

    folder: Path
    d: int = 5
    quality: float = 0.95
    cost: str = "B1"
    budget: int = 100
    algorithm: str = "gamine"  # or "refined", "literal", or any algorithm of `SearchOptions`
    recheck: int = 100
    threads: int = 1
    repeats: int = 1  # the fastest counts; the literal baseline repeats a round, not the whole run
    bound: bool = False
    limit: str = ""  # one of `LIMITS`


def time_search(run: Run) -> dict[str, Any]:
    """Time one of the library's algorithms, and the bound if the run asks for it."""
    refine, dataset = run.algorithm == "refined", replace(Dataset.load(run.folder), lists=None)
    algorithm: Any = "gamine" if refine else run.algorithm
    options, seconds = SearchOptions(algorithm, run.budget, refine=refine), []
    _load_kernels(options, run)
    with nullcontext() if run.threads == 1 else second_core():
        for _ in range(run.repeats):
            began = time.perf_counter()
            graph = dataset.graph(run.d, ALPHA, "uniform")
            problem = Problem(graph, dataset.costs[run.cost], dataset.relevance, run.quality)
            outcome = rewire(_limited(problem, run.limit), options)
            seconds.append(time.perf_counter() - began)
        result = {
            "nodes": graph.node_count,
            "seconds": min(seconds),
            "left": outcome.final_exposure / outcome.initial_exposure,
            "exposures": outcome.exposures.tolist(),
        }
        if run.bound:
            began = time.perf_counter()
            bound = gain_bound(problem, run.budget, int(np.isfinite(outcome.exposures).sum()))
            result["bound_seconds"] = time.perf_counter() - began
            result["least"] = 1 - bound / outcome.initial_exposure
    return result


def time_literal(run: Run) -> dict[str, Any]:
    """Estimate the literal baseline's time for the whole budget, from a few rounds.

    Precomputation counts once, and the fastest round once for each rewiring of the budget.
    """
    dataset = Dataset.load(run.folder)
    candidates = dataset.relevance.candidates.reshape(dataset.node_count, -1).copy()
    scores = dataset.relevance.scores.reshape(candidates.shape).copy()
    costs = dataset.costs[run.cost].copy()
    del dataset
    began = time.perf_counter()
    literal = Literal(candidates, scores, costs, run.d, ALPHA, run.quality, run.recheck)
    seconds = time.perf_counter() - began
    seconds += run.budget * min(timeit.repeat(literal.step, number=1, repeat=run.repeats))
    return {"seconds": seconds, "exposure": literal.total_exposure()}


def _limited(problem: Problem, limit: str) -> Problem:
    """Return the problem with one of `LIMITS` added, or unchanged if `limit` is empty."""
    if not limit:
        return problem
    rng, graph = np.random.default_rng(0), problem.graph
    per_target, per_source, avoid, keep = (limit == name for name in LIMITS)
    limits = Limits(
        rng.random(graph.node_count) < 0.3 * avoid,
        rng.random(graph.edge_count) < 0.3 * keep,
        *(1 if chosen else np.inf for chosen in (per_target, per_source)),
    )
    return replace(problem, limits=limits)


def _load_kernels(options: SearchOptions, run: Run) -> None:
    """Keep compilation out of the timing, by a short run beforehand.

    The graph is just large enough to use the single-precision kernels.
    """
    ring = ((np.arange(6000)[:, None] + np.arange(1, 9) ** 3) % 6000).astype(np.int32)
    relevance = Relevance.from_ranked(ring, np.ones(ring.shape, np.float32))
    problem = Problem(
        Graph.regular(ring[:, :3], 0.5), np.linspace(0, 1, 6000), relevance, run.quality
    )
    rewire(problem, replace(options, budget=3))
    if run.bound:
        compile_kernels()


def _peak_megabytes() -> float:
    """Return this process's peak memory.

    Linux's VmHWM is preferred, because `ru_maxrss` starts from the size of the parent process.
    """
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # bytes on macOS


if __name__ == "__main__":
    asked = Run(**json.loads(sys.argv[1]))
    asked = asked._replace(folder=Path(asked.folder))
    result = (time_literal if asked.algorithm == "literal" else time_search)(asked)
    print(json.dumps(result | {"megabytes": _peak_megabytes()}))
