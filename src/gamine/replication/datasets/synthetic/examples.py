"""The small graphs that the paper draws: Figure 1 and the hardness gadget."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gamine.arrays import Floats
from gamine.model.graph import Graph

TOY_CUBIC_EDGES = ("ij", "jk", "kz", "zx", "xy", "jy", "yz", "ki", "ix")
GOOD = ("g1", "g2", "g3", "g4")


@dataclass(frozen=True)
class Example:
    """A small graph, given as each node's list by name. Nodes named "b..." cost 1, others 0."""

    lists: dict[str, list[str]]

    @property
    def costs(self) -> Floats:
        return np.array([name.startswith("b") for name in self.lists], dtype=float)

    def graph(self, alpha: float) -> Graph:
        names = list(self.lists)
        return Graph.regular([list(map(names.index, row)) for row in self.lists.values()], alpha)


def oscillating() -> Example:
    """Figure 1a: walks alternate between good and bad nodes."""
    bad = {"b1": ["g1", "g2", "g3"], "b2": ["g1", "g2", "g4"], "b3": ["g1", "g2", "g4"]}
    return Example({good: list(bad) for good in GOOD} | bad)


def sheltered() -> Example:
    """Figure 1b: good nodes link only to each other."""
    bad = {"b1": ["g1", "g3", "g4"], "b2": ["g1", "g2", "g4"], "b3": ["g1", "g2", "g4"]}
    return Example(_safe_clique() | bad)


def hardness_gadget(cubic_edges: Sequence[Sequence[str]] = TOY_CUBIC_EDGES) -> Example:
    """The reduction from vertex cover on a cubic graph (Appendix A.1)."""
    neighbours: dict[str, list[str]] = {}
    for one, other in cubic_edges:
        neighbours.setdefault(one, []).append(other)
        neighbours.setdefault(other, []).append(one)
    nodes = sorted(neighbours)
    originals = {node: [f"b{node}", "g1", "g2"] for node in nodes}
    companions = {f"b{node}": sorted(neighbours[node]) for node in nodes}
    return Example(originals | companions | _safe_clique())


def _safe_clique() -> dict[str, list[str]]:
    return {good: [other for other in GOOD if other != good] for good in GOOD}
