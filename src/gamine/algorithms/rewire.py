"""Run any built-in algorithm by its name."""

from typing import cast

from gamine.algorithms import baselines, exhaustive, mms
from gamine.algorithms.batch import Batch
from gamine.algorithms.greedy import Gamine
from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import refine
from gamine.algorithms.search import Progress, Search, silent
from gamine.model.problem import Problem
from gamine.options import Algorithm, SearchOptions

SEARCHES: dict[Algorithm, type[Search]] = {
    "gamine": Gamine,
    "batch": Batch,
    "naive": exhaustive.Naive,
    "exact": exhaustive.Exact,
    "busiest-link": baselines.BusiestLink,
    "bl1": baselines.RandomRewiring,
    "bl2": baselines.MostExposedTarget,
    "bl3": baselines.MostVisitedSource,
    "bl4": baselines.OneShot,
    "mms": mms.PrunedMms,
    "mms-unpruned": mms.UnprunedMms,
}


def rewire(problem: Problem, options: SearchOptions, progress: Progress = silent) -> Outcome:
    """Run the algorithm that `options` names, refine its plan if asked, and return the outcome.

    `progress` is called with the number of new rewirings, and with 1 after each attempt of the
    refinement.
    """
    outcome = SEARCHES[cast(Algorithm, options.algorithm)](problem, options).run(progress)
    return refine(problem, options, outcome, progress) if options.refine else outcome
