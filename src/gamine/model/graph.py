"""A recommendation graph: one ordered list of out-edges per node."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.kernels.components import can_reach, strong_components
from gamine.options.checks import require_choice
from gamine.options.model import Shape, require_alpha

SKEWED_SHARES = (0.35, 0.25, 0.20, 0.15, 0.05)


@dataclass(frozen=True, eq=False)
class Graph:
    """A directed graph with a transition probability on each edge, stored as compressed rows.

    Node i's list is the edges `offsets[i]:offsets[i + 1]`, best first. An edge is known by its
    index. A rewired edge keeps its index and its probability. A list's probabilities sum to at most
    1 - alpha, where alpha is the chance that a walk ends after a view.
    """

    offsets: Indices
    targets: Nodes
    probabilities: Floats
    alpha: float

    @classmethod
    def from_lists(
        cls,
        offsets: ArrayLike,
        targets: ArrayLike,
        alpha: float,
        shape: Shape = "uniform",
        weights: ArrayLike | None = None,
    ) -> Self:
        """Build a graph that divides 1 - alpha over each list, by `weights` or else by `shape`."""
        require_alpha(alpha)
        require_choice("shape", shape, Shape)
        bounds = np.array(offsets, dtype=np.int64)
        if weights is None:
            shares = click_shares(np.diff(bounds), shape)
        else:
            shares = _normalised(np.asarray(weights, dtype=np.float64), bounds)
        return cls(bounds, np.array(targets, dtype=np.int32), (1 - alpha) * shares, float(alpha))

    @classmethod
    def regular(cls, lists: ArrayLike, alpha: float, shape: Shape = "uniform") -> Self:
        """Build a graph from an n × d array, whose row i is the list of node i."""
        nodes, degree = np.shape(lists)
        return cls.from_lists(np.arange(nodes + 1) * degree, np.ravel(lists), alpha, shape)

    @property
    def node_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def edge_count(self) -> int:
        return len(self.targets)

    @cached_property
    def degrees(self) -> Indices:
        return np.diff(self.offsets)

    @cached_property
    def sources(self) -> Nodes:
        """The source of each edge."""
        return np.repeat(np.arange(self.node_count, dtype=np.int32), self.degrees)

    def in_degrees(self) -> Indices:
        return np.bincount(self.targets, minlength=self.node_count)

    def edges_of(self, node: int) -> slice:
        return slice(int(self.offsets[node]), int(self.offsets[node + 1]))

    def edges_between(self, sources: Nodes, targets: Nodes) -> Indices:
        """Return the edge from each source to its target, or -1 where there is none."""
        keys, queries = pair_keys(self.sources, self.targets), pair_keys(sources, targets)
        if not len(order := np.argsort(keys)):
            return np.full(len(queries), -1)
        edges = order[np.searchsorted(keys[order], queries).clip(max=len(keys) - 1)]
        return np.where(keys[edges] == queries, edges, -1)

    def copy(self) -> Self:
        """Return a graph with its own copy of the targets. The other arrays are shared."""
        return replace(self, targets=self.targets.copy())


def pair_keys(sources: Nodes, targets: Nodes) -> Indices:
    """Pack each pair of node numbers into one integer, so that pairs can be sorted and compared."""
    return (sources.astype(np.int64) << 32) + targets


def click_shares(degrees: Indices, shape: Shape) -> Floats:
    """Return each edge's share of its list's clicks, for lists of these lengths."""
    if shape == "skewed":
        return _skewed_shares(degrees)
    return np.repeat(1 / np.maximum(degrees, 1), degrees)


def outlasts_sinks(node_count: int, sources: Nodes, targets: Nodes) -> Mask:
    """Mark the nodes that remain if sinks are removed again and again, until none is left.

    These are the nodes that can reach a cycle.
    """
    offsets = np.append(0, np.cumsum(np.bincount(sources, minlength=node_count)))
    listed = targets[np.argsort(sources, kind="stable")].astype(np.int32)
    order, starts = strong_components(offsets, listed)
    cyclic = np.empty(node_count, dtype=bool)
    cyclic[order] = np.repeat(np.diff(starts) > 1, np.diff(starts))
    cyclic[sources[sources == targets]] = True
    return can_reach(offsets, listed, order, starts, cyclic)


def _normalised(weights: Floats, offsets: Indices) -> Floats:
    """Scale the weights so that those of each list sum to 1."""
    degrees = np.diff(offsets)
    starts, lengths = offsets[:-1][degrees > 0], degrees[degrees > 0]
    # Dividing by the largest weight first keeps the sum of huge ones finite.
    scaled = weights / np.repeat(np.maximum.reduceat(weights, starts), lengths)
    return scaled / np.repeat(np.add.reduceat(scaled, starts), lengths)


def _skewed_shares(degrees: Indices) -> Floats:
    """Spread each of the paper's five shares evenly over its fifth of a list."""
    fifths, cumulative = np.linspace(0, 1, 6), np.cumsum((0, *SKEWED_SHARES))
    by_degree = {
        degree: np.diff(np.interp(np.linspace(0, 1, degree + 1), fifths, cumulative))
        for degree in np.unique(degrees).tolist()
    }
    return np.concatenate([by_degree[degree] for degree in degrees.tolist()])
