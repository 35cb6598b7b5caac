import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle, moved
from random_problems import problems, random_problem

from gamine.algorithms.rewired_graph import as_arrays
from gamine.kernels.updates import CUT
from gamine.model import solve_cache
from gamine.model.exposure import node_exposures, node_visits, safe_nodes
from gamine.model.graph import Graph
from gamine.model.segregation import segregation, segregation_by_step
from gamine.model.walk import Walk
from gamine.replication.datasets.synthetic import examples


@pytest.mark.parametrize(
    ("example", "expected"), [(examples.oscillating(), 69.74358974), (examples.sheltered(), 3)]
)
def test_figure_1(example, expected):
    graph = example.graph(0.05)
    assert node_exposures(graph, example.costs).sum() == pytest.approx(expected, rel=1e-9)
    assert segregation(graph, example.costs, 1).max() == pytest.approx(1)


@pytest.mark.parametrize(("alpha", "expected"), [(0.5, 7.63636364), (0.1, 6 * 1.3 / 0.73)])
def test_hardness_gadget(alpha, expected):
    gadget = examples.hardness_gadget()
    assert node_exposures(gadget.graph(alpha), gadget.costs).sum() == pytest.approx(expected)


@pytest.mark.parametrize("alpha", [1, 0.05, 1e-6])
def test_unit_costs_without_sinks_give_n_over_alpha(alpha):
    lists = (
        np.arange(500)[:, None] + np.random.default_rng(0).integers(1, 250, (500, 1)) * [1, 2]
    ) % 500
    graph = Graph.regular(lists, alpha, "skewed")
    assert node_exposures(graph, np.ones(500)).sum() == pytest.approx(500 / alpha, rel=1e-8)


def test_skewed_shares_spread_over_fifths():
    graph = Graph.from_lists([0, 5, 7, 7, 17], np.zeros(17), 0.2, "skewed")
    five = [0.35, 0.25, 0.2, 0.15, 0.05]
    assert graph.probabilities / 0.8 == pytest.approx([*five, 0.7, 0.3, *np.repeat(five, 2) / 2])


@given(problems(30))
def test_exposure_visits_and_safety_match_the_oracle(problem):
    oracle, graph = Oracle(problem), problem.graph
    exposure, visits = oracle.vectors(oracle.initial)
    assert node_exposures(graph, problem.costs) == pytest.approx(exposure, rel=1e-8, abs=1e-9)
    assert node_visits(graph, problem.walks) == pytest.approx(visits, rel=1e-8, abs=1e-9)
    steps = np.eye(oracle.n) + (oracle.transitions(oracle.initial) > 0)
    reaches_harm = np.linalg.matrix_power(steps, oracle.n) @ problem.costs > 0
    assert np.array_equal(safe_nodes(graph, problem.costs), ~reaches_harm)


def test_a_node_whose_exposure_underflows_is_not_safe():
    chain = Graph.from_lists([*range(2001), 2000], np.arange(1, 2001), 0.9)
    costs = np.eye(1, 2001, 2000)[0]
    assert node_exposures(chain, costs)[0] == 0
    assert not safe_nodes(chain, costs).any()


@pytest.mark.parametrize("vectors", [32, 384], ids=["evicting", "roomy"])
@pytest.mark.parametrize("alpha", [0.05, 1e-4])
def test_a_walk_stays_exact_over_hundreds_of_changes(alpha, vectors, monkeypatch):
    monkeypatch.setattr(solve_cache, "MOST_VECTORS", vectors)
    problem, rng = random_problem(1, n=80, alpha=alpha), np.random.default_rng(0)
    oracle, walk = Oracle(problem), Walk(problem.graph, problem.costs, problem.walks)
    targets = oracle.initial
    for step in range(300):
        edge, target = (
            int(rng.integers(len(targets))),
            CUT if step % 20 == 0 else int(rng.integers(80)),
        )
        before, gain = oracle.exposure(targets), walk.gains(*as_arrays([(edge, target)]))[0]
        walk.expect(
            rng.integers(walk.graph.edge_count, size=9), rng.integers(80, size=9, dtype=np.int32)
        )
        walk.redirect(edge, target)
        if target == CUT:
            oracle.p[edge] = 0
        else:
            targets = moved(targets, edge, target)
        assert walk.total == pytest.approx(oracle.exposure(targets), rel=1e-7)
        assert gain == pytest.approx(before - walk.total, abs=1e-7 * max(before, walk.total))
        inverse = oracle.fundamental(targets)
        assert np.allclose(walk.column(step % 80), inverse[:, step % 80], atol=1e-6 * inverse.max())
        assert np.allclose(walk.row(step % 80), inverse[step % 80], atol=1e-6 * inverse.max())


def test_a_walk_refreshes_itself_when_it_drifts():
    problem = random_problem(1, n=30)
    oracle, walk = Oracle(problem), Walk(problem.graph, problem.costs, problem.walks)
    walk._base_exposure *= 1.001
    walk.redirect(0, 5)
    assert walk.total == pytest.approx(oracle.exposure(moved(oracle.initial, 0, 5)), rel=1e-9)


@given(problems())
def test_segregation_is_scored_at_every_step_of_any_run(problem):
    oracle, rng = Oracle(problem), np.random.default_rng(0)
    edges = rng.permutation(np.repeat(np.arange(len(oracle.initial)), 2))[:15]
    new_targets = rng.integers(oracle.n, size=len(edges)).astype(np.int32)
    states = [oracle.initial]
    for move in zip(edges, new_targets, strict=True):
        states.append(moved(states[-1], *move))
    expected = [oracle.segregation(targets, 0.4) for targets in states]
    maxima, totals = segregation_by_step(problem.graph, problem.costs, 0.4, edges, new_targets)
    assert maxima == pytest.approx([z.max(initial=0) for z in expected])
    assert totals == pytest.approx([z.sum() for z in expected])
