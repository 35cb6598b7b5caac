"""Say in one line what was read, and what was made of it."""

from collections.abc import Iterator

import numpy as np

from gamine.errors import examples
from gamine.inputs.candidates import Candidates
from gamine.inputs.edges import EdgeList
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import direction_column

MOST_UNUSED_LISTED = 8


def describe_input(nodes: NodeSet, edges: EdgeList, *, with_costs: bool = True) -> str:
    kind = "unweighted" if edges.weights is None else "weighted"
    sinks = np.count_nonzero(np.diff(edges.offsets) == 0)
    facts = [
        f"Read {counted(len(nodes.ids), 'node')} and {counted(len(edges.targets), f'{kind} edge')}"
    ]
    if with_costs:
        facts.append(_about_costs(nodes))
    facts.append(f"{sinks:,} without a list")
    if edges.unlabelled and with_costs:
        facts.append(f"{edges.unlabelled:,} unlabelled")
    facts += _about_rows(edges.skipped, edges.merged)
    if len(nodes.dropped):
        sinks_dropped = counted(len(nodes.dropped), "sink")
        facts.append(f"dropped {sinks_dropped} with {counted(edges.dropped, 'edge')}")
    used = direction_column(edges.table)
    facts += unused_columns([name for label, name in edges.table.others.items() if label != used])
    return "; ".join(facts) + "."


def describe_candidates(candidates: Candidates) -> str:
    nodes, lengths = candidates.nodes, np.diff(candidates.relevance.offsets)
    facts = [
        f"Read {counted(len(nodes.ids), 'node')} and {counted(int(lengths.sum()), 'score')}",
        _about_costs(nodes),
        f"{np.sum(lengths == 0):,} without a list",
    ]
    if candidates.unlabelled.any():
        facts.append(f"{candidates.unlabelled.sum():,} unlabelled")
    if candidates.own_scores:
        facts.append(f"ignored {counted(candidates.own_scores, 'score')} of a node for itself")
    facts += _about_rows(candidates.skipped, candidates.merged)
    if len(nodes.dropped):
        facts.append(f"dropped {counted(len(nodes.dropped), 'sink')}")
    return "; ".join(facts) + "."


def unused_columns(headings: list[object]) -> Iterator[str]:
    if headings:
        yield f"not used: {examples(list(map(str, headings)), MOST_UNUSED_LISTED)}"


def _about_costs(nodes: NodeSet) -> str:
    harmful = int(np.count_nonzero(nodes.costs))
    return f"{harmful:,} harmful ({_share(harmful, len(nodes.ids))})"


def _about_rows(skipped: int, merged: int) -> Iterator[str]:
    if skipped:
        yield f"skipped {counted(skipped, 'row')} with a missing id"
    if merged:
        yield f"summed {counted(merged, 'repeated row')}"


def counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


def _share(part: int, whole: int) -> str:
    return "under 0.1%" if 0 < part < whole / 1000 else f"{part / whole:.1%}"
