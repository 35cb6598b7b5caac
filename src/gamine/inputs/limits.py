"""Check the tables of nodes to avoid and of edges to keep."""

import numpy as np

from gamine.arrays import Mask
from gamine.doubts import doubt
from gamine.errors import note
from gamine.inputs.cell_lists import one_target_per_row
from gamine.inputs.nodes import DROPPED, NodeSet
from gamine.inputs.unused_columns import holds_nodes
from gamine.io.table import Table
from gamine.model.graph import Graph, pair_keys
from gamine.model.harm import harmful
from gamine.model.limits import Limits
from gamine.options.problem import ProblemOptions


def check_limits(
    problem_options: ProblemOptions,
    avoid: Table | None,
    keep: Table | None,
    nodes: NodeSet,
    graph: Graph,
    *,
    strict: bool,
) -> Limits | None:
    """The limits on a plan, or None if the user set none. With `strict`, kept edges must exist."""
    caps = (problem_options.max_per_target, problem_options.max_per_source)
    by_kind = problem_options.avoid_sinks or problem_options.avoid_harmful
    if avoid is None and keep is None and caps == (None, None) and not by_kind:
        return None
    avoided = (graph.degrees == 0) & problem_options.avoid_sinks
    if problem_options.avoid_harmful:
        avoided |= harmful(nodes.costs, problem_options.harm_threshold)
    if avoid is not None:
        numbers = nodes.numbers_of(avoid, "node")
        avoided[numbers[numbers != DROPPED]] = True
    kept = (
        np.zeros(graph.edge_count, dtype=bool)
        if keep is None
        else _kept(keep, nodes, graph, strict)
    )
    return Limits(avoided, kept, *(np.inf if cap is None else cap for cap in caps))


def _kept(table: Table, nodes: NodeSet, graph: Graph, strict: bool) -> Mask:
    """Mark the edges that must not change. A row without a target stands for a whole list."""
    if "target" not in table:
        _doubt_other_columns(table, nodes)
        table = table.assign({"target": ""})
    table = one_target_per_row(table, nodes.ids)
    is_whole_list, sources = table.empty_cells("target"), nodes.numbers_of(table, "source")
    single_edges = table.take(~is_whole_list)
    ends = (sources[~is_whole_list], nodes.numbers_of(single_edges, "target"))
    kept_keys, edge_keys = pair_keys(*ends), pair_keys(graph.sources, graph.targets)
    absent = ~np.isin(kept_keys, edge_keys) & (ends[0] != DROPPED) & (ends[1] != DROPPED)
    absent |= single_edges.frame[["source", "target"]].isin(nodes.unused).any(axis=1).to_numpy()
    single_edges.reject(absent & strict, "target", "is not in the list of its source")
    return np.isin(edge_keys, kept_keys) | np.isin(graph.sources, sources[is_whole_list])


def _doubt_other_columns(table: Table, nodes: NodeSet) -> None:
    """Doubt a table of whole lists to keep if a further column seems to hold the targets."""
    for label, name in table.others.items():
        fact = f"whole lists are kept, since {name!r} is not named target"
        if holds_nodes(table, label, nodes, numbers_too=True):
            doubt("columns", f"{table.origin}: {fact}, though it holds ids of nodes. Rename it")
        note(table.origin, fact)
