"""What may surprise a user, about the input and about the plan."""

from collections.abc import Iterator

import numpy as np

from gamine.algorithms.outcome import Outcome
from gamine.inputs.instance import Instance
from gamine.kernels.ndcg import ROUNDING
from gamine.options import SearchOptions

# Warn of a target that gets over this share of a plan's rewirings, and at least this many of them.
LEANING_SHARE, LEANING_COUNT = 1 / 3, 3


def about_input(instance: Instance, search_options: SearchOptions) -> Iterator[str]:
    problem = instance.problem
    if problem.graph.edge_count == 0:
        yield f"{instance.edges.table.origin} has no edges"
    if not problem.costs.any():
        yield "every cost is 0, so there is no exposure to reduce"
    elif (
        search_options.algorithm.startswith("mms")
        and problem.costs.max() < search_options.harm_threshold
    ):
        yield f"no cost reaches the harm threshold {search_options.harm_threshold:g} of mms"
    if problem.quality > 0 and problem.initial_quality:
        below = np.flatnonzero(problem.initial_quality.ndcg < problem.quality - ROUNDING)
        if len(below):
            yield (
                f"{len(below):,} list(s) start below quality {problem.quality:g}, such as that of "
                f"{instance.nodes.ids[below[0]]!r}; they change only where their nDCG does not fall"
            )


def about_plan(instance: Instance, outcome: Outcome) -> Iterator[str]:
    targets, ids = outcome.new_targets, instance.nodes.ids
    if len(sinks := targets[outcome.graph.degrees[targets] == 0]):
        yield (
            f"{len(sinks):,} of {len(targets):,} rewirings point at a node without a list, such as "
            f"{ids[sinks[0]]!r}. Walks end there; if such nodes were merely not crawled, use "
            "--avoid-sinks or --drop-sinks"
        )
    counts = np.bincount(targets, minlength=1)
    leaning = counts.max() >= LEANING_COUNT and counts.max() > LEANING_SHARE * len(targets)
    if leaning and instance.problem_options.max_per_target is None:
        share, favourite = f"{counts.max():,} of {len(targets):,}", ids[int(counts.argmax())]
        yield f"{share} rewirings point at {favourite!r}; --max-per-target spreads them"
