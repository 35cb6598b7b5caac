"""Run any built-in algorithm by its name."""

from pkgutil import resolve_name

from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import refine
from gamine.algorithms.search import Progress, Search, silent
from gamine.model.problem import Problem
from gamine.options.algorithms import ALGORITHMS
from gamine.options.search import SearchOptions

SEARCHES: dict[str, type[Search]] = {
    name: resolve_name(f"gamine.algorithms.{entry.search}") for name, entry in ALGORITHMS.items()
}


def rewire(problem: Problem, options: SearchOptions, progress: Progress = silent) -> Outcome:
    """Run the algorithm that `options` names, refine its plan if asked, and return the outcome.

    `progress` is called with the number of new rewirings, and with 1 after each attempt of the
    refinement.
    """
    outcome = SEARCHES[options.name](problem, options).run(progress)
    return refine(problem, options, outcome, progress) if options.refine else outcome
