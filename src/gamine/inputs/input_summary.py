"""Say in one line what was read, and what was made of it."""

from collections.abc import Iterator

import numpy as np

from gamine.arrays import Mask
from gamine.inputs.candidates import Candidates
from gamine.inputs.edges import EdgeList
from gamine.inputs.instance import Instance
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import direction_column
from gamine.model.harm import harmful, is_graded
from gamine.wording import counted, percent, unused_columns

EXAMPLES = 3


def describe_instance(instance: Instance) -> str:
    return describe_graph(instance.nodes, instance.edges, instance.problem_options.harm_threshold)


def describe_graph(nodes: NodeSet, edges: EdgeList, harm_threshold: float | None = None) -> str:
    return describe_input(nodes, edges, _about_costs(nodes, harm_threshold))


def describe_input(nodes: NodeSet, edges: EdgeList, about_costs: str = "") -> str:
    """Return the line that says which graph was read. `about_costs` is its clause on costs."""
    kind = "unweighted" if edges.weights is None else "weighted"
    sinks = np.count_nonzero(np.diff(edges.offsets) == 0)
    facts = [
        f"Read {counted(len(nodes.ids), 'node')} and {counted(len(edges.targets), f'{kind} edge')}"
    ]
    if about_costs:
        facts.append(about_costs)
    facts.append(f"{sinks:,} without a list")
    if about_costs:
        facts += _about_labels(nodes, edges.unlabelled)
    facts += _about_rows(edges.skipped, edges.merged)
    if len(nodes.dropped):
        sinks_dropped = counted(len(nodes.dropped), "sink")
        facts.append(f"dropped {sinks_dropped} with {counted(edges.dropped, 'edge')}")
    used = direction_column(edges.table)
    facts += unused_columns([name for label, name in edges.table.others.items() if label != used])
    return "; ".join(facts) + "."


def describe_candidates(candidates: Candidates, harm_threshold: float | None) -> str:
    nodes, lengths = candidates.nodes, np.diff(candidates.relevance.offsets)
    facts = [
        f"Read {counted(len(nodes.ids), 'node')} and {counted(int(lengths.sum()), 'score')}",
        _about_costs(nodes, harm_threshold),
        f"{np.sum(lengths == 0):,} without a list",
    ]
    facts += _about_labels(nodes, candidates.unlabelled)
    if candidates.own_scores:
        facts.append(f"ignored {counted(candidates.own_scores, 'score')} of a node for itself")
    if candidates.masked:
        facts.append(f"left out {counted(candidates.masked, 'score')} of -inf")
    facts += _about_rows(candidates.skipped, candidates.merged)
    if len(nodes.dropped):
        facts.append(f"dropped {counted(len(nodes.dropped), 'sink')}")
    return "; ".join(facts) + "."


def _about_costs(nodes: NodeSet, threshold: float | None) -> str:
    """Return the clause on costs: the number of harmful nodes, the mean cost, or both.

    Graded costs, such as a classifier's, get a count only if the user has set a harm threshold.
    """
    marked, mean = harmful(nodes.costs, threshold), f"mean cost {nodes.costs.mean():.3g}"
    count = f"{marked.sum():,} harmful ({percent(marked.mean())})"
    # A reader who knows these items will notice if the costs are the wrong way round.
    costliest = np.argsort(-nodes.costs, kind="stable")[:EXAMPLES]
    costliest = costliest[nodes.costs[costliest] > nodes.costs.min()]
    names = ", ".join(map(nodes.quoted, costliest))
    if not is_graded(nodes.costs):
        return f"{count}, such as {names}" if names else count
    mean += f", highest for {names}" if names else ""
    return mean if threshold is None else f"{mean}; {count} at a cost of {threshold:g} or more"


def _about_labels(nodes: NodeSet, unlabelled: Mask) -> Iterator[str]:
    """Yield the clauses on the nodes that have no label, and the labels that have no node."""
    if unlabelled.any():
        yield f"{unlabelled.sum():,} unlabelled, such as {nodes.quoted(unlabelled.argmax())}"
    if len(nodes.unused):
        yield f"left out {counted(len(nodes.unused), 'labelled item')} without an edge or a score"


def _about_rows(skipped: int, merged: int) -> Iterator[str]:
    if skipped:
        yield f"skipped {counted(skipped, 'row')} with a missing id"
    if merged:
        yield f"summed {counted(merged, 'repeated row')}"
