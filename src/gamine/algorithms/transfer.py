"""Score a plan on a graph that it was not made for, such as the same site at a later date.

"Here" is the graph that the plan was made for, and "there" is the other graph.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gamine.algorithms.outcome import Outcome
from gamine.arrays import Floats, Mask, Nodes
from gamine.kernels.updates import dot
from gamine.model.exposure import node_visits
from gamine.model.graph import Graph
from gamine.model.problem import Problem

ABSENT = -1  # stands for the number of a node that the other graph lacks


class Transfer(NamedTuple):
    """One method's result, both here and there."""

    method: str
    changes: int  # links that it changes where it was planned
    applied: int  # links that it changes there
    left_here: float  # the share of the exposure that remains; NaN if there was none
    left_there: float


def transfers(
    here: Problem, plan: Outcome, there: Problem, new_plan: Outcome, numbers: Nodes
) -> list[Transfer]:
    """Compare three methods: reusing the plan, blocking the worst items, and planning again.

    `new_plan` is the plan made there. `numbers` maps each node's number here to its number there,
    or to `ABSENT`.
    """
    rewired, applied = _replayed(plan, there.graph, numbers)
    blocked = worst_items(here, len(plan.edges))
    blocked_there = np.isin(np.arange(there.graph.node_count), numbers[blocked])
    graph_here, changes = without_links_to(here.graph, blocked)
    graph_there, removed = without_links_to(there.graph, blocked_there)
    initial_here = plan.initial_exposure or np.nan
    initial_there = new_plan.initial_exposure or np.nan
    replanned = len(new_plan.edges)
    return [
        Transfer(
            "plan",
            len(plan.edges),
            applied,
            plan.final_exposure / initial_here,
            _exposure(there, rewired) / initial_there,
        ),
        Transfer(
            "block",
            changes,
            removed,
            _exposure(here, graph_here) / initial_here,
            _exposure(there, graph_there) / initial_there,
        ),
        Transfer("replan", replanned, replanned, np.nan, new_plan.final_exposure / initial_there),
    ]


def worst_items(problem: Problem, most_links: int) -> Mask:
    """Mark the items to block: those of positive cost with the most visits × cost.

    The worst item is always marked. More follow while blocking them removes at most `most_links`
    links.
    """
    graph, harm = problem.graph, _visits(problem, problem.graph) * problem.costs
    # Rounding lets the order of the nodes decide between items that differ by solver error alone.
    rounded = np.round(harm / (harm.max() or 1), 9)
    ranks = np.argsort(np.lexsort((problem.costs == 0, -rounded)))
    # Blocking the first k items removes an edge once k passes its target's rank, until k passes
    # the last rank in its list, which would then be empty.
    followed = graph.probabilities > 0
    last = np.full(graph.node_count, -1)
    np.maximum.at(last, graph.sources[followed], ranks[graph.targets[followed]])
    begins = ranks[graph.targets]
    ends = np.maximum(last[graph.sources], begins)
    links = np.cumsum(
        np.bincount(begins, minlength=len(ranks)) - np.bincount(ends, None, len(ranks))
    )
    count = int(np.argmax(np.append(links > most_links, True)))
    return (ranks < max(count, 1)) & (problem.costs > 0)


def without_links_to(graph: Graph, blocked: Mask) -> tuple[Graph, int]:
    """Return the graph without its links to blocked items, and how many links were removed.

    A removed link gets probability 0, and the rest of its list is scaled up to make up for it. A
    list that would be emptied stays as it is.
    """
    removed = blocked[graph.targets]
    whole, rest = (
        np.bincount(graph.sources, probabilities, graph.node_count)[graph.sources]
        for probabilities in (graph.probabilities, np.where(removed, 0, graph.probabilities))
    )
    removed &= rest > 0
    scaled = graph.probabilities * np.divide(whole, rest, out=np.ones(len(rest)), where=rest > 0)
    return replace(graph, probabilities=np.where(removed, 0, scaled)), int(removed.sum())


def _replayed(plan: Outcome, graph: Graph, numbers: Nodes) -> tuple[Graph, int]:
    """Apply a plan to another graph. Return the result, and how many rewirings applied.

    A rewiring applies if its edge exists, and its new target is a node that is not yet in the list.
    """
    rewired, applied = graph.copy(), 0
    steps = numbers[np.column_stack([plan.sources, plan.old_targets, plan.new_targets])]
    for source, old, new in steps[(steps != ABSENT).all(axis=1)].tolist():
        listed = rewired.targets[rewired.edges_of(source)]
        if old in listed and new not in listed:
            listed[listed == old] = new
            applied += 1
    return rewired, applied


def _exposure(problem: Problem, graph: Graph) -> float:
    return dot(_visits(problem, graph), problem.costs)


def _visits(problem: Problem, graph: Graph) -> Floats:
    return node_visits(graph, problem.walks, polish=problem.start is not None)
