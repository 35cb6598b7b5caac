"""`demote`: find a penalty for each item, or score the user's own."""

import numpy as np
import pandas as pd

from gamine.algorithms.demotion import prices
from gamine.algorithms.demotion.look_ahead import LookAhead
from gamine.algorithms.demotion.problem import (
    DemotionProblem,
    Effect,
    PenaltyLine,
    Trial,
    completed,
)
from gamine.analysis.cautions import about_penalties
from gamine.analysis.demotion_summary import describe_demotion, describe_rivals
from gamine.analysis.harms import add_harm_changes
from gamine.analysis.node_tables import State, node_table
from gamine.analysis.summary import conditions_record, exposure_record
from gamine.arrays import Mask
from gamine.commands.run import Run
from gamine.errors import InputError, option, warn
from gamine.inputs import kinds, objects
from gamine.inputs.candidates import Candidates, check_candidates
from gamine.inputs.input_summary import describe_candidates
from gamine.inputs.loader import Inputs
from gamine.io.records import Record
from gamine.io.write import require_fits
from gamine.model.harm import harmful, loses_most_views
from gamine.model.recommender import Recommender
from gamine.options.commands import LONGEST_LIST, MEAN_QUALITY, DemotionOptions
from gamine.options.problem import ProblemOptions
from gamine.progress import stage


def demote(run: Run, problem_options: ProblemOptions, options: DemotionOptions) -> None:
    """Find or score the penalties, save the lists that they give, and then add the frontier."""
    goal = _goal(options, has_penalties=run.inputs.penalties is not None)
    further = [*(["harms"] if run.inputs.also else []), *(["frontier"] if options.frontier else [])]
    run.reserve(["penalties", "edges", "nodes", *further])
    with run.reading():
        candidates, threshold = _load(run.inputs), problem_options.harm_threshold
        run.check_ids(candidates.nodes.ids)
    read = run.say_read(describe_candidates(candidates, threshold))
    alpha, shape, quality = problem_options.alpha, problem_options.shape, problem_options.quality
    if (longest := candidates.relevance.list_lengths(options.length).max()) > LONGEST_LIST:
        cause = f"a list would have {longest:,} items, above the limit of {LONGEST_LIST:,}"
        raise InputError(f"{cause}; give a smaller {option('length')}")
    recommender = Recommender(candidates.relevance, options.length, alpha, shape)
    require_fits(run.extension, max(recommender.edge_count, recommender.node_count))

    problem = DemotionProblem(recommender, candidates.nodes.costs, candidates.start, quality)
    look_ahead = LookAhead(problem)
    if candidates.penalties is None:
        price, after, at_limit = _find_price(look_ahead, options)
    else:
        price, at_limit = None, False
        after = problem.trial(completed(candidates.penalties, problem.costs))

    for caution in about_penalties(candidates, problem, after, options, at_limit=at_limit):
        warn(caution)
    tables = _tables(candidates, problem, after)
    is_harmful = harmful(problem.costs, threshold)
    new_targets = after.served.graph.targets[after.served.new_links]
    summary = {
        "command": "demote",
        **exposure_record(problem.before.effect.exposure, after.effect.exposure, tables["nodes"]),
        "price": price,
        **_qualities(after.effect),
        "new_links_to_harm": int(is_harmful[new_targets].sum()),
        **_worth(problem, after, is_harmful),
        **conditions_record(problem.start, threshold),
        "goal": next(iter(goal), "penalties"),
        "at_highest_price": at_limit,
        "optimal": price is not None and quality == 0,
        "nodes": recommender.node_count,
        "edges": recommender.edge_count,
        "parameters": {"alpha": alpha, "shape": shape, "length": options.length, "quality": quality}
        | goal,
        "read": read,
    }
    if run.inputs.also:
        add_harm_changes(tables, summary, candidates.nodes, run.inputs.read_options.unlabelled)
    run.save(tables, summary)
    run.say(*describe_demotion(summary))
    if options.frontier:
        run.add_extras({"the frontier": lambda: _add_frontier(run, look_ahead, price, is_harmful)})


def _goal(options: DemotionOptions, *, has_penalties: bool) -> dict[str, float]:
    """Return the one option that decides the price, by name. Given penalties need no price."""
    if len(goal_names := [*options.goals, *(["penalties"] if has_penalties else [])]) > 1:
        raise InputError(f"{' and '.join(map(option, goal_names))} exclude each other; give one")
    return options.goals if goal_names else {"mean_quality": MEAN_QUALITY}


