"""Test the model on people's held-out walks. Each topic in turn stands in for harm, at cost 1.

Plans are compared with a rival that needs no model: it redirects the most clicked links into the
topic. The constants and the rival were fixed before the first run.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gamine.algorithms.fitting import HeldOutClicks, Trails
from gamine.algorithms.rewire import rewire
from gamine.arrays import Floats, Indices, Nodes
from gamine.kernels.updates import dot
from gamine.model.exposure import node_visits
from gamine.model.graph import Graph
from gamine.model.limits import Limits
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.model.solve_cache import SolveCache
from gamine.options.search import SearchOptions
from gamine.replication.measures.saved import Keys
from gamine.replication.studies.people.held_out_walks import replayed, splits_and_topics
from gamine.replication.studies.people.page_candidates import (
    ANY_PAGE,
    ANY_WITH_LINKS,
    most_similar,
    other_choices,
)

LOG_SIZES = (500, 2000, 10_000)  # games; the whole training set comes last
ANY_CANDIDATE = 1e-9  # a threshold that allows every candidate, and no other target


def predicted_costs(folder: Path, seed: int, keys: Keys) -> Iterator[pd.DataFrame]:
    """Yield the mean cost of a held-out walk, beside what each model predicts for it."""
    splits, topics = splits_and_topics(folder, seed)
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
    """Yield the share of the cost that each plan promises to remove, and removes in a replay."""
    splits, topics = splits_and_topics(folder, seed)
    candidates = most_similar(splits[0].trails.graph)
    for number, split in enumerate(splits):
        for games in (*(size for size in LOG_SIZES if size < len(split.training_games)), None):
            training = split.training(games)
            smoothing = HeldOutClicks.of(training).best_smoothing()
            models = _models(training, smoothing, candidates)
            table = _plans(
                training, split.held_out, topics, models, candidates, SearchOptions(**search)
            )
            size = {"games": games or len(split.training_games), "whole": games is None}
            yield table.assign(**keys, **size, split=number, smoothing=smoothing)


def by_candidates(folder: Path, seed: int, keys: Keys, search: Keys) -> Iterator[pd.DataFrame]:
    """Repeat `removed_costs` on the whole log under other candidates, without the raw counts."""
    splits, topics = splits_and_topics(folder, seed)
    graph = splits[0].trails.graph
    choices = other_choices(graph, seed)
    no_sinks = Limits(graph.degrees == 0, np.zeros(graph.edge_count, bool), np.inf, np.inf)
    for number, split in enumerate(splits):
        training = split.training()
        smoothing = HeldOutClicks.of(training).best_smoothing()
        for name, candidates in choices.items():
            models = _models(training, smoothing, candidates)
            del models["raw"]
            if name in (ANY_WITH_LINKS, ANY_PAGE):
                limits = no_sinks if name == ANY_WITH_LINKS else None
                models = {
                    method: (replace(problem, quality=0, relevance=None, limits=limits), edges)
                    for method, (problem, edges) in models.items()
                }
            table = _plans(
                training, split.held_out, topics, models, candidates, SearchOptions(**search)
            )
            yield table.assign(**keys, candidates=name, split=number)


def _plans(
    training: Trails,
    held_out: Trails,
    topics: dict[str, Floats],
    models: dict[str, tuple[Problem, Indices]],
    candidates: Nodes,
    options: SearchOptions,
) -> pd.DataFrame:
    """Plan for each topic with each model and with the rival, and replay each plan."""
    rows = []
    for topic, costs in topics.items():
        for method, (problem, edges) in models.items():
            outcome, targets = (
                rewire(replace(problem, costs=costs), options),
                training.graph.targets.copy(),
            )
            targets[edges] = outcome.graph.targets
            promised = 1 - outcome.final_exposure / (outcome.initial_exposure or np.nan)
            rows.append((topic, method, promised, replayed(held_out, costs, targets)))
        # The rival has no model, so it promises what it removes from the training walks.
        targets = _most_clicked_redirected(training, costs, candidates, options.budget)
        promised = replayed(training, costs, targets)
        rows.append((topic, "redirect", promised, replayed(held_out, costs, targets)))
    return pd.DataFrame(rows, columns=["topic", "method", "promised", "replayed"])


def _weighted(trails: Trails, weights: Floats | None) -> Graph:
    """Return the walks' graph with these edge weights, and with α fitted to the walks."""
    return Graph.from_lists(
        trails.graph.offsets, trails.graph.targets, trails.alpha, weights=weights
    )


def _views_per_walk(trails: Trails) -> Floats:
    return np.bincount(trails.nodes, minlength=trails.graph.node_count) / trails.ends.sum()


def _models(
    trails: Trails, smoothing: float, candidates: Nodes
) -> dict[str, tuple[Problem, Indices]]:
    """Return three models of the clicks: "uniform", "raw" and "smoothed".

    Each model is a problem with the fitted α and start weights, paired with the numbers that its
    edges have in the whole graph. The raw model has only the links that were clicked, as when a
    log's rows are summed.
    """
    graph, clicks = trails.graph, trails.clicks
    all_edges, clicked = np.arange(graph.edge_count), np.flatnonzero(clicks)
    offsets = np.searchsorted(clicked, graph.offsets)
    raw = Graph.from_lists(offsets, graph.targets[clicked], trails.alpha, weights=clicks[clicked])
    graphs = {
        "uniform": (_weighted(trails, None), all_edges),
        "raw": (raw, clicked),
        "smoothed": (_weighted(trails, trails.weights(smoothing)), all_edges),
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
    """Return the targets of all links after the rival's plan.

    The rival takes the most clicked links into the topic. It gives each the first candidate that
    lies outside the topic and is not yet in the page's list.
    """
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
