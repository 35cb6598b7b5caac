"""`rewire`: find the few links to change."""

from gamine.analysis import cautions
from gamine.analysis.solution import Solution, search
from gamine.commands import plans
from gamine.commands.run import Run
from gamine.errors import warn
from gamine.inputs.graph_pairs import halvings
from gamine.options.commands import AnalysisOptions
from gamine.options.problem import ProblemOptions
from gamine.options.search import SearchOptions


def rewire(
    run: Run,
    problem_options: ProblemOptions,
    search_options: SearchOptions,
    analysis_options: AnalysisOptions,
) -> None:
    """Load the graph, search for a plan, and save it with the analyses that were asked for."""
    plans.reserve(run, problem_options, analysis_options)
    instance, _, read = plans.load(run, problem_options, analysis_options)
    if analysis_options.holdout is not None:
        next(halvings(instance, search_options.seed))  # Fail before the work if none can be built.
    for caution in cautions.about_search(instance, search_options):
        warn(caution)

    outcome = search(instance.problem, search_options, "Rewiring")

    plans.summarise(run, Solution(instance, search_options, analysis_options, outcome), read)
