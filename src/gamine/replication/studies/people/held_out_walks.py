"""Split recorded walks into training and held-out ones, and score plans by replaying walks.

The walks come from Wikispeedia, where a *game* is one player's walk towards a goal page.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.algorithms.fitting import Trails
from gamine.arrays import Floats, Indices, Nodes
from gamine.model.graph import Graph
from gamine.replication.cells.cell import Cell
from gamine.replication.datasets.walks.store import WalkTables

SPLITS = 5


class Split(NamedTuple):
    """One division of the games into training and held-out games, which share no goal."""

    trails: Trails
    training_games: Indices  # in random order
    held_out: Trails

    def training(self, games: int | None = None) -> Trails:
        """Return the walks of the first `games` training games, or of all by default."""
        chosen = np.isin(np.arange(self.trails.walks.max() + 1), self.training_games[:games])
        return self.trails.of_walks(chosen)


def splits_and_topics(folder: Path, seed: int) -> tuple[list[Split], dict[str, Floats]]:
    """Load the walks, and return their cross-validation splits and the costs of each topic.

    A topic's costs are 1 on its pages and 0 elsewhere.
    """
    links, views, labels = WalkTables.load(folder)
    page_count = 1 + max(links.to_numpy().max(), views.page.max(), labels.page.max())
    links = links.sort_values("source", kind="stable")
    offsets = np.searchsorted(links.source, np.arange(page_count + 1))
    graph = Graph.from_lists(offsets, links.target, Cell.alpha)
    trails = Trails.of(graph, views.game.to_numpy(), views.page.to_numpy(np.int32))
    rng, goals = np.random.default_rng(seed), views.groupby("game").goal.first().to_numpy()
    folds, shuffled = rng.permutation(goals.max() + 1)[goals] % SPLITS, rng.permutation(len(goals))
    splits = [
        Split(trails, shuffled[folds[shuffled] != fold], trails.of_walks(folds == fold))
        for fold in range(SPLITS)
    ]
    topics = labels.groupby("topic").page
    return splits, {
        str(name): np.isin(np.arange(page_count), pages).astype(float) for name, pages in topics
    }


def replayed(trails: Trails, costs: Floats, targets: Nodes) -> float:
    """Estimate the share of the walks' cost that is removed if the links get these `targets`.

    A view's *remainder* is the cost of that view and of the rest of its walk. At a walk's first
    click on a rewired link, the recorded remainder is replaced by the mean remainder of all views
    of the new target. A target that nobody viewed counts its own cost, plus the mean cost that
    follows any view.
    """
    view_costs, walk = costs[trails.nodes], np.cumsum(np.roll(trails.ends, 1))
    remainders = pd.Series(view_costs[::-1]).groupby(walk[::-1]).cumsum().to_numpy()[::-1]
    views, sums = (np.bincount(trails.nodes, w, len(costs)) for w in (None, remainders))
    mean_remainders = np.divide(
        sums, views, out=costs + np.mean(remainders - view_costs), where=views > 0
    )
    rewired_clicks = np.flatnonzero(
        ~trails.ends & (targets != trails.graph.targets)[trails.links.clip(0)]
    )
    first_clicks = rewired_clicks[np.diff(walk[rewired_clicks], prepend=-1) > 0]
    gain = np.sum(
        remainders[first_clicks + 1] - mean_remainders[targets[trails.links[first_clicks]]]
    )
    return float(gain / (view_costs.sum() or np.nan))
