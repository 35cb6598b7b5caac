"""Say in one line what was read, and what was made of it."""

import numpy as np

from gamine.errors import examples
from gamine.inputs.edges import EdgeList
from gamine.inputs.nodes import NodeSet
from gamine.inputs.rows import direction_column

MOST_UNUSED_LISTED = 8


def describe_input(nodes: NodeSet, edges: EdgeList, *, with_costs: bool = True) -> str:
    kind = "unweighted" if edges.weights is None else "weighted"
    harmful, sinks = np.count_nonzero(nodes.costs), np.count_nonzero(np.diff(edges.offsets) == 0)
    facts = [
        f"Read {counted(len(nodes.ids), 'node')} and {counted(len(edges.targets), f'{kind} edge')}"
    ]
    if with_costs:
        facts.append(f"{harmful:,} harmful ({_share(int(harmful), len(nodes.ids))})")
    facts.append(f"{sinks:,} without a list")
    if edges.unlabelled and with_costs:
        facts.append(f"{edges.unlabelled:,} unlabelled")
    if edges.skipped:
        facts.append(f"skipped {counted(edges.skipped, 'row')} with a missing id")
    if edges.merged:
        facts.append(f"summed {counted(edges.merged, 'repeated row')}")
    if len(nodes.dropped):
        sinks_dropped = counted(len(nodes.dropped), "sink")
        facts.append(f"dropped {sinks_dropped} with {counted(edges.dropped, 'edge')}")
    used = direction_column(edges.table)
    if unused := [name for label, name in edges.table.others.items() if label != used]:
        facts.append(f"not used: {examples(list(map(str, unused)), MOST_UNUSED_LISTED)}")
    return "; ".join(facts) + "."


def counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


def _share(part: int, whole: int) -> str:
    return "under 0.1%" if 0 < part < whole / 1000 else f"{part / whole:.1%}"
