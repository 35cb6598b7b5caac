"""Segregation (Fabbri et al., WWW 2022): the length of a walk until it leaves harmful nodes."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.updates import CUT
from gamine.model.graph import Graph
from gamine.model.walk import Walk


@dataclass(frozen=True, eq=False)
class HarmfulPart:
    """The subgraph of harmful nodes. With every cost 1, a node's exposure here is its segregation.

    An edge to a benign node ends the walk, so it is stored as a self-loop of probability 0.
    """

    graph: Graph
    edges: Indices  # the edge of the whole graph behind each edge of the part, rising
    number: Nodes  # each node's number in the part; CUT for a benign one

    @classmethod
    def of(cls, graph: Graph, costs: Floats, threshold: float) -> Self:
        """Extract the subgraph of the nodes whose cost reaches the threshold."""
        harmful = costs >= threshold
        number = np.where(harmful, np.cumsum(harmful) - 1, CUT).astype(np.int32)
        edges = np.flatnonzero(harmful[graph.sources])
        inside = harmful[graph.targets[edges]]
        part = Graph(
            np.append(0, np.cumsum(graph.degrees[harmful])),
            number[np.where(inside, graph.targets[edges], graph.sources[edges])],
            graph.probabilities[edges] * inside,
            graph.alpha,
        )
        return cls(part, edges, number)

    def walk(self) -> Walk:
        """Return a walk on this subgraph, whose `exposure` is each node's segregation."""
        ones = np.ones(self.graph.node_count)
        return Walk(self.graph, ones, ones, precise=True)


def segregation(graph: Graph, costs: Floats, threshold: float) -> Floats:
    """Return the segregation of each node whose cost reaches the threshold."""
    part = HarmfulPart.of(graph, costs, threshold)
    return part.walk().exposure if part.graph.node_count else np.zeros(0)


def objectives_by_step(
    graph: Graph,
    costs: Floats,
    threshold: float,
    edges: Indices,
    new_targets: Nodes,
    exposures: Floats,
) -> dict[str, Floats | Indices]:
    """Return table columns with exposure, maximum and total segregation after each rewiring.

    `exposures` must begin with the total exposure before any rewiring.
    """
    maxima, totals = segregation_by_step(graph, costs, threshold, edges, new_targets)
    return {
        "step": np.arange(len(exposures)),
        "exposure": exposures,
        "max_segregation": maxima,
        "total_segregation": totals,
    }


def segregation_by_step(
    graph: Graph, costs: Floats, threshold: float, edges: Indices, new_targets: Nodes
) -> tuple[Floats, Floats]:
    """Return the maximum and the total segregation, at the start and after each rewiring."""
    scores = np.zeros((2, len(edges) + 1))
    harmful, graph = costs >= threshold, graph.copy()
    if not harmful.any():
        return scores[0], scores[1]
    part = HarmfulPart.of(graph, costs, threshold)
    walk = part.walk()
    sources = part.number[graph.sources[edges]]
    scores[:, 0] = walk.exposure.max(), walk.total
    for step, (edge, target) in enumerate(zip(edges.tolist(), new_targets.tolist(), strict=True)):
        old, graph.targets[edge] = graph.targets[edge], target
        if sources[step] != CUT and harmful[old]:
            # Naming the next rewirings lets the walk solve for their vectors together.
            coming = slice(step, step + 100)
            inner = np.searchsorted(part.edges, edges[coming]) % len(part.edges)
            inside = part.edges[inner] == edges[coming]
            walk.expect(inner[inside], part.number[new_targets[coming]][inside])
            walk.redirect(int(inner[0]), int(part.number[target]))
        elif sources[step] != CUT and harmful[target]:
            # An edge to a benign node now leads to a harmful one. That is rare, so the part is
            # simply rebuilt.
            walk = HarmfulPart.of(graph, costs, threshold).walk()
        scores[:, step + 1] = walk.exposure.max(), walk.total
    return scores[0], scores[1]
