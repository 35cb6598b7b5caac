"""Test the model on held-out walks. Each topic in turn stands in for harm, with a cost of 1.

The constants, the candidates and the rival were fixed before the first run.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from gamine.algorithms.fitting import HeldOutClicks, Trails
from gamine.algorithms.rewire import rewire
from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.updates import dot
from gamine.model.exposure import node_visits
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.model.solve_cache import SolveCache
from gamine.options import SearchOptions
from gamine.replication.datasets.walks.store import WalkTables
from gamine.replication.experiments.cell import Cell
from gamine.replication.experiments.saved import Keys
from gamine.scoring.candidates import top_candidates

SPLITS = 5
LOG_SIZES = (500, 2000, 10_000)  # games; the whole training set comes last
ANY_CANDIDATE = 1e-9  # a threshold that allows every candidate, and no other target


class Split(NamedTuple):
    """No goal of a held-out game is that of a training game."""

    trails: Trails
    training_games: Indices  # in random order
    held_out: Trails

    def training(self, games: int | None = None) -> Trails:
        chosen = np.isin(np.arange(self.trails.walks.max() + 1), self.training_games[:games])
        return self.trails.of_walks(chosen)


def predicted_costs(folder: Path, seed: int, keys: Keys) -> Iterator[pd.DataFrame]:
    """The mean cost of a held-out walk, and what each model expects it to be."""
    splits, topics = _load(folder, seed)
    for number, split in enumerate(splits):
        training, graph = split.training(), split.trails.graph
        everywhere, uniform = np.ones(graph.node_count), _weighted(training, None)
        smoothed = _weighted(
            training, training.weights(HeldOutClicks.of(training).best_smoothing())
        )
        visits_per_walk = {
            "paper": node_visits(graph, everywhere) / graph.node_count,
            "alpha": node_visits(uniform, everywhere) / graph.node_count,
            "starts": node_visits(uniform, training.starts / training.starts.sum()),
            "clicks": node_visits(smoothed, training.starts / training.starts.sum()),
            "mean": _views_per_walk(training),
        }
        observed = _views_per_walk(split.held_out)
        rows = [
            (topic, model, dot(visits, costs), dot(observed, costs))
            for topic, costs in topics.items()
            for model, visits in visits_per_walk.items()
        ]
        table = pd.DataFrame(rows, columns=["topic", "model", "predicted", "observed"])
        yield table.assign(**keys, split=number, alpha=training.alpha)


def removed_costs(folder: Path, seed: int, keys: Keys, search: Keys) -> Iterator[pd.DataFrame]:
    """The share of the cost that each plan promises to remove, and removes in a replay."""
    splits, topics = _load(folder, seed)
    graph, options = splits[0].trails.graph, SearchOptions(**search)
    candidates = _candidates(graph)
    for number, split in enumerate(splits):
        for games in (*(size for size in LOG_SIZES if size < len(split.training_games)), None):
            training = split.training(games)
            smoothing = HeldOutClicks.of(training).best_smoothing()
            models = _models(training, smoothing, candidates)
            rows = []
            for topic, costs in topics.items():
                for method, (problem, edges) in models.items():
                    outcome, targets = (
                        rewire(replace(problem, costs=costs), options),
                        graph.targets.copy(),
                    )
                    targets[edges] = outcome.graph.targets
                    promised = 1 - outcome.final_exposure / (outcome.initial_exposure or np.nan)
                    rows.append((topic, method, promised, replayed(split.held_out, costs, targets)))
                # The rival has no model, so it promises what it removes from the training walks.
                targets = _most_clicked_redirected(training, costs, candidates, options.budget)
                promised = replayed(training, costs, targets)
                rows.append((topic, "redirect", promised, replayed(split.held_out, costs, targets)))
            table = pd.DataFrame(rows, columns=["topic", "method", "promised", "replayed"])
            size = {"games": games or len(split.training_games), "whole": games is None}
            yield table.assign(**keys, **size, split=number, smoothing=smoothing)


def replayed(trails: Trails, costs: Floats, targets: Nodes) -> float:
    """The share of the walks' cost that goes if the graph's links get these targets.

    At a walk's first rewired click, its real remainder gives way to the mean real remainder of the
    new target's views. A target without a view has its cost, and then the mean of all views.
    """
    viewed, walk = costs[trails.nodes], np.cumsum(np.roll(trails.ends, 1))
    remainders = pd.Series(viewed[::-1]).groupby(walk[::-1]).cumsum().to_numpy()[::-1]
    views, sums = (np.bincount(trails.nodes, w, len(costs)) for w in (None, remainders))
    from_node = np.divide(sums, views, out=costs + np.mean(remainders - viewed), where=views > 0)
    clicks = np.flatnonzero(~trails.ends & (targets != trails.graph.targets)[trails.links])
    firsts = clicks[np.diff(walk[clicks], prepend=-1) > 0]
    gain = np.sum(remainders[firsts + 1] - from_node[targets[trails.links[firsts]]])
    return float(gain / (viewed.sum() or np.nan))


def _load(folder: Path, seed: int) -> tuple[list[Split], dict[str, Floats]]:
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


def _weighted(trails: Trails, weights: Floats | None) -> Graph:
    """The graph with the walks' own α."""
    return Graph.from_lists(
        trails.graph.offsets, trails.graph.targets, trails.alpha, weights=weights
    )


