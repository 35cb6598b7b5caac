"""A run's summary: as a record, and in sentences for the terminal and the report."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from gamine.algorithms.outcome import STOP_EXPLANATIONS
from gamine.analysis.cautions import about_few_counts
from gamine.analysis.harms import about_further_harms
from gamine.analysis.solution import Solution
from gamine.arrays import Floats
from gamine.inputs.plans import recorded_share_left
from gamine.io.records import Record
from gamine.model.harm import USUAL_THRESHOLD, is_graded
from gamine.wording import counted, percent, precise_percent

GIVEN = "given"  # stands for the algorithm of a plan that `evaluate` scored
MOST_OF_GAIN = 0.9
NOTICEABLE = 1e-6  # a change below this share of the initial exposure counts as rounding


def plan_summary(solution: Solution, files: dict[str, str]) -> Record:
    """The content of summary.json. Its keys are part of the output format."""
    instance, outcome = solution.instance, solution.outcome
    parameters = vars(solution.search_options) | vars(instance.problem_options)
    parameters["harm_threshold"] = instance.problem.mu
    parameters["algorithm"] = solution.search_options.name
    parameters["shape"] = instance.shape
    about_plan = {}
    if solution.given_plan is not None:
        parameters["algorithm"] = GIVEN
        about_plan["recorded_share_left"] = recorded_share_left(solution.given_plan)
    return {
        "command": "rewire" if solution.given_plan is None else "evaluate",
        **exposure_record(outcome.initial_exposure, outcome.final_exposure, solution.nodes),
        **conditions_record(instance.problem.start, instance.problem_options.harm_threshold),
        "rewirings": len(outcome.edges),
        "stop_reason": outcome.stop_reason,
        "min_quality": solution.min_quality,
        "min_quality_kept": solution.min_quality_kept,
        "unscored_lists": int(instance.unscored.sum()),
        "gain_bound": None,  # until it is computed, which comes last
        "bound_budget": solution.bound_budget,
        "nodes": outcome.graph.node_count,
        "edges": outcome.graph.edge_count,
        "ranked": "rank" in instance.edges.table,
        "parameters": parameters,
        "inputs": {"relevance": None, "start": None} | files,
        **about_plan,
    }


def exposure_record(initial: float, final: float, nodes: pd.DataFrame) -> Record:
    """Return the summary's entries on exposure. `nodes` is the table from `node_table`."""
    return {
        "initial_exposure": initial,
        "final_exposure": final,
        "initial_harm_share": initial / float(nodes.visits_before.sum()),
        "final_harm_share": final / float(nodes.visits_after.sum()),
        "graded_costs": is_graded(nodes.cost.to_numpy()),
        "floor": float((nodes.cost * nodes.get("start", 1)).sum()) / initial if initial else None,
    }


def conditions_record(start: Floats | None, harm_threshold: float | None) -> Record:
    """Return the summary's entries on whether starts were given, and on the harm threshold."""
    return {"given_starts": start is not None, "harmful_from": harm_threshold}


def few_counts_record(seen_once: float, transfer: pd.DataFrame) -> Record:
    """Return the summary's entry on counts that are too few, and on the test that they bring."""
    left = transfer.left_there[(transfer.method == "plan") & (transfer.test != "later")].dropna()
    return {"seen_once": seen_once, "held_out_left": float(left.mean()) if len(left) else None}


def exposure_change(summary: Record) -> str:
    """Return the start of a sentence, such as "Exposure goes from 8.00 to 2.00 (25.0% left)"."""
    before, after = summary["initial_exposure"], summary["final_exposure"]
    left = f" ({percent(after / before)} left)" if before > 0 else ""
    ends = " to ".join(f"{x:,.2f}" if before >= 1 else f"{x:.3g}" for x in (before, after))
    return f"Exposure goes from {ends}{left}"


def describe(summary: Record, totals: Floats) -> Iterator[str]:
    """Yield the sentences that sum up a plan.

    `totals` are the exposure at the start and after each step, or NaN where that is unknown.
    """
    if few_counts := summary.get("few_counts"):
        yield from _about_few_counts(**few_counts)
    if "initial_harm_share" in summary:  # Earlier releases did not store it.
        yield from about_views(summary)
    yield f"{exposure_change(summary)} with {counted(summary['rewirings'], 'rewiring')}."
    yield from about_further_harms(summary)
    yield from about_floor(summary)
    if summary["parameters"]["algorithm"] != GIVEN:
        yield f"Stopped because {STOP_EXPLANATIONS[summary['stop_reason']]}."
        yield from _about_avoided(summary)
    else:
        yield from _about_given_plan(summary, totals)
    if (kept := summary.get("min_quality_kept")) is not None:
        yield f"Every list keeps at least {math.floor(1000 * kept + 1e-6) / 10:g}% of its nDCG."
    if summary["min_quality"] is not None:
        lists = "fully scored list" if summary.get("unscored_lists") else "list"
        yield f"The lowest nDCG of any {lists} is {summary['min_quality']:.4f}."
    elif summary["rewirings"]:
        yield "Without relevance scores, nothing keeps a new target related to its source."


def _about_few_counts(seen_once: float, held_out_left: float | None) -> Iterator[str]:
    if held_out_left is None:
        yield "The counts are too few to trust, and too few to test a plan on half of them."
    else:
        yield (
            f"On held-out counts, a plan is predicted to leave {percent(held_out_left)} of the "
            "exposure."
        )
    yield f"{about_few_counts(seen_once)}."


