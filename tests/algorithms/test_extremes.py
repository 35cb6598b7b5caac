"""Weights of many magnitudes, few entry nodes, and exposure that all but vanishes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import Oracle
from random_problems import clicked, problems, random_problem
from scipy import sparse

import gamine
from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.rewire import rewire
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions


def series(graph, vector, terms=1500):
    """F·vector as its power series, which keeps even the tiniest entries accurate."""
    shape = (graph.node_count,) * 2
    matrix = sparse.csr_array((graph.probabilities, (graph.sources, graph.targets)), shape)
    total = vector
    for _ in range(terms):
        total = vector + matrix @ total
    return total


def crawl(seed, n, orders, entries):
    """Heavy-tailed targets, a tenth of them harmful."""
    rng = np.random.default_rng(seed)
    targets = (n * rng.random((n, 4)) ** 3).astype(int)
    pairs = np.unique(np.arange(n)[:, None] * n + targets)
    offsets = np.searchsorted(pairs, np.arange(n + 1) * n)
    plain = Problem(Graph.from_lists(offsets, pairs % n, 0.05), 1.0 * (rng.random(n) < 0.1))
    return clicked(plain, seed, orders, entries)


@settings(max_examples=max(settings().max_examples // 15, 4))
@given(st.integers(0, 2**32), st.sampled_from([3, 6, 12]), st.sampled_from([1, 20]))
def test_single_precision_follows_exposure_down_to_nothing(seed, orders, entries):
    problem = crawl(seed, 6000, orders, entries)
    outcome, graph = rewire(problem, SearchOptions(budget=60)), problem.graph.copy()
    totals = {0: problem.walks @ series(graph, problem.costs, 600)}
    for step, (edge, target) in enumerate(zip(outcome.edges, outcome.new_targets, strict=True), 1):
        graph.targets[edge] = target
        if step % 20 == 1 or step == len(outcome.edges):
            totals[step] = problem.walks @ series(graph, problem.costs, 600)
    found = np.append(outcome.initial_exposure, outcome.exposures)[list(totals)]
    assert found == pytest.approx(list(totals.values()), abs=1e-6 * totals[0] + 1e-15)
    assert gain_bound(problem, 60) >= totals[0] - totals[len(outcome.edges)] - 1e-15


@given(problems(9, extreme=True))
def test_a_run_stops_only_when_nothing_helps(problem):
    oracle, outcome = Oracle(problem), rewire(problem, SearchOptions(budget=10**6))
    left_over = max(oracle.gains(outcome.graph.targets.tolist()).values(), default=0)
    assert left_over <= 1e-8 * outcome.initial_exposure + 1e-10


@pytest.mark.parametrize("seed", range(12))
def test_refinement_spends_the_budget_or_has_no_move_left(seed):
    problem = random_problem(seed, n=15, quality=0.8)
    budget = len(rewire(problem, SearchOptions(budget=10**6)).edges)
    outcome = rewire(problem, SearchOptions(budget=budget, refine=True))
    gains = Oracle(problem).gains(outcome.graph.targets.tolist()).values()
    assert len(outcome.edges) == budget or max(gains, default=0) <= 1e-8 * outcome.initial_exposure


@pytest.mark.parametrize("hops", [50, 100])
def test_a_start_far_from_the_only_cost_gets_its_tiny_exposure(hops):
    n = 6000
    chain = sparse.csr_array(sparse.eye_array(n, k=1) + sparse.eye_array(n, k=-1))
    costs, start = (1.0 * (np.arange(n) == node) for node in (3000, 3000 + hops))
    graph = Graph.from_lists(chain.indptr, chain.indices, 0.05)
    expected = n * series(graph, costs)[3000 + hops]
    result = gamine.rewire(chain, costs, 2, start=start, bound=True)
    assert result.initial_exposure == pytest.approx(expected, rel=1e-6, abs=0)
    assert result.gain_bound >= expected - result.final_exposure > 0.99 * expected
    assert gamine.exposure(chain, costs, start=start).visits @ costs == pytest.approx(
        expected, rel=1e-6, abs=0
    )
