"""The algorithms that a cell's path can name."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import cast

from gamine.algorithms.bounds.best import only_bound
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import refined_gamine
from gamine.algorithms.rewire import SEARCHES
from gamine.model.problem import Problem
from gamine.options import Algorithm, SearchOptions
from gamine.replication.experiments.cell import SEEDED

BEYOND_THE_PAPER = {"refined": refined_gamine, "bound": only_bound}
# The paths of cells also take any other μ for MMS, and any seed for BL1.
BUILT_IN = (
    *("gamine", "batch", "bl1", "bl2", "bl3", "bl4", "mms-1.0", "mms-unpruned-1.0"),
    *("naive", "exact", *BEYOND_THE_PAPER),
)


def method_pattern(number: str, own_methods: Iterable[str] = ()) -> str:
    """Return a regular expression for every algorithm in a path. `number` matches the μ of MMS."""
    names = map(re.escape, [*BUILT_IN, *own_methods])
    return "|".join([*names, r"bl1-seed[1-9]\d*", f"mms(?:-unpruned)?-{number}"])


def random_baseline(draw: int) -> str:
    return f"bl1-seed{draw}" if draw else "bl1"


def run_built_in(name: str, problem: Problem, options: SearchOptions) -> Outcome:
    if name in BEYOND_THE_PAPER:
        return BEYOND_THE_PAPER[name](problem, options)
    if seeded := re.fullmatch(SEEDED, name):
        name = seeded["name"]
        options = replace(options, seed=options.seed + int(seeded["seed"] or 0))
    elif mms := re.fullmatch("(mms(?:-unpruned)?)-(.+)", name):
        name, options = mms[1], replace(options, harm_threshold=float(mms[2]))
    algorithm = cast(Algorithm, name)
    return SEARCHES[algorithm].solve(problem, replace(options, algorithm=algorithm))
