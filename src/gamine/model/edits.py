"""The paper's three edits of one list: rewiring, deletion and insertion (Appendix B).

Nodes are given by number, not by id. An edit that is not possible raises `InputError`. "Edits" in
docs/method.md gives the formula for an edit's gain.
"""

import numpy as np

from gamine.arrays import Floats, Nodes
from gamine.errors import InputError
from gamine.kernels.updates import dot
from gamine.model.graph import Graph
from gamine.model.solver import Solver

List = tuple[Nodes, Floats]  # one node's targets and their probabilities


def rewired_list(graph: Graph, source: int, old_target: int, new_target: int) -> List:
    """Return the source's list with the new target in the old one's slot, at its probability."""
    targets, probabilities = _list_of(graph, source)
    slot = _slot_of(targets, old_target)
    _require_free(targets, source, new_target)
    targets[slot] = new_target
    return targets, probabilities


def shortened_list(graph: Graph, source: int, target: int) -> List:
    """Return the source's list without this target, whose probability the rest share evenly."""
    targets, probabilities = _list_of(graph, source)
    slot = _slot_of(targets, target)
    if len(targets) == 1:
        raise InputError("a node's only edge cannot be deleted: nothing could take its probability")
    share = probabilities[slot] / (len(targets) - 1)
    return np.delete(targets, slot), np.delete(probabilities, slot) + share


def extended_list(graph: Graph, source: int, target: int, probability: float) -> List:
    """Return the source's list with this target appended.

    The other edges give up the new edge's probability in equal parts.
    """
    targets, probabilities = _list_of(graph, source)
    _require_free(targets, source, target)
    if len(targets) == 0:
        raise InputError("the source has no edge that could give up probability")
    most = len(targets) * probabilities.min()
    if not 0 < probability <= most * (1 + 1e-12):
        raise InputError(
            f"the probability must be above 0 and at most {most:.6g}, not {probability!r}: "
            "more would make another edge's probability negative"
        )
    others = np.maximum(probabilities - probability / len(targets), 0)
    return np.append(targets, np.int32(target)), np.append(others, probability)


def list_gain(graph: Graph, costs: Floats, walks: Floats, source: int, new: List) -> float:
    """Return the gain Δ = στ/ρ: how far total exposure falls if the source gets the new list."""
    removed = np.zeros(graph.node_count)
    old_targets, old_probabilities = _list_of(graph, source)
    removed[old_targets] = old_probabilities
    removed[new[0]] -= new[1]
    solver = Solver.for_columns(graph)
    column = solver.solve(np.eye(1, graph.node_count, source)[0])
    return dot(walks, column) * dot(removed, solver.solve(costs)) / (1 + dot(removed, column))


def with_list(graph: Graph, source: int, new: List) -> Graph:
    """Return a new graph in which the source has the new list."""
    edges, offsets = graph.edges_of(source), graph.offsets.copy()
    offsets[source + 1 :] += len(new[0]) - graph.degrees[source]
    targets = np.concatenate([graph.targets[: edges.start], new[0], graph.targets[edges.stop :]])
    before, after = graph.probabilities[: edges.start], graph.probabilities[edges.stop :]
    probabilities = np.concatenate([before, new[1], after])
    return Graph(offsets, targets, probabilities, graph.alpha)


def _list_of(graph: Graph, source: int) -> List:
    """Return a copy of the source's list."""
    edges = graph.edges_of(source)
    return graph.targets[edges].copy(), graph.probabilities[edges].copy()


def _slot_of(targets: Nodes, target: int) -> int:
    if target not in targets:
        raise InputError("the graph has no such edge")
    return int(np.argmax(targets == target))


def _require_free(targets: Nodes, source: int, target: int) -> None:
    """Raise `InputError` if an edge to this target would be a self-loop or a duplicate."""
    if target == source:
        raise InputError("the new edge would be a self-loop")
    if target in targets:
        raise InputError("the new edge is in the graph already")