def _load(inputs: Inputs) -> Candidates:
    costs = inputs.cost_table()
    return check_candidates(
        inputs.score_chunks(),
        objects.with_all_nodes(costs, inputs.relevance, inputs.read_options),
        inputs.optional(inputs.start, kinds.START),
        inputs.optional(inputs.penalties, kinds.PENALTIES),
        inputs.read_options,
    )


def _find_price(look_ahead: LookAhead, options: DemotionOptions) -> prices.Found:
    """Return the price that was given or that meets the goal, with its penalties and lists."""
    with stage("Pricing", unit="price") as bar:
        if options.price is not None:
            return prices.Found(float(options.price), look_ahead.trial(float(options.price)))
        if options.until is not None:
            return prices.lowest_price_leaving(look_ahead, options.until, bar.update)
        least = MEAN_QUALITY if options.mean_quality is None else options.mean_quality
        return prices.highest_price_keeping(look_ahead, least, bar.update)


def _tables(
    candidates: Candidates, problem: DemotionProblem, after: Trial
) -> dict[str, pd.DataFrame]:
    """Return the tables of the result, by name."""
    nodes, shares = candidates.nodes, after.served.penalty_shares
    penalties = pd.DataFrame(
        {"node": nodes.ids.infer_objects(), "penalty": after.penalties, "cost": nodes.costs}
    )
    if problem.quality > 0:
        penalties["penalty_share"] = shares
    states = (State(t.served.graph, t.served.ndcg, t.visits) for t in (problem.before, after))
    by_node = node_table(nodes, problem.start, *states)
    return {
        "penalties": penalties.join(nodes.captions),
        "edges": nodes.edge_frame(after.served.graph),
        "nodes": by_node.assign(penalty=after.penalties, penalty_share=shares),
    }


def _worth(problem: DemotionProblem, after: Trial, is_harmful: Mask) -> Record:
    """Return the summary's entries on the scale of nDCG, who pays, and new items."""
    return {
        "random_quality": float(
            np.average(problem.recommender.random_ndcg(), weights=after.visits)
        ),
        "harmless_losing_half": _harmless_losing_half(problem, after, is_harmful),
        "new_item_penalty": PenaltyLine.through(after.penalties, problem.costs)._asdict(),
        # `_add_frontier` fills these in.
        "cost_alone_left": None,
        "cost_alone_losing_half": None,
    }


def _harmless_losing_half(problem: DemotionProblem, after: Trial, is_harmful: Mask) -> int:
    """Count the harmless items that lose most of their views under the penalties."""
    return int(np.sum(loses_most_views(problem.before.visits, after.visits) & ~is_harmful))


def _add_frontier(run: Run, look_ahead: LookAhead, chosen: float | None, is_harmful: Mask) -> None:
    """Try about ten prices, beside the two simple rivals: demotion by cost alone, and blocking."""
    problem = look_ahead.problem
    tried = prices.frontier_prices(problem, chosen)
    with stage("Tracing the frontier", 2 * len(tried), "price") as bar:
        points = prices.frontier(look_ahead, tried, bar.update)
    points.append(prices.Point("block", np.nan, problem.blocking(is_harmful)))
    frontier = pd.DataFrame(
        {"method": method, "price": price, "left": problem.left(effect)} | _qualities(effect)
        for method, price, effect in points
    )
    rival: Record = {}
    if problem.before.effect.exposure:
        # Without a penalty, all of the exposure is left and no relevance is lost.
        by_cost, lost = frontier[frontier.method == "cost"], 1 - run.summary["mean_quality"]
        losses = [0, *(1 - by_cost.mean_quality)]
        # The rival's curve is read at this run's loss twice: for its price, and for what it leaves.
        at_equal_loss = problem.trial(
            prices.at_loss(lost, losses, [0, *by_cost.price]) * problem.costs
        )
        rival = {
            "cost_alone_left": prices.at_loss(lost, losses, [1, *by_cost.left]),
            "cost_alone_losing_half": _harmless_losing_half(problem, at_equal_loss, is_harmful),
        }
    run.save({"frontier": frontier}, rival)
    run.say(*describe_rivals(run.summary, frontier))


def _qualities(effect: Effect) -> Record:
    """Return the measures of the lists that both the summary and the frontier hold."""
    return {
        "mean_quality": 1 - effect.lost,
        "min_quality": effect.min_quality,
        "changed_links": effect.changed_links,
    }
