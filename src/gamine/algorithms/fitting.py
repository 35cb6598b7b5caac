"""Fit the model to people's walks: where they start, what they click, and when they leave."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.model.graph import Graph, click_shares
from gamine.options import MIN_ALPHA, Shape

# A view was left by no link if no known item came next, or if the next item is not in its list.
NO_STEP, OFF_LINKS = -2, -1
FOLDS = 5
SMOOTHINGS = tuple(float(f"{digit}e{power}") for power in range(-2, 6) for digit in (1, 2, 5))


@dataclass(frozen=True, eq=False)
class Trails:
    """Walks along links, with an entry for each view. Any other step cuts a walk in two."""

    graph: Graph
    walks: Indices  # as numbered in the log, before any cut
    nodes: Nodes
    links: Indices  # the edge by which the view was left, or `NO_STEP`, or `OFF_LINKS`

    @classmethod
    def of(cls, graph: Graph, walks: Indices, nodes: Nodes) -> Self:
        """From views in order, without their reloads and unknown (negative) nodes."""
        reloads = np.append(False, (np.diff(walks) == 0) & (np.diff(nodes) == 0) & (nodes[1:] >= 0))
        walks, nodes = walks[~reloads], nodes[~reloads]
        steps = np.flatnonzero((np.diff(walks) == 0) & (nodes[:-1] >= 0) & (nodes[1:] >= 0))
        links = np.full(len(nodes), NO_STEP)
        links[steps] = graph.edges_between(nodes[steps], nodes[steps + 1])
        return cls(graph, walks[nodes >= 0], nodes[nodes >= 0], links[nodes >= 0])

    def of_walks(self, chosen: Mask) -> Self:
        views = chosen[self.walks]
        return type(self)(self.graph, self.walks[views], self.nodes[views], self.links[views])

    @property
    def ends(self) -> Mask:
        return self.links < 0

    @property
    def starts(self) -> Indices:
        """How many trails begin at each node."""
        return np.bincount(self.nodes[np.roll(self.ends, 1)], minlength=self.graph.node_count)

    @property
    def clicks(self) -> Indices:
        return np.bincount(self.links[~self.ends], minlength=self.graph.edge_count)

    @property
    def alpha(self) -> float:
        """Of the views of nodes with a list, the share that ended a trail."""
        return max(float(self.ends[self.graph.degrees[self.nodes] > 0].mean()), MIN_ALPHA)

    @property
    def shape(self) -> Shape:
        """Of the two ways to spread clicks over a list's slots, the one that fits better."""
        clicks, degrees = self.clicks, self.graph.degrees
        ratios = click_shares(degrees, "skewed") / click_shares(degrees, "uniform")
        return "skewed" if np.sum(clicks * np.log(ratios)) > 0 else "uniform"

    def weights(self, smoothing: float) -> Floats:
        """A list that nobody clicked is uniform, even without smoothing."""
        graph, clicks = self.graph, self.clicks
        unclicked = np.bincount(graph.sources, clicks, graph.node_count) == 0
        spread = np.where(unclicked, smoothing or 1, smoothing)
        return clicks + spread[graph.sources] / graph.degrees[graph.sources]


class HeldOutClicks(NamedTuple):
    """Each link's clicks in one fold of the walks, beside what the other folds say of that link."""

    clicks: Indices
    other_clicks: Indices
    other_list_clicks: Floats  # on the link's whole list
    list_lengths: Indices

    @classmethod
    def of(cls, trails: Trails) -> Self:
        graph, clicked, every_click = trails.graph, ~trails.ends, trails.clicks
        links = trails.links[clicked]
        # Counting only the walks with a click spreads those of a small log over all folds.
        folds, parts = np.cumsum(np.diff(trails.walks[clicked], prepend=-1) > 0) % FOLDS, []
        for fold in range(FOLDS):
            held = np.bincount(links[folds == fold], minlength=graph.edge_count)
            others, edges = every_click - held, np.flatnonzero(held)
            of_lists, sources = np.bincount(graph.sources, others), graph.sources[edges]
            parts.append((held[edges], others[edges], of_lists[sources], graph.degrees[sources]))
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def log_loss(self, smoothing: float) -> float:
        """The mean of −ln(chance) over the clicks. It is infinite if one had no chance."""
        spread = np.where(self.other_list_clicks > 0, smoothing, 1)
        chances = (self.other_clicks + spread / self.list_lengths) / (
            self.other_list_clicks + spread
        )
        with np.errstate(divide="ignore"):
            return float(np.average(-np.log(chances), weights=self.clicks))

    @property
    def uniform_log_loss(self) -> float:
        return float(np.average(np.log(self.list_lengths), weights=self.clicks))

    @property
    def can_decide(self) -> bool:
        """Whether the smoothing makes a difference to any held-out click."""
        return bool(np.any((self.other_list_clicks > 0) & (self.list_lengths > 1)))

    def best_smoothing(self) -> float:
        """Where the clicks cannot decide, the largest, which trusts them least."""
        return min(SMOOTHINGS, key=self.log_loss) if self.can_decide else SMOOTHINGS[-1]
