"""Rewirings that someone else chose: check each step, and apply it."""

from typing import NamedTuple

import numpy as np

from gamine.algorithms.draft import Draft, Move
from gamine.errors import InputError


class Step(NamedTuple):
    source: int
    old_target: int
    new_target: int


class IllegalStep(InputError):
    """The message is only the cause; callers know where the step came from."""


def apply_step(draft: Draft, step: Step) -> None:
    move = Move(edge_of(draft, step.source, step.old_target), step.new_target)
    if not draft.permits(move):
        raise IllegalStep(_objection(draft, move))
    draft.apply(move)


def edge_of(draft: Draft, source: int, target: int) -> int:
    listed = draft.graph.edges_of(source)
    if len(slots := np.flatnonzero(draft.graph.targets[listed] == target)):
        return listed.start + int(slots[0])
    if target in draft.problem.graph.targets[listed]:
        raise IllegalStep("an earlier step has replaced that edge")
    raise IllegalStep("there is no such edge")


def _objection(draft: Draft, move: Move) -> str:
    """Why the draft does not permit this move."""
    graph, allowance, quality = draft.graph, draft.allowance, draft.quality
    source = int(graph.sources[move.edge])
    if move.target == source:
        return "it would make a self-loop"
    if move.target in graph.targets[graph.edges_of(source)]:
        return "the new target is in the list already"
    if allowance and not allowance.allows(*move):
        limits = allowance.limits
        if limits.kept[move.edge]:
            return "the edge is to be kept (--keep)"
        if limits.avoided[move.target]:
            return "the new target is to be avoided (--avoid, --avoid-sinks)"
        if allowance.closed[move.target]:
            return f"the new target has had its {limits.per_target:g} (--max-per-target)"
        return f"the list has had its {limits.per_source:g} (--max-per-source)"
    assert quality is not None
    if move.target not in quality.relevance.candidates_of(source):
        return "the new target has no relevance score for this source"
    changed = graph.copy()
    changed.targets[move.edge] = move.target
    return (
        f"the list's nDCG would fall from {quality.ndcg[source]:.6g} to "
        f"{quality.following(changed).ndcg[source]:.6g}, below {draft.problem.quality:g}"
    )