def _about_avoided(summary: Record) -> Iterator[str]:
    """Say which kinds of item were no new targets."""
    kinds = {
        "avoid_harmful": f"of cost {summary.get('harmful_from') or USUAL_THRESHOLD:g} or more",
        "avoid_sinks": "without a list",
    }
    if avoided := [kind for name, kind in kinds.items() if summary["parameters"].get(name)]:
        yield f"No new link may go to an item {', or '.join(avoided)}."


def describe_bound(summary: Record) -> Iterator[str]:
    """Say which share of the best possible gain the plan is proved to reach, given a bound."""
    gain = summary["initial_exposure"] - summary["final_exposure"]
    if summary["gain_bound"] and gain > 0:
        # Round down, because the share is a guarantee.
        share = math.floor(1000 * gain / summary["gain_bound"]) / 10
        proof = f"The gain is proved to be at least {share:g}% of the best possible in this model."
        if share < 99:
            proof += " The proof is cautious; the plan may be much closer, or even the best."
        yield proof


def describe_transfer(table: pd.DataFrame | None) -> Iterator[str]:
    """Say how the plan does on the later graph, and on all held-out halves together."""
    for kind, rows in by_kind_of_test(table):
        plan, block, replan = (rows[rows.method == name] for name in ("plan", "block", "replan"))
        if rows.left_there.isna().all():
            yield f"{kind}: there is no exposure to reduce."
            continue
        yield (
            f"{kind}: {_span(plan.applied, ',.0f')} of {_span(plan.changes, ',.0f')} rewirings "
            f"apply, and are predicted to leave {_span(plan.left_there)} of the exposure. A new "
            f"plan would leave {_span(replan.left_there)}. Blocking the worst items would leave "
            f"{_span(block.left_there)}, by changing {_span(block.applied, ',.0f')} link(s) "
            f"against the plan's {_span(plan.applied, ',.0f')}, with no check of quality."
        )


def by_kind_of_test(table: pd.DataFrame | None) -> list[tuple[str, pd.DataFrame]]:
    """Split the transfer table into the later graph's rows and the halvings', each with a title."""
    if table is None:
        return []
    later = table.test == "later"
    kinds = {"On the later graph": later, "On the held-out half of the samples": ~later}
    return [(kind, table[rows]) for kind, rows in kinds.items() if rows.any()]


def _span(values: pd.Series, form: str = ".1%") -> str:
    """Format the range of the values as "low to high", or as one number if both read the same."""
    return " to ".join(dict.fromkeys(format(end, form) for end in (values.min(), values.max())))


def steps_for_most(totals: Floats) -> int | None:
    """How many steps it takes to reach most of the plan's gain.

    It is None if the plan gains nothing, or if the totals that would show it are unknown.
    """
    gains = totals[0] - totals
    steps = int(np.argmax(gains >= MOST_OF_GAIN * gains[-1]))
    return steps if gains[-1] > NOTICEABLE * totals[0] and not np.isnan(gains[steps - 1]) else None


def about_views(summary: Record) -> Iterator[str]:
    """Yield the headline, which is the harm per view, and the user model under which it holds."""
    before, after = (
        harm_per_view(summary[f"{end}_harm_share"], summary) for end in ("initial", "final")
    )
    yield f"Predicted {name_of_harm_share(summary)}: {before} before, {after} after."
    parameters = summary["parameters"]
    starts = summary.get("given_starts", summary.get("inputs", {}).get("start"))
    yield about_users(parameters["alpha"], parameters["shape"], given_starts=bool(starts))


def name_of_harm_share(summary: Record) -> str:
    return "mean cost per view" if summary["graded_costs"] else "share of harmful views"


def harm_per_view(share: float, summary: Record) -> str:
    """Format a mean cost per view: as a percentage if all costs are 0 or 1."""
    return f"{share:#.3g}" if summary["graded_costs"] else precise_percent(share)


def about_floor(summary: Record) -> Iterator[str]:
    if summary.get("floor") is not None:
        whole = "initial exposure" if "initial_exposure" in summary else "harm"
        yield (
            f"The floor is {percent(summary['floor'])} of the {whole}: that much is met on the "
            "first view of a walk, which no list can change."
        )


def about_users(alpha: float, shape: str, *, given_starts: bool) -> str:
    """Return the sentence that says how the model's users start, click and leave."""
    clicks = {
        "uniform": "at random",
        "skewed": "mostly on early slots",
        "weights": "by the weights",
    }
    return (
        f"The model's users start {'as given' if given_starts else 'anywhere'}, click "
        f"{clicks[shape]}, and leave with the chance {alpha:g} after each view."
    )


def _about_given_plan(summary: Record, totals: Floats) -> Iterator[str]:
    """Say whether a user's own plan raises exposure, or misses what its table expected."""
    known = totals[~np.isnan(totals)]
    rising = np.count_nonzero(np.diff(known) > NOTICEABLE * totals[0])
    which = "of them" if len(known) == len(totals) else "stretch(es) of them"
    legal = "Every step is legal" + ("" if summary["parameters"]["quality"] else " (at quality 0)")
    yield legal + (f", but {rising:,} {which} raise exposure." if rising else ".")
    if totals[-1] > totals[0] * (1 + NOTICEABLE):
        yield "As a whole, this plan raises exposure."
    recorded = summary.get("recorded_share_left")
    if recorded is not None and abs(recorded * totals[0] - totals[-1]) > 0.0005 * totals[0]:
        yield f"The plan's own table expected {recorded:.1%} to be left."
