from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle
from random_problems import fully_relevant, limited, problems, random_problem

from gamine.algorithms.rewire import rewire
from gamine.errors import InputError
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions


def assert_greedy(problem, options, values_of):
    """Each move has the highest value, and an early stop means that none is positive."""
    oracle, outcome = Oracle(problem), rewire(problem, options)
    tolerance = 1e-6 * max(outcome.initial_exposure, 1e-6)
    for targets, move in oracle.steps(outcome):
        if move or outcome.stop_reason == "no_gain":
            values, best = values_of(oracle, targets)
            assert (values[move] if move else 0) >= best - tolerance


@pytest.mark.parametrize("algorithm", ["naive", "exact"])
@given(problem=problems(9) | limited(problems(9)))
def test_naive_and_exact_pick_a_best_rewiring(algorithm, problem):
    def gains(oracle, targets):
        values = oracle.gains(targets)
        return values, max(values.values(), default=0)

    assert_greedy(problem, SearchOptions(algorithm, budget=4), gains)


@given(problems(9) | limited(problems(9)))
def test_without_the_recheck_gamine_maximises_sigma_tau(problem):
    def estimates(oracle, targets):
        values = oracle.estimates(targets)
        return values, max(values.values(), default=0)

    assert_greedy(problem, SearchOptions(budget=4, recheck=0), estimates)


@pytest.mark.parametrize("recheck", [3, 100])
@given(problem=problems(9) | limited(problems(9)))
def test_the_recheck_takes_the_best_of_the_leading_moves(recheck, problem):
    def rechecked(oracle, targets):
        gains, estimates = oracle.gains(targets), oracle.estimates(targets)
        scored = []
        for edge in {edge for edge, _ in gains}:
            own = {move: value for move, value in estimates.items() if move[0] == edge}
            top = max(own.values())
            # Which of several tied targets or moves is taken is left open here.
            scored.append((top, min(gains[move] for move in own if own[move] >= top - 1e-4)))
        scored.sort(reverse=True)
        cut = scored[recheck][0] + 1e-4 if len(scored) > recheck else -np.inf
        return gains, max((gain for value, gain in scored if value > cut), default=0)

    assert_greedy(problem, SearchOptions(budget=4, recheck=recheck), rechecked)


@pytest.mark.parametrize("algorithm", ["gamine", "naive", "exact", "bl2", "bl3", "bl4"])
def test_ties_go_to_the_earliest_edge_and_node(algorithm):
    problem = fully_relevant([[2], [2], [], [], []], [0.5, 0.5, 1, 0, 0])
    outcome = rewire(problem, SearchOptions(algorithm, budget=1))
    assert (outcome.sources[0], outcome.new_targets[0]) == (0, 3)


def test_under_a_threshold_ties_go_to_the_more_relevant_target():
    problem = fully_relevant([[1], [], [], []], [0, 1, 0, 0])
    problem.relevance.candidates[:3] = [1, 3, 2]
    assert rewire(replace(problem, quality=0.5), SearchOptions()).new_targets.tolist() == [3]


def test_a_budget_larger_than_needed_stops_early():
    outcome = rewire(random_problem(2, n=40), SearchOptions(budget=10**9))
    assert outcome.stop_reason == "no_gain"
    assert np.all(outcome.gains > 0)


@pytest.mark.parametrize("algorithm", ["naive", "exact"])
def test_exhaustive_greedy_refuses_large_graphs(algorithm):
    ring = Graph.regular((np.arange(2001)[:, None] + 1) % 2001, 0.1)
    with pytest.raises(InputError, match=r"2,000 nodes.*use the algorithm gamine"):
        rewire(Problem(ring, np.ones(2001)), SearchOptions(algorithm))
