"""Check and apply rewirings that come from outside, such as a saved plan or a user's method."""

from typing import NamedTuple

import numpy as np

from gamine.algorithms.rewired_graph import Move, RewiredGraph
from gamine.errors import InputError, option


class Step(NamedTuple):
    """One rewiring of a plan, in node numbers."""

    source: int
    old_target: int
    new_target: int


class IllegalStep(InputError):
    """A rewiring is not permitted. The message gives the cause; callers add which step it was."""


def apply_step(rewired: RewiredGraph, step: Step) -> None:
    """Apply the rewiring, or raise `IllegalStep` with the reason why it is not permitted."""
    move = Move(edge_of(rewired, step.source, step.old_target), step.new_target)
    if not rewired.permits(move):
        raise IllegalStep(_objection(rewired, move))
    rewired.apply(move)


def edge_of(rewired: RewiredGraph, source: int, target: int) -> int:
    """Return the edge that now leads from source to target, or raise `IllegalStep`."""
    listed = rewired.graph.edges_of(source)
    if len(slots := np.flatnonzero(rewired.graph.targets[listed] == target)):
        return listed.start + int(slots[0])
    if target in rewired.problem.graph.targets[listed]:
        raise IllegalStep("an earlier step has replaced that edge")
    raise IllegalStep("there is no such edge")


def _objection(rewired: RewiredGraph, move: Move) -> str:
    """Return a message that says why this move is not permitted."""
    graph, limit_tracker, quality = rewired.graph, rewired.limit_tracker, rewired.quality
    source = int(graph.sources[move.edge])
    if move.target == source:
        return "it would make a self-loop"
    if move.target in graph.targets[graph.edges_of(source)]:
        return "the new target is in the list already"
    if limit_tracker and not limit_tracker.allows(*move):
        limits = limit_tracker.limits
        if limits.kept[move.edge]:
            return f"the edge is to be kept ({option('keep')}), or its list has an unscored link"
        if limits.avoided[move.target]:
            reasons = ", ".join(map(option, ("avoid", "avoid_sinks", "avoid_harmful")))
            return f"the new target is to be avoided ({reasons})"
        if limit_tracker.closed[move.target]:
            return f"the new target has had its {limits.per_target:g} ({option('max_per_target')})"
        return f"the list has had its {limits.per_source:g} ({option('max_per_source')})"
    assert quality is not None
    if move.target not in quality.relevance.candidates_of(source):
        return "the new target has no relevance score for this source"
    changed = graph.copy()
    changed.targets[move.edge] = move.target
    return (
        f"the list's nDCG would fall from {quality.ndcg[source]:.6g} to "
        f"{quality.following(changed).ndcg[source]:.6g}, below {quality.thresholds[source]:.6g}"
    )
