"""Irregular graphs with sinks, self-loops, zero weights, tied scores and lists that start poor."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from gamine.model.graph import Graph
from gamine.model.limits import Limits
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance


def random_problem(
    seed, n=10, alpha=0.05, quality=0.0, discount="position", longest=4, relative_to="ideal"
):
    rng = np.random.default_rng(seed)
    ranked, loops = rng.random() < 0.6, rng.random() < 0.2
    lists, pairs = [], []
    for i in range(n):
        others = rng.permutation([j for j in range(n) if j != i or loops])[: 3 * longest]
        degree = rng.integers(0, min(longest, len(others)) + 1)
        others = others[: rng.integers(degree, len(others) + 1)]
        scores = (1 - rng.random(len(others)) * rng.choice([0.1, 1])).round(rng.choice([1, 9]))
        scores = np.sort(scores)[::-1] if ranked else scores
        lists.append(others[:degree])
        pairs += zip([i] * len(others), others, scores * (rng.random() < 0.95), strict=True)
    offsets, targets = np.cumsum([0, *map(len, lists)]), np.concatenate(lists)
    weights = rng.random(len(targets)) * (rng.random(len(targets)) < 0.9)
    weights[offsets[:-1][np.diff(offsets) > 0]] += 0.1
    shape = rng.choice(["uniform", "skewed", "weights"])
    shares = {"weights": weights} if shape == "weights" else {"shape": str(shape)}
    costs = (rng.random(n) < rng.choice([0.2, 0.6])) * (
        rng.random(n) if rng.random() < 0.4 else 1.0
    )
    start = rng.random(n) * (rng.random(n) < 0.7) + np.eye(n)[0]
    sources, candidates, scores = np.array(pairs).reshape(-1, 3).T.copy()
    relevance = Relevance.from_pairs(n, sources.astype("i4"), candidates.astype("i4"), scores)
    graph = Graph.from_lists(offsets, targets, alpha, **shares)
    start = start * n / start.sum() if rng.random() < 0.3 else None
    return Problem(
        graph,
        costs,
        relevance,
        quality,
        discount,
        start,
        relative_to=relative_to,
        harm_threshold=0.4,
    )


def clicked(problem, seed, orders, entries):
    """With weights over this many orders of magnitude, and walks from a few nodes only."""
    rng, graph, n = np.random.default_rng(seed), problem.graph, problem.graph.node_count
    weights = 10 ** (orders * rng.random(graph.edge_count))
    start = np.bincount(rng.integers(0, n, entries), minlength=n) * (n / entries)
    weighted = Graph.from_lists(graph.offsets, graph.targets, graph.alpha, weights=weights)
    return replace(problem, graph=weighted, start=start)


def problems(most_nodes=11, extreme=False, **fixed):
    choices = {
        "seed": st.integers(0, 2**32),
        "n": st.integers(1, most_nodes).map(lambda n: most_nodes + 1 - n),
        "alpha": st.sampled_from([0.05, 0.05, 0.2, 0.001, 0.7, 1.0]),
        "quality": st.sampled_from([0.0, 0.0, 0.5, 0.9, 0.99, 1.0]),
        "discount": st.sampled_from(["position", "rank", "weight"]),
        "relative_to": st.sampled_from(["ideal", "current"]),
    }
    plain = st.builds(random_problem, **choices | {k: st.just(v) for k, v in fixed.items()})
    if extreme:
        return st.builds(clicked, plain, choices["seed"], st.integers(2, 14), st.integers(1, 2))
    return plain


def limited(problems):
    def build(problem, seed, per_target, per_source):
        rng, graph = np.random.default_rng(seed), problem.graph
        avoided, kept = (
            rng.random(n) < rng.choice([0, 0.3]) for n in (graph.node_count, graph.edge_count)
        )
        return replace(problem, limits=Limits(avoided, kept, per_target, per_source))

    caps = st.sampled_from([1, 2, np.inf, 1, 2, np.inf, 0])
    return st.builds(build, problems, st.integers(0, 2**32), caps, caps)


def fully_relevant(lists, costs, alpha=0.05, weights=None):
    """A problem from explicit lists, in which every node is a perfect candidate for every other."""
    n = len(lists)
    offsets, targets = np.cumsum([0, *map(len, lists)]), [j for row in lists for j in row]
    others = np.array([[j for j in range(n) if j != i] for i in range(n)], dtype=np.int32)
    graph = Graph.from_lists(offsets, targets, alpha, weights=weights)
    return Problem(
        graph, np.array(costs, float), Relevance.from_ranked(others, np.ones(others.shape))
    )
