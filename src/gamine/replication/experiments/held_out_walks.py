"""Split games into training and held-out ones, and score a plan on the latter by replay."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from gamine.algorithms.fitting import Trails
from gamine.arrays import Floats, Indices, Nodes
from gamine.model.graph import Graph
from gamine.replication.datasets.walks.store import WalkTables
from gamine.replication.experiments.cell import Cell

SPLITS = 5


class Split(NamedTuple):
    """No goal of a held-out game is that of a training game."""

    trails: Trails
    training_games: Indices  # in random order
    held_out: Trails

    def training(self, games: int | None = None) -> Trails:
        chosen = np.isin(np.arange(self.trails.walks.max() + 1), self.training_games[:games])
        return self.trails.of_walks(chosen)


def splits_and_topics(folder: Path, seed: int) -> tuple[list[Split], dict[str, Floats]]:
    links, views, labels = WalkTables.load(folder)
    count = 1 + max(links.to_numpy().max(), views.page.max(), labels.page.max())
    links = links.sort_values("source", kind="stable")
    offsets = np.searchsorted(links.source, np.arange(count + 1))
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
        str(name): np.isin(np.arange(count), pages).astype(float) for name, pages in topics
    }


def replayed(trails: Trails, costs: Floats, targets: Nodes) -> float:
    """The share of the walks' cost that goes if the graph's links get these targets.

    At a walk's first rewired click, its real remainder gives way to the mean real remainder of the
    new target's views. A target without a view has its cost, and then the mean of all views.
    """
    viewed, walk = costs[trails.nodes], np.cumsum(np.roll(trails.ends, 1))
    remainders = pd.Series(viewed[::-1]).groupby(walk[::-1]).cumsum().to_numpy()[::-1]
    views, sums = (np.bincount(trails.nodes, w, len(costs)) for w in (None, remainders))
    from_node = np.divide(sums, views, out=costs + np.mean(remainders - viewed), where=views > 0)
    clicks = np.flatnonzero(~trails.ends & (targets != trails.graph.targets)[trails.links.clip(0)])
    firsts = clicks[np.diff(walk[clicks], prepend=-1) > 0]
    gain = np.sum(remainders[firsts + 1] - from_node[targets[trails.links[firsts]]])
    return float(gain / (viewed.sum() or np.nan))
