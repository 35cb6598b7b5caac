"""Warnings about what may surprise a user in the input, a plan, or penalties.

Each function yields the texts of the warnings that apply. Its caller shows or stores them.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from gamine.algorithms.demotion.problem import DemotionProblem, Trial
from gamine.algorithms.outcome import Outcome
from gamine.arrays import Floats, Mask, Nodes
from gamine.errors import option
from gamine.inputs.candidates import Candidates
from gamine.inputs.instance import Instance
from gamine.inputs.nodes import NodeSet
from gamine.kernels.ndcg import ROUNDING
from gamine.model.harm import harmful
from gamine.options.commands import DemotionOptions
from gamine.options.search import SearchOptions
from gamine.wording import counted, percent

# Warn of a target that gets over this share of a plan's rewirings, and at least this many of them.
LEANING_SHARE, LEANING_COUNT = 1 / 3, 3
# Warn of a link whose share of its list's clicks exceeds its share of the discounts by this much.
UNDERCOUNTED = 1 / 3
# Without a threshold, warn of a demoted list whose nDCG falls below this.
POOR = 0.9


def about_input(instance: Instance, trade_off: Sequence[float]) -> Iterator[str]:
    """Yield the warnings about a graph and its options that apply to any plan."""
    problem = instance.problem
    if problem.graph.edge_count == 0:
        yield f"{instance.edges.table.origin} has no edges"
    if not problem.costs.any():
        yield "every cost is 0, so there is no exposure to reduce"
    for each in filter(None, (instance, instance.later)):
        yield from _about_unscored_lists(each)
    if problem.initial_quality and (quality := problem.quality or max(trade_off, default=0)):
        if problem.relative_to == "ideal":
            yield from _about_poor_lists(instance, problem.initial_quality.ndcg, quality)
        if problem.discount != "weight":
            yield from _about_heavy_links(instance)


def about_search(instance: Instance, search_options: SearchOptions) -> Iterator[str]:
    """Yield the warnings that apply when a plan is searched for, but not when one is given."""
    problem = instance.problem
    if search_options.name.startswith("mms") and 0 < problem.costs.max() < problem.mu:
        yield f"no cost reaches the harm threshold {problem.mu:g} of mms"


def about_few_counts(seen_once: float) -> str:
    return (
        f"{seen_once:.0%} of the counts are on links that were seen once, so the figures below "
        "hold only for these very counts, and may promise far too much"
    )


def _about_unscored_lists(instance: Instance) -> Iterator[str]:
    if len(unscored := np.flatnonzero(instance.unscored)):
        lists = np.count_nonzero(instance.problem.graph.degrees)
        yield (
            f"{instance.edges.table.origin}: {len(unscored):,} of {lists:,} list(s) have a link "
            f"without a score, such as that of {instance.nodes.quoted(unscored[0])}. Their quality "
            "is unknown, so under a threshold they stay as they are. To free one, score its links, "
            "with 0 if irrelevant"
        )


def _about_poor_lists(instance: Instance, ndcg: Floats, quality: float) -> Iterator[str]:
    """Warn of lists whose nDCG is below the threshold before any rewiring."""
    if len(below := np.flatnonzero((ndcg < quality - ROUNDING) & ~instance.unscored)):
        lists = np.count_nonzero(instance.problem.graph.degrees)
        yield (
            f"{len(below):,} of {lists:,} list(s) start below quality {quality:g}, such as that of "
            f"{instance.nodes.quoted(below[0])}. They change only where their nDCG does not fall, "
            f"so the threshold has no say in them. With {option('relative_to', 'current')}, "
            "each list keeps that share of its own nDCG"
        )


def _about_heavy_links(instance: Instance) -> Iterator[str]:
    """Point out links that get a far larger share of their list's clicks than of its nDCG."""
    graph, quoted = instance.problem.graph, instance.nodes.quoted
    if instance.edges.weights is None:
        return

    def shares(values: Floats) -> Floats:
        return values / np.bincount(graph.sources, values)[graph.sources]

    slots = np.arange(graph.edge_count) - graph.offsets[graph.sources]
    clicks, discounts = shares(instance.edges.weights), shares(1 / np.log2(2 + slots))
    if len(heavy := np.flatnonzero(clicks - discounts > UNDERCOUNTED)):
        worst = heavy[(clicks - discounts)[heavy].argmax()]
        yield (
            f"nDCG ignores weights, so {len(heavy):,} heavy link(s) can go to a poor item "
            f"unnoticed: {quoted(graph.sources[worst])} -> {quoted(graph.targets[worst])} has "
            f"{clicks[worst]:.0%} of its list's clicks. With {option('discount', 'weight')}, "
            "a link counts by its clicks"
        )


