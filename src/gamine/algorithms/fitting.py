"""Fit the model to people's walks: where they start, what they click, and when they leave."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from gamine.arrays import Floats, Indices, Mask, Nodes
from gamine.model.graph import Graph, click_shares
from gamine.options.model import MIN_ALPHA, Shape

# These codes stand for a view that was not left by a link: `NO_STEP` if no known item came next,
# and `OFF_LINKS` if the next item is not in the viewed item's list.
NO_STEP, OFF_LINKS = -2, -1
FOLDS = 5
SMOOTHINGS = tuple(float(f"{digit}e{power}") for power in range(-2, 6) for digit in (1, 2, 5))


@dataclass(frozen=True, eq=False)
class Trails:
    """The views of a log, as trails: stretches of a walk that follow the graph's links.

    Each array has one entry per view. Where a user goes on other than by a link, a new trail
    begins.
    """

    graph: Graph
    walks: Indices  # each view's walk, as numbered in the log before it was cut into trails
    nodes: Nodes
    links: Indices  # the edge by which the view was left, or `NO_STEP`, or `OFF_LINKS`

    @classmethod
    def of(cls, graph: Graph, walks: Indices, nodes: Nodes) -> Self:
        """Build trails from views that are sorted by walk and time.

        Reloads of the same item are dropped, and so are views of unknown (negative) nodes.
        """
        reloads = np.append(False, (np.diff(walks) == 0) & (np.diff(nodes) == 0) & (nodes[1:] >= 0))
        walks, nodes = walks[~reloads], nodes[~reloads]
        steps = np.flatnonzero((np.diff(walks) == 0) & (nodes[:-1] >= 0) & (nodes[1:] >= 0))
        links = np.full(len(nodes), NO_STEP)
        links[steps] = graph.edges_between(nodes[steps], nodes[steps + 1])
        return cls(graph, walks[nodes >= 0], nodes[nodes >= 0], links[nodes >= 0])

    def of_walks(self, chosen: Mask) -> Self:
        """Return the trails of the chosen walks. `chosen` has one entry per walk."""
        views = chosen[self.walks]
        return type(self)(self.graph, self.walks[views], self.nodes[views], self.links[views])

    @property
    def ends(self) -> Mask:
        """Marks the last view of each trail."""
        return self.links < 0

    @property
    def starts(self) -> Indices:
        """How many trails begin at each node."""
        return np.bincount(self.nodes[np.roll(self.ends, 1)], minlength=self.graph.node_count)

    @property
    def clicks(self) -> Indices:
        """How often each edge was followed."""
        return np.bincount(self.links[~self.ends], minlength=self.graph.edge_count)

    @property
    def alpha(self) -> float:
        """The fitted chance of leaving: the share of views that end a trail, sinks aside."""
        return max(float(self.ends[self.graph.degrees[self.nodes] > 0].mean()), MIN_ALPHA)

    @property
    def shape(self) -> Shape:
        """The shape, uniform or skewed, under which the observed clicks are more likely."""
        clicks, degrees = self.clicks, self.graph.degrees
        ratios = click_shares(degrees, "skewed") / click_shares(degrees, "uniform")
        return "skewed" if np.sum(clicks * np.log(ratios)) > 0 else "uniform"

    def weights(self, smoothing: float) -> Floats:
        """Return each edge's clicks, plus an equal part of `smoothing` extra clicks on its list.

        A list that nobody clicked gets equal weights, even without smoothing.
        """
        graph, clicks = self.graph, self.clicks
        unclicked = np.bincount(graph.sources, clicks, graph.node_count) == 0
        extra_clicks = np.where(unclicked, smoothing or 1, smoothing)
        return clicks + extra_clicks[graph.sources] / graph.degrees[graph.sources]


class HeldOutClicks(NamedTuple):
    """Click counts for choosing the smoothing by cross-validation.

    The walks are split into folds. Each entry is a link that was clicked in one fold, with its
    clicks in that fold and in the other folds.
    """

    clicks: Indices
    other_clicks: Indices
    other_list_clicks: Floats  # the other folds' clicks on the link's whole list
    list_lengths: Indices

    @classmethod
    def of(cls, trails: Trails) -> Self:
        graph, clicked, every_click = trails.graph, ~trails.ends, trails.clicks
        links = trails.links[clicked]
        # Counting only the walks with a click spreads those of a small log over all folds.
        folds = np.cumsum(np.diff(trails.walks[clicked], prepend=-1) > 0) % FOLDS
        by_fold = []
        for fold in range(FOLDS):
            held = np.bincount(links[folds == fold], minlength=graph.edge_count)
            others, edges = every_click - held, np.flatnonzero(held)
            per_list, sources = np.bincount(graph.sources, others), graph.sources[edges]
            by_fold.append((held[edges], others[edges], per_list[sources], graph.degrees[sources]))
        return cls(*map(np.concatenate, zip(*by_fold, strict=True)))

    def log_loss(self, smoothing: float) -> float:
        """Return the mean of −ln(predicted chance) over the held-out clicks.

        The loss is infinite if any click was given a chance of 0.
        """
        extra_clicks = np.where(self.other_list_clicks > 0, smoothing, 1)
        chances = (self.other_clicks + extra_clicks / self.list_lengths) / (
            self.other_list_clicks + extra_clicks
        )
        with np.errstate(divide="ignore"):
            return float(np.average(-np.log(chances), weights=self.clicks))

    @property
    def uniform_log_loss(self) -> float:
        """The log loss of predicting that all links in a list are equally likely."""
        return float(np.average(np.log(self.list_lengths), weights=self.clicks))

    @property
    def can_decide(self) -> bool:
        """Whether the smoothing makes a difference to any held-out click."""
        return bool(np.any((self.other_list_clicks > 0) & (self.list_lengths > 1)))

    def best_smoothing(self) -> float:
        """Return the smoothing with the least log loss.

        If the clicks cannot decide, return the largest smoothing, which trusts them least.
        """
        return min(SMOOTHINGS, key=self.log_loss) if self.can_decide else SMOOTHINGS[-1]
