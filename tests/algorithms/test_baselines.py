from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle, moved
from random_problems import problems, random_problem
from scipy import stats

from gamine.algorithms.baselines import RandomRewiring
from gamine.algorithms.rewire import rewire
from gamine.options.search import SearchOptions


@pytest.mark.parametrize("quality", [0, 0.9])
def test_bl1_is_uniform_over_permitted_rewirings(quality):
    problem = random_problem(5, n=7, quality=quality)
    oracle, drawn = Oracle(problem), Counter()
    for seed in range(2000):
        search = RandomRewiring(problem, SearchOptions("bl1", seed=seed))
        search.step()
        drawn[search.rewired.moves[0]] += 1
    assert sorted(drawn) == oracle.moves(oracle.initial)
    assert stats.chisquare(list(drawn.values())).pvalue > 0.001


@pytest.mark.parametrize("algorithm", ["bl2", "bl3"])
@given(problem=problems(alpha=0.05))
def test_bl2_and_bl3_follow_their_order_of_criteria(algorithm, problem):
    oracle, outcome = Oracle(problem), rewire(problem, SearchOptions(algorithm, budget=4))
    for targets, move in oracle.steps(outcome):
        x, y = oracle.vectors(targets)
        useful = [m for m, value in oracle.estimates(targets).items() if value > 1e-6]
        if move is None:
            assert outcome.stop_reason == "budget" or not useful
            return
        keys = np.array([(x[targets[e]], y[oracle.source[e]], -x[k]) for e, k in [move, *useful]])
        first, second, _ = (keys if algorithm == "bl2" else keys[:, [1, 0, 2]]).T
        assert first[0] >= first.max() - 1e-6
        assert second[0] >= second[np.abs(first - first[0]) < 1e-12].max() - 1e-6
        assert x[move[1]] <= min((x[k] for e, k in useful if e == move[0]), default=np.inf) + 1e-6


@pytest.mark.parametrize("seed", range(12))
def test_bl4_takes_the_best_initial_estimates_by_falling_gain(seed):
    problem = random_problem(seed, n=14)
    problem.costs[:] = np.random.default_rng(seed).random(14)  # no ties
    oracle, outcome = Oracle(problem), rewire(problem, SearchOptions("bl4", budget=8))
    estimates, gains = oracle.estimates(oracle.initial), oracle.gains(oracle.initial)
    targets, chosen = oracle.initial, {}
    for edge, k in sorted(estimates, key=lambda move: -round(estimates[move], 9)):
        if edge not in chosen and estimates[edge, k] > 1e-9 and oracle.permits(targets, edge, k):
            targets, chosen[edge] = moved(targets, edge, k), k
    expected = sorted(list(chosen.items())[:8], key=lambda move: -round(gains[move], 9))
    assert list(zip(outcome.edges, outcome.new_targets, strict=True)) == expected


def harm_carried(oracle, targets):
    visits = oracle.vectors(targets)[1][oracle.source]
    return visits * oracle.p * oracle.problem.costs[np.array(targets, int)]


def costly_in_degrees(oracle, targets):
    costs, edges = oracle.problem.costs, zip(oracle.source, targets, strict=True)
    scores = [costs[i] * costs[j] * (targets.count(i) + targets.count(j)) for i, j in edges]
    return np.where(harm_carried(oracle, targets) > 1e-12, scores, 0)  # Some walk must use it.


@pytest.mark.parametrize(
    ("name", "score"), [("busiest-link", harm_carried), ("in-degree", costly_in_degrees)]
)
@given(problem=problems(alpha=0.05))
def test_a_simple_rule_takes_the_best_scored_link_that_can_be_improved(name, score, problem):
    oracle, outcome = Oracle(problem), rewire(problem, SearchOptions(name, budget=4))
    for targets, move in oracle.steps(outcome):
        x, harm = oracle.vectors(targets)[0], score(oracle, targets)
        useful = [(e, k) for e, k in oracle.moves(targets) if x[k] < x[targets[e]] - 1e-6]
        if move is None:
            assert outcome.stop_reason == "budget" or all(harm[e] < 1e-6 for e, _ in useful)
            return
        edge, target = move
        assert harm[edge] > 0
        assert x[target] < x[targets[edge]]
        assert all(harm[edge] >= harm[e] - 1e-6 for e, _ in useful)
        assert all(x[target] <= x[k] + 1e-6 for e, k in useful if e == edge)
