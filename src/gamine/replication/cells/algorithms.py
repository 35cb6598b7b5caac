"""Run or time the algorithm that a cell names: a built-in one, or one of a preset's methods."""

import re
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from gamine.algorithms.bounds.best import only_bound
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions
from gamine.own_method import run_method, time_method
from gamine.replication.cells.cell import BOUND, BY_RANK
from gamine.replication.cells.methods import Method, draw_of, without_seed
from gamine.replication.cells.own_method import imported


def run_algorithm(
    algorithm: str, problem: Problem, options: SearchOptions, method: Method | None = None
) -> Outcome:
    """Run the algorithm that a cell's path names.

    `method` is the preset's entry for the algorithm, or None if the algorithm is built in.
    """
    if (method.algorithm if method else algorithm) == BOUND:
        return only_bound(problem, options)
    problem, options = _resolved(algorithm, problem, options, method)
    if callable(options.algorithm):
        return run_method(options.algorithm, problem, options, seeded=_is_random(method))
    return rewire(problem, options)


def seconds_to_plan(
    algorithm: str, problem: Problem, options: SearchOptions, method: Method | None = None
) -> float:
    """Time the algorithm, without the checking and scoring of its plan."""
    problem, options = _resolved(algorithm, problem, options, method)
    if problem.quality:
        # Compute this cached property before the clock starts, since every method needs it.
        _ = problem.initial_quality
    if callable(options.algorithm):
        return time_method(options.algorithm, problem, options, seeded=_is_random(method))
    began = time.perf_counter()
    if options.refine:
        rewire(problem, options)  # A refinement scores plans in order to choose among them.
    else:
        SEARCHES[options.algorithm](problem, options).plan()
    return time.perf_counter() - began


def _is_random(method: Method | None) -> bool:
    return bool(method and method.random)


def _resolved(
    algorithm: str, problem: Problem, options: SearchOptions, method: Method | None
) -> tuple[Problem, SearchOptions]:
    """Return the problem and options, set to the search, seed and μ that `algorithm` names."""
    name = method.name if method else without_seed(algorithm)
    options = replace(options, seed=options.seed + draw_of(algorithm, name))
    if method and method.file and method.function:
        function = getattr(imported(Path(method.file).resolve()), method.function)
        return problem, replace(options, algorithm=partial(function, **method.params))
    name = method.algorithm if method and method.algorithm else name
    if name in ("refined", BY_RANK, BOUND):
        return problem, replace(options, refine=name == "refined")
    if mms := re.fullmatch(r"(mms(?:-unpruned)?)(?:-(\d.*))?", name):
        mu = (method.params.get("harm_threshold") if method else None) or mms[2]
        name, problem = mms[1], replace(problem, harm_threshold=float(mu) if mu else None)
    return problem, replace(options, algorithm=name)
