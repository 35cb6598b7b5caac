"""`evaluate`: check and score a plan that someone else made."""

from gamine.algorithms.search import outcome_of, totals_at_every
from gamine.analysis.solution import Solution
from gamine.commands import plans
from gamine.commands.run import Run
from gamine.errors import InputError
from gamine.inputs.plans import check_plan
from gamine.options.checks import require_count
from gamine.options.commands import AnalysisOptions
from gamine.options.problem import ProblemOptions
from gamine.options.search import SearchOptions
from gamine.progress import stage


def evaluate(
    run: Run, problem_options: ProblemOptions, analysis_options: AnalysisOptions, seed: int
) -> None:
    """Check each step of the given plan, score it, and save the same results as `rewire`."""
    require_count("seed", seed)
    plans.reserve(run, problem_options, analysis_options)
    instance, plan, read = plans.load(run, problem_options, analysis_options)
    if plan is None:
        raise InputError("rewirings must be a frame, a path or a list, not None")

    rewired = check_plan(plan, instance)
    with stage("Scoring", len(plan), "step") as bar:
        totals = totals_at_every(rewired, analysis_options.every, bar.update)
    outcome = outcome_of(rewired, totals, "end_of_plan")

    # The bound and the further analyses compare this plan with others of the same length.
    rivals = SearchOptions(budget=len(plan), seed=seed)
    plans.summarise(run, Solution(instance, rivals, analysis_options, outcome, plan), read)
