"""Scan edges for their best new targets.

Arrays of edges must be in rising order, so that the edges of one source are adjacent. στ is the
quick estimate of a rewiring's gain; see docs/method.md.
"""

import numpy as np

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.kernels.compile import inlined, kernel
from gamine.kernels.lanes import prefetch_later

NO_TARGET = -2

Adjacency = tuple[Indices, Nodes, Nodes]  # a graph's offsets, sources and targets


@kernel
def promising_edges(
    lists: Adjacency,
    probabilities: Floats,
    top_probability: Floats,
    visits: Floats,
    exposure: Floats,
    floor: float,
    span: float,
    threshold: float,
) -> Indices:
    """Return the edges whose στ would reach the threshold with a new target of exposure `floor`.

    No exposure may lie more than `span` above `floor`. That limit lets whole lists be skipped.
    """
    offsets, _, targets = lists
    edges, count = np.empty(len(targets), np.int64), 0
    for node in range(len(visits)):
        if visits[node] * top_probability[node] * span < threshold:
            continue
        for edge in range(offsets[node], offsets[node + 1]):
            prefetch_later(exposure, targets, edge)
            bound = visits[node] * probabilities[edge] * (exposure[targets[edge]] - floor)
            edges[count] = edge
            count += (bound >= threshold) & (bound > 0)
    return edges[:count]


@kernel
def lowest_nodes(values: Floats, count: int) -> Nodes:
    """Return the `count` nodes of lowest value, lowest first. Ties go to the earlier node."""
    lowest, size, limit = np.empty(2 * count, np.int32), 0, np.inf
    for node in range(len(values)):
        if values[node] < limit:
            lowest[size] = node
            size += 1
            if size == len(lowest):
                _sort_by(lowest, values)
                size, limit = count, values[lowest[count - 1]]
    _sort_by(lowest[:size], values)
    return lowest[: min(size, count)]


@kernel
def _sort_by(nodes: Nodes, values: Floats) -> None:
    ordered = nodes[np.argsort(values[nodes], kind="mergesort")]
    for place in range(len(nodes)):
        nodes[place] = ordered[place]


@inlined
def _mark(offsets: Indices, targets: Nodes, node: int, taken: Mask, value: bool) -> None:
    """Set `taken` to this value for the node and for all targets in its list."""
    taken[node] = value
    for edge in range(offsets[node], offsets[node + 1]):
        taken[targets[edge]] = value


@kernel
def first_free_targets(lists: Adjacency, edges: Indices, preferred: Nodes, values: Floats) -> Nodes:
    """Return, for each edge, the node of lowest value that is neither its source nor in its list.

    `preferred` holds the few lowest nodes, lowest first. All nodes are scanned only in the rare
    case that no preferred node is free.
    """
    offsets, sources, targets = lists
    taken, chosen = np.zeros(len(offsets) - 1, np.bool_), np.empty(len(edges), np.int32)
    source, best = -1, NO_TARGET
    for index, edge in enumerate(edges):
        if sources[edge] != source:
            source, best = sources[edge], NO_TARGET
            _mark(offsets, targets, source, taken, True)
            for candidate in preferred:
                if not taken[candidate]:
                    best = candidate
                    break
            if best == NO_TARGET and len(preferred):
                best = _lowest_free(values, taken)
            _mark(offsets, targets, source, taken, False)
        chosen[index] = best
    return chosen


@kernel
def _lowest_free(values: Floats, taken: Mask) -> int:
    best, lowest = NO_TARGET, np.inf
    for node in range(len(values)):
        if values[node] < lowest and not taken[node]:
            best, lowest = node, values[node]
    return best


@kernel
def lowest_permitted_targets(
    lists: Adjacency, edges: Indices, relevance: tuple[Indices, Nodes], reach: Nodes, values: Floats
) -> Nodes:
    """Return, for each edge, the free candidate of lowest value within the edge's reach.

    Ties go to the more relevant candidate, and an edge without a free one gets `NO_TARGET`. One
    pass over a source's candidates serves all of its edges.
    """
    offsets, sources, targets = lists
    starts, candidates = relevance
    taken, chosen = np.zeros(len(values), np.bool_), np.empty(len(edges), np.int32)
    best_within = np.empty(len(values) + 1, np.int32)
    best_within[0] = NO_TARGET
    source, scanned, best, lowest = -1, 0, NO_TARGET, np.inf
    for index, edge in enumerate(edges):
        if sources[edge] != source:
            if source >= 0:
                _mark(offsets, targets, source, taken, False)
            source, scanned, best, lowest = sources[edge], 0, NO_TARGET, np.inf
            _mark(offsets, targets, source, taken, True)
        while scanned < reach[edge]:
            candidate = candidates[starts[source] + scanned]
            if values[np.uint32(candidate)] < lowest and not taken[candidate]:
                best, lowest = candidate, values[candidate]
            scanned += 1
            best_within[scanned] = best
        chosen[index] = best_within[reach[edge]]
    return chosen


@kernel
def score_moves(
    lists: Adjacency,
    probabilities: Floats,
    visits: Floats,
    old_exposure: Floats,
    new_exposure: Floats,
    edges: Indices,
    new_targets: Nodes,
) -> tuple[Indices, Nodes, Floats]:
    """Return the edges, new targets and στ of those rewirings whose στ is positive."""
    _, sources, targets = lists
    positive, scores, count = np.empty(len(edges), np.int64), np.empty(len(edges)), 0
    for index, edge in enumerate(edges):
        if new_targets[index] != NO_TARGET:
            tau = old_exposure[targets[edge]] - new_exposure[new_targets[index]]
            positive[count], scores[count] = (
                index,
                visits[sources[edge]] * probabilities[edge] * tau,
            )
            count += (tau > 0) & (scores[count] > 0)
    return edges[positive[:count]], new_targets[positive[:count]], scores[:count]
