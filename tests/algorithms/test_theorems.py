"""The paper's Theorem 3 and its corollary, against exhaustive search on small graphs."""

import math
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle, moved
from random_problems import fully_relevant

from gamine.algorithms.rewire import rewire
from gamine.options.search import SearchOptions

OTHERS, LONGEST = 4, 2
SAFE = range(OTHERS, OTHERS + LONGEST)  # as many as the longest list has entries


@st.composite
def with_safe_nodes(draw):
    """Draw a graph that meets the theorem's condition. Its safe nodes are harmless sinks."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    lists = [
        rng.choice(np.delete(np.arange(OTHERS + 1), node), rng.integers(1, LONGEST + 1), False)
        for node in range(OTHERS)
    ]
    costs = [1, *rng.random(OTHERS - 1) * (rng.random(OTHERS - 1) < 0.7), *[0] * LONGEST]
    weights = 0.05 + rng.random(sum(map(len, lists)))
    alpha = draw(st.sampled_from([0.01, 0.05, 0.5]))
    return fully_relevant([*map(list, lists), *[[]] * LONGEST], costs, alpha, weights)


def gains_of_all_sets(oracle):
    """Return the gain of sending each set of edges to safe nodes, without a repeated edge."""
    edges = [edge for edge, target in enumerate(oracle.initial) if target not in SAFE]
    gains = {}
    for size in range(len(edges) + 1):
        for chosen in combinations(edges, size):
            targets = oracle.initial
            for edge in chosen:
                listed = oracle.listed(targets, oracle.source[edge])
                targets = moved(targets, edge, next(k for k in SAFE if k not in listed))
            gains[frozenset(chosen)] = oracle.exposure(oracle.initial) - oracle.exposure(targets)
    return edges, gains


def least_exposure(oracle, targets, budget):
    """Try every sequence of at most `budget` rewirings, to any targets."""
    moves = oracle.moves(targets) if budget else []
    after = (least_exposure(oracle, moved(targets, *move), budget - 1) for move in moves)
    return min([oracle.exposure(targets), *after])


@given(with_safe_nodes())
def test_the_gain_is_monotone_and_submodular(problem):
    edges, gains = gains_of_all_sets(Oracle(problem))
    for chosen, gain in gains.items():
        for edge in set(edges) - chosen:
            added = gains[chosen | {edge}] - gain
            assert added >= -1e-9
            for other in set(edges) - chosen - {edge}:
                assert gains[chosen | {other, edge}] - gains[chosen | {other}] <= added + 1e-9


@given(with_safe_nodes())
def test_no_plan_beats_the_best_set_of_edges_sent_to_safe_nodes(problem):
    _, gains = gains_of_all_sets(oracle := Oracle(problem))
    best = oracle.exposure(oracle.initial) - least_exposure(oracle, oracle.initial, 2)
    assert best == pytest.approx(max(gain for chosen, gain in gains.items() if len(chosen) <= 2))


@pytest.mark.parametrize("algorithm", ["exact", "naive"])
@given(problem=with_safe_nodes(), budget=st.integers(1, 4))
def test_greedy_gains_at_least_the_guaranteed_share(algorithm, problem, budget):
    _, gains = gains_of_all_sets(Oracle(problem))
    best = max(gain for chosen, gain in gains.items() if len(chosen) <= budget)
    outcome = rewire(problem, SearchOptions(algorithm, budget))
    gain = outcome.initial_exposure - outcome.final_exposure
    assert (1 - 1 / math.e) * best - 1e-8 <= gain <= best + 1e-8