def _views_per_walk(trails: Trails) -> Floats:
    return np.bincount(trails.nodes, minlength=trails.graph.node_count) / trails.ends.sum()


def _candidates(graph: Graph) -> Nodes:
    """For each page, the 100 whose links, in and out, are most like its own by their cosine.

    Pages that it links to already are left out, and so are those without a list.
    """
    shape, ones = (graph.node_count,) * 2, np.ones(graph.edge_count)
    linked = sparse.csr_array((ones, graph.targets, graph.offsets), shape)
    vectors = ((linked + linked.T) > 0).toarray().astype(float)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True).clip(1)
    sinks = sparse.csr_array(np.broadcast_to(graph.degrees == 0, shape))
    return top_candidates(vectors, vectors, linked + sinks, progress=False)[0]


def _models(
    trails: Trails, smoothing: float, candidates: Nodes
) -> dict[str, tuple[Problem, Indices]]:
    """Each has the fitted α and starts, and comes with the numbers of its edges in the whole graph.

    Raw counts know only the links that were clicked, as when a log's rows are summed.
    """
    graph, clicks = trails.graph, trails.clicks
    every, clicked = np.arange(graph.edge_count), np.flatnonzero(clicks)
    offsets = np.searchsorted(clicked, graph.offsets)
    raw = Graph.from_lists(offsets, graph.targets[clicked], trails.alpha, weights=clicks[clicked])
    graphs = {
        "uniform": (_weighted(trails, None), every),
        "raw": (raw, clicked),
        "smoothed": (_weighted(trails, trails.weights(smoothing)), every),
    }
    relevance = Relevance.from_ranked(candidates, np.ones(candidates.shape))
    start, no_costs = (
        trails.starts * (graph.node_count / trails.starts.sum()),
        np.zeros(graph.node_count),
    )
    return {
        name: (
            Problem(
                model,
                no_costs,
                relevance,
                ANY_CANDIDATE,
                start=start,
                solve_cache=SolveCache(model, "shared"),
            ),
            edges,
        )
        for name, (model, edges) in graphs.items()
    }


def _most_clicked_redirected(
    trails: Trails, costs: Floats, candidates: Nodes, budget: int
) -> Nodes:
    """The most clicked links into the topic go to their page's first free candidates outside it."""
    graph, targets = trails.graph, trails.graph.targets.copy()
    clicks, changes = trails.clicks * (costs[graph.targets] > 0), 0
    for edge in np.argsort(-clicks, kind="stable")[: np.count_nonzero(clicks)]:
        source = graph.sources[edge]
        listed, choices = targets[graph.edges_of(source)], candidates[source]
        if len(free := choices[(costs[choices] == 0) & ~np.isin(choices, listed)]):
            targets[edge], changes = free[0], changes + 1
        if changes == budget:
            break
    return targets
