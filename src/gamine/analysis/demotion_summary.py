"""What `demote` found: as a record, in sentences, and as warnings."""

import math
from collections.abc import Iterator

import numpy as np

from gamine.analysis.cautions import about_unlabelled_targets
from gamine.analysis.demotion import DemotionSolution, qualities
from gamine.analysis.input_summary import describe_candidates
from gamine.analysis.summary import (
    about_views,
    conditions_record,
    exposure_change,
    exposure_record,
    reading_record,
)
from gamine.analysis.wording import counted
from gamine.errors import option, warn
from gamine.io.records import Record
from gamine.model.harm import harmful
from gamine.options import ReadOptions

POOR = 0.9  # Without a threshold, a list whose nDCG falls below this brings a warning.


def summarise_demotion(solution: DemotionSolution, read_options: ReadOptions) -> Record:
    """The content of summary.json. It also issues the warnings about the result."""
    options, problem, effect = solution.options, solution.problem, solution.effect
    for caution in (cautions := list(_cautions(solution))):
        warn(caution)
    threshold = solution.problem_options.harm_threshold
    goal = "penalties" if solution.price is None else options.goal
    parameters = {name: getattr(solution.problem_options, name) for name in ("alpha", "shape")}
    parameters |= {"length": options.length, "quality": problem.quality}
    if goal != "penalties":
        parameters[goal] = options.least_mean if goal == "mean_quality" else getattr(options, goal)
    return {
        "command": "demote",
        **exposure_record(problem.before.exposure, effect.exposure, solution.nodes),
        "price": solution.price,
        **qualities(effect),
        "new_links_to_harm": int(harmful(problem.costs, threshold)[solution.new_targets].sum()),
        **conditions_record(problem.start, threshold),
        "goal": goal,
        "at_highest_price": solution.at_limit,
        "optimal": solution.price is not None and problem.quality == 0,
        "nodes": len(problem.costs),
        "edges": problem.recommender.edge_count,
        "cautions": cautions,
        "parameters": parameters,
        "reading": reading_record(read_options),
        "read": describe_candidates(solution.candidates, threshold),
    }


def describe_demotion(summary: Record) -> Iterator[str]:
    parameters, price = summary["parameters"], summary["price"]
    yield from about_views(summary)
    links = f"{summary['changed_links']:,} of {counted(summary['edges'], 'link')}"
    yield f"{exposure_change(summary)}, with {links} changed."
    if count := summary["new_links_to_harm"]:
        yield f"Of the new links, {count:,} still go{'es' if count == 1 else ''} to a harmful item."
    # Both are rounded down, so that neither looks better than it is.
    mean, least = (_floored(summary[f"{kind}_quality"]) for kind in ("mean", "min"))
    yield f"The mean nDCG per view is {mean}, and the lowest of any list is {least}."
    if price is None:
        yield "The penalties are the given ones."
    else:
        yield f"The price is {price:g}{_about_price(summary)}."
    if summary["optimal"]:
        yield "In the model, no lists of these candidates cut exposure more and lose no more nDCG."
    elif parameters["quality"] > 0:
        yield (
            f"A list that would fall below {parameters['quality']:g} takes only its penalty_share "
            "of the penalties, so other lists may do better."
        )


def _about_price(summary: Record) -> str:
    goal = summary["parameters"][summary["goal"]]
    if summary["at_highest_price"]:
        return ", the highest that is tried"
    return {
        "price": "",
        "mean_quality": f", the highest found that keeps the mean at {goal:g}",
        "until": f", the lowest found that leaves at most {100 * goal:g}%",
    }[summary["goal"]]


def _floored(ndcg: float) -> str:
    return f"{math.floor(1e5 * ndcg + 1e-6) / 1e5:.5f}"


def _cautions(solution: DemotionSolution) -> Iterator[str]:
    problem, after, ids = solution.problem, solution.after, solution.candidates.nodes.ids
    if not problem.costs.any():
        yield "every cost is 0, so there is no exposure to reduce"
    if len(solution.candidates.relevance.scores) == problem.recommender.edge_count:
        yield (
            f"no source has more than {counted(solution.options.length, 'candidate')}, so "
            f"penalties can only reorder the lists; give more, or a smaller {option('length')}"
        )
    if solution.at_limit and (until := solution.options.until) is not None:
        yield (
            f"no price leaves only {100 * until:g}% of the exposure; the highest that is tried "
            f"comes nearest, and leaves {problem.left(solution.effect):.2%}"
        )
    if solution.effect.exposure > problem.before.exposure * (1 + 1e-6):
        yield "these penalties raise exposure"
    if problem.quality == 0 and len(poor := np.flatnonzero(after.ndcg < POOR)):
        yield (
            f"{len(poor):,} list(s) fall below an nDCG of {POOR:g}, and that of "
            f"{ids[int(after.ndcg.argmin())]!r} to {after.ndcg.min():.2f}; "
            f"{option('quality', POOR)} protects each list"
        )
    targets = solution.new_targets
    yield from about_unlabelled_targets(targets, solution.candidates.unlabelled, ids)
    if len(sinks := targets[after.graph.degrees[targets] == 0]):
        yield (
            f"{len(sinks):,} of {len(targets):,} new links point at a node without a list, such as "
            f"{ids[sinks[0]]!r}. Walks end there; if such nodes were merely not scored, use "
            f"{option('drop_sinks', True)}"
        )
