"""Run or time the algorithm that a cell names: a built-in one, or one of a preset's methods."""

import re
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, cast

from gamine.algorithms.bounds.best import only_bound
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.model.problem import Problem
from gamine.options import Algorithm, SearchOptions
from gamine.own_method import run_method, time_method
from gamine.replication.experiments.cell import BOUND
from gamine.replication.experiments.own_method import imported

RANDOM_BASELINE = "bl1"
SEED_ENDING = r"-seed[1-9]\d*"  # its number is added to the preset's seed
# The paths of cells also take any other μ for MMS, and any seed for BL1.
BUILT_IN = (
    *("gamine", "batch", "busiest-link", "bl1", "bl2", "bl3", "bl4", "mms-1.0"),
    *("mms-unpruned-1.0", "refined", "naive", "exact", BOUND),
)


class Method(NamedTuple):
    """An entry of a preset's `methods`: a function in a file, or a built-in algorithm."""

    name: str
    file: str | None = None
    function: str | None = None
    algorithm: str | None = None
    params: Mapping[str, Any] = {}  # the function's keyword arguments, or the algorithm's options


def method_pattern(number: str, methods: Iterable[str] = (), random: Iterable[str] = ()) -> str:
    """Return a regular expression that matches every algorithm that a cell's path may name.

    `number` is the pattern for the μ of MMS. `methods` names the preset's methods, and `random`
    those among them whose name may end in a seed.
    """
    names = map(re.escape, [*BUILT_IN, *methods])
    seeded = (re.escape(name) + SEED_ENDING for name in (RANDOM_BASELINE, *random))
    return "|".join([*names, *seeded, f"mms(?:-unpruned)?-{number}"])


def with_seed(method: str, draw: int) -> str:
    """Name a random method's run in which `draw` is added to the preset's seed."""
    return f"{method}-seed{draw}" if draw else method


def without_seed(algorithm: str) -> str:
    """Remove the ending that `with_seed` adds: "bl1-seed2" becomes "bl1"."""
    return re.sub(f"{SEED_ENDING}$", "", algorithm)


def options_of(algorithm: str) -> list[str]:
    """List the search options that have an effect on a built-in algorithm, besides the budget."""
    has_effect = {
        "recheck": algorithm in ("gamine", "batch", "refined"),
        "refine": algorithm == "gamine",
        "harm_threshold": algorithm.startswith("mms"),
        "seed": algorithm == RANDOM_BASELINE,
        "until": algorithm != BOUND,
    }
    return [option for option, used in has_effect.items() if used]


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
        return run_method(options.algorithm, problem, options)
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
        return time_method(options.algorithm, problem, options)
    began = time.perf_counter()
    if options.refine:
        rewire(problem, options)  # A refinement scores plans in order to choose among them.
    else:
        SEARCHES[options.algorithm](problem, options).plan()
    return time.perf_counter() - began


def _resolved(
    algorithm: str, problem: Problem, options: SearchOptions, method: Method | None
) -> tuple[Problem, SearchOptions]:
    """Return the problem and options, set to the search, seed and μ that `algorithm` names."""
    name = method.name if method else without_seed(algorithm)
    draw = int(algorithm[len(f"{name}-seed") :] or 0)
    options = replace(options, seed=options.seed + draw)
    if method and method.file and method.function:
        function = getattr(imported(Path(method.file).resolve()), method.function)
        return problem, replace(options, algorithm=partial(function, **method.params))
    name = method.algorithm if method and method.algorithm else name
    if name in ("refined", BOUND):
        return problem, replace(options, refine=name == "refined")
    if mms := re.fullmatch(r"(mms(?:-unpruned)?)(?:-(\d.*))?", name):
        mu = (method.params.get("harm_threshold") if method else None) or mms[2]
        name, problem = mms[1], replace(problem, harm_threshold=float(mu) if mu else None)
    return problem, replace(options, algorithm=cast(Algorithm, name))
