"""One measurement, in a process of its own, so that its peak memory is its own.

It also runs on the source of release 0.1.0, so at the top it imports only what that has.
"""

import json
import resource
import sys
import time
import timeit
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.literal import Literal
from gamine.algorithms.rewire import rewire
from gamine.model.problem import Problem
from gamine.options import SearchOptions
from gamine.replication.datasets.store import Dataset

ALPHA = 0.05
LIMITS = ("max-per-target 1", "max-per-source 1", "avoid 30%", "keep 30%")


class Run(NamedTuple):
    folder: Path
    d: int = 5
    quality: float = 0.95
    cost: str = "B1"
    budget: int = 100
    algorithm: str = "gamine"  # or "refined", "literal", or another of `Options`
    recheck: int = 100
    threads: int = 1
    repeats: int = 1  # the least time counts; for the literal baseline, these are rounds
    bound: bool = False
    limit: str = ""  # one of `LIMITS`


def time_search(run: Run) -> dict[str, Any]:
    refine, dataset = run.algorithm == "refined", replace(Dataset.load(run.folder), lists=None)
    algorithm: Any = "gamine" if refine else run.algorithm
    options, seconds = SearchOptions(algorithm, run.budget, refine=refine), []
    _load_kernels(options, run)
    with _threads(run.threads):
        for _ in range(run.repeats):
            began = time.perf_counter()
            graph = dataset.graph(run.d, ALPHA, "uniform")
            problem = Problem(graph, dataset.costs[run.cost], dataset.relevance, run.quality)
            outcome = rewire(_limited(problem, run.limit), options)
            seconds.append(time.perf_counter() - began)
        found = {
            "nodes": graph.node_count,
            "seconds": min(seconds),
            "left": outcome.final_exposure / outcome.initial_exposure,
            "exposures": outcome.exposures.tolist(),
            "plan": [outcome.edges.tolist(), outcome.new_targets.tolist()],
        }
        if run.bound:
            from gamine.algorithms.bounds.best import gain_bound

            began = time.perf_counter()
            bound = gain_bound(problem, run.budget, int(np.isfinite(outcome.exposures).sum()))
            found["bound_seconds"] = time.perf_counter() - began
            found["least"] = 1 - bound / outcome.initial_exposure
    return found


def time_literal(run: Run) -> dict[str, Any]:
    """Precomputation counts once, and the fastest round once for each rewiring of the budget."""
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
    if not limit:
        return problem
    from gamine.model.limits import Limits

    rng, graph = np.random.default_rng(0), problem.graph
    per_target, per_source, avoid, keep = (limit == name for name in LIMITS)
    limits = Limits(
        rng.random(graph.node_count) < 0.3 * avoid,
        rng.random(graph.edge_count) < 0.3 * keep,
        *(1 if chosen else np.inf for chosen in (per_target, per_source)),
    )
    return replace(problem, limits=limits)


def _load_kernels(options: SearchOptions, run: Run) -> None:
    """By a short run on a graph just large enough for single precision."""
    from gamine.model.graph import Graph
    from gamine.model.relevance import Relevance

    ring = ((np.arange(6000)[:, None] + np.arange(1, 9) ** 3) % 6000).astype(np.int32)
    relevance = Relevance.from_ranked(ring, np.ones(ring.shape, np.float32))
    problem = Problem(
        Graph.regular(ring[:, :3], 0.5), np.linspace(0, 1, 6000), relevance, run.quality
    )
    rewire(problem, replace(options, budget=3))
    if run.bound:
        from gamine.algorithms.warmup import compile_kernels

        compile_kernels()


def _threads(count: int) -> AbstractContextManager[None]:
    if count == 1:
        return nullcontext()
    from gamine.threads import second_core

    return second_core()


def _peak_megabytes() -> float:
    """On Linux. Unlike `ru_maxrss`, VmHWM does not start from the parent's size."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # bytes on macOS


if __name__ == "__main__":
    asked = Run(**json.loads(sys.argv[1]))
    asked = asked._replace(folder=Path(asked.folder))
    result = (time_literal if asked.algorithm == "literal" else time_search)(asked)
    print(json.dumps(result | {"megabytes": _peak_megabytes()}))