def about_plan(instance: Instance, outcome: Outcome) -> Iterator[str]:
    """Yield warnings about new targets: sinks, harmful or unlabelled items, or one favourite."""
    targets, quoted = outcome.new_targets, instance.nodes.quoted
    if len(sinks := targets[outcome.graph.degrees[targets] == 0]):
        yield (
            f"{len(sinks):,} of {len(targets):,} rewirings point at a node without a list, such as "
            f"{quoted(sinks[0])}. Walks end there; if such nodes were merely not crawled, use "
            f"{option('avoid_sinks', True)} or {option('drop_sinks', True)}"
        )
    yield from _about_links_to_harm(instance, outcome)
    yield from about_unlabelled_targets(targets, instance.edges.unlabelled, instance.nodes)
    counts = np.bincount(targets, minlength=1)
    leaning = counts.max() >= LEANING_COUNT and counts.max() > LEANING_SHARE * len(targets)
    if leaning and instance.problem_options.max_per_target is None:
        share, favourite = f"{counts.max():,} of {len(targets):,}", quoted(counts.argmax())
        yield f"{share} rewirings point at {favourite}; {option('max_per_target')} spreads them"


def _about_links_to_harm(instance: Instance, outcome: Outcome) -> Iterator[str]:
    """Warn of rewirings to a harmful item.

    Such a rewiring can lower exposure, if the new target leads to less harm than the old one.
    """
    costs, quoted, targets = instance.problem.costs, instance.nodes.quoted, outcome.new_targets
    if not len(
        steps := np.flatnonzero(harmful(costs, instance.problem_options.harm_threshold)[targets])
    ):
        return
    worst = steps[costs[targets[steps]].argmax()]
    their_gain, total_gain = (
        outcome.gains[steps].sum(),
        outcome.initial_exposure - outcome.final_exposure,
    )
    share = (
        f", for {percent(their_gain / total_gain)} of the gain"
        if 0 <= their_gain <= total_gain > 0
        else ""
    )
    yield (
        f"{len(steps):,} of {len(targets):,} rewirings add a link to a harmful item{share}, such "
        f"as {quoted(outcome.sources[worst])} -> {quoted(targets[worst])}, of cost "
        f"{costs[targets[worst]]:g}; {option('avoid_harmful', True)} forbids that"
    )


def about_unlabelled_targets(targets: Nodes, unlabelled: Mask, nodes: NodeSet) -> Iterator[str]:
    if len(unknown := targets[unlabelled[targets]]):
        yield (
            f"{len(unknown):,} of {len(targets):,} new links point at an unlabelled item, such as "
            f"{nodes.quoted(unknown[0])}. Their cost is only assumed, so the gain may be smaller; "
            "review them"
        )


def about_penalties(
    candidates: Candidates,
    problem: DemotionProblem,
    trial: Trial,
    options: DemotionOptions,
    *,
    at_limit: bool,
) -> Iterator[str]:
    """Yield the warnings about a result of `demote`.

    `at_limit` says that the search for a price ended at the highest one that it tries.
    """
    after, quoted = trial.served, candidates.nodes.quoted
    if not problem.costs.any():
        yield "every cost is 0, so there is no exposure to reduce"
    if len(candidates.relevance.scores) == problem.recommender.edge_count:
        yield (
            f"no source has more than {counted(options.length, 'candidate')}, so "
            f"penalties can only reorder the lists; give more, or a smaller {option('length')}"
        )
    if at_limit and (until := options.until) is not None:
        yield (
            f"no price leaves only {100 * until:g}% of the exposure; the highest that is tried "
            f"comes nearest, and leaves {problem.left(trial.effect):.2%}"
        )
    if trial.effect.exposure > problem.before.effect.exposure * (1 + 1e-6):
        yield "these penalties raise exposure"
    if problem.quality == 0 and len(poor := np.flatnonzero(after.ndcg < POOR)):
        yield (
            f"{len(poor):,} list(s) fall below an nDCG of {POOR:g}, and that of "
            f"{quoted(after.ndcg.argmin())} to {after.ndcg.min():.2f}; "
            f"{option('quality', POOR)} protects each list"
        )
    targets = after.graph.targets[after.new_links]
    yield from about_unlabelled_targets(targets, candidates.unlabelled, candidates.nodes)
    if len(sinks := targets[after.graph.degrees[targets] == 0]):
        yield (
            f"{len(sinks):,} of {len(targets):,} new links point at a node without a list, such as "
            f"{quoted(sinks[0])}. Walks end there; if such nodes were merely not scored, use "
            f"{option('drop_sinks', True)}"
        )
