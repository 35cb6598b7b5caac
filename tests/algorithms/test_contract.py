"""What holds for every algorithm."""

import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle
from random_problems import fully_relevant, limited, problems, random_problem
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from gamine.algorithms.greedy import Gamine
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.options.search import SearchOptions

EVERY = {name: SearchOptions(name, budget=6) for name in SEARCHES}
EVERY["refined"] = SearchOptions(budget=4, refine=True)
every_algorithm = pytest.mark.parametrize("options", EVERY.values(), ids=EVERY)


def check_contract(problem, options):
    untouched = problem.graph.targets.copy()
    oracle, outcome = Oracle(problem), rewire(problem, options)
    initial = oracle.exposure(oracle.initial)
    exposures = []
    for step, (targets, move) in enumerate(oracle.steps(outcome)):
        exposures.append(oracle.exposure(targets))
        if move:
            assert oracle.permits(targets, *move)
            assert outcome.sources[step] == oracle.source[move[0]]
            assert outcome.old_targets[step] == targets[move[0]]
    tolerance = 1e-6 * max(initial, 1e-6)
    known = ~np.isnan(outcome.totals)
    assert known.all() or (options.algorithm == "batch" and known[0] and known[-1])
    exposures = np.where(known, exposures, np.nan)
    assert outcome.totals == pytest.approx(exposures, abs=tolerance, nan_ok=True)
    assert outcome.gains == pytest.approx(-np.diff(exposures), abs=tolerance, nan_ok=True)
    assert outcome.graph.targets.tolist() == targets
    assert outcome.min_quality == pytest.approx(
        min(oracle.ndcg(targets, i) for i in range(oracle.n))
    )
    assert len(outcome.edges) <= options.budget
    assert (outcome.stop_reason == "budget") == (len(outcome.edges) == options.budget)
    assert np.array_equal(problem.graph.targets, untouched)


@every_algorithm
@given(problem=problems() | problems(extreme=True))
def test_every_step_is_legal_and_its_numbers_are_right(options, problem):
    check_contract(problem, options)


@every_algorithm
@given(problem=limited(problems(16)))
def test_every_step_obeys_the_limits(options, problem):
    check_contract(problem, options)


@pytest.mark.parametrize("alpha", [0.05, 1e-6])
@pytest.mark.parametrize("seed", range(3))
def test_long_runs_and_long_walks_stay_right(seed, alpha):
    check_contract(random_problem(seed, n=150, alpha=alpha, longest=9), SearchOptions(budget=200))


@every_algorithm
def test_a_complete_graph_has_no_rewiring(options):
    outcome = rewire(fully_relevant([[1, 2], [0, 2], [0, 1]], [1, 1, 0]), options)
    assert len(outcome.edges) == 0
    assert outcome.stop_reason != "budget"


@every_algorithm
def test_a_graph_without_edges_keeps_its_costs(options):
    assert rewire(fully_relevant([[], []], [1, 0.5]), options).final_exposure == 1.5


@pytest.mark.parametrize("alpha", [0.01, 0.05])
def test_single_precision_on_large_graphs_stays_right_and_picks_the_same(alpha, monkeypatch):
    rng, n = np.random.default_rng(0), 6000
    points = rng.random((n, 2))
    lists = KDTree(points).query(points, 6)[1][:, 1:]
    problem = Problem(Graph.regular(lists, alpha), rng.random(n) * (rng.random(n) < 0.3))
    search = Gamine(problem, SearchOptions(budget=40))
    assert search.walk._matrix.columns.vectors.dtype == np.float32
    outcome, graph = search.run(), problem.graph.copy()
    for edge, target, total in zip(
        outcome.edges, outcome.new_targets, outcome.exposures, strict=True
    ):
        graph.targets[edge] = target
        matrix = sparse.csc_array((graph.probabilities, (graph.sources, graph.targets)), (n, n))
        expected = spsolve(sparse.eye_array(n, format="csc") - matrix, problem.costs).sum()
        assert total == pytest.approx(expected, rel=1e-7)
    monkeypatch.setattr(Gamine, "precise", True)
    assert rewire(problem, search.options).exposures == pytest.approx(outcome.exposures, rel=1e-6)
