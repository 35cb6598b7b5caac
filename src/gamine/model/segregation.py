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
        ones = np.ones(self.graph.node_count)
        return Walk(self.graph, ones, ones, precise=True)


def segregation(graph: Graph, costs: Floats, threshold: float) -> Floats:
    """One value for each node whose cost reaches the threshold."""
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
    """The columns of a table of all three objectives. `exposures` must begin at step 0."""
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
    """Maximum and total segregation at the start and after each rewiring."""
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
            coming = slice(step, step + 100)
            inner = np.searchsorted(part.edges, edges[coming]) % len(part.edges)
            inside = part.edges[inner] == edges[coming]
            walk.expect(inner[inside], part.number[new_targets[coming]][inside])
            walk.redirect(int(inner[0]), int(part.number[target]))
        elif sources[step] != CUT and harmful[target]:
            # An edge that had left the part returns to it; this is rare.
            walk = HarmfulPart.of(graph, costs, threshold).walk()
        scores[:, step + 1] = walk.exposure.max(), walk.total
    return scores[0], scores[1]
