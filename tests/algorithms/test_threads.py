"""The second core changes no bit."""

import threading

import numpy as np
import pytest
from scipy.spatial import KDTree

from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.rewire import rewire
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.model.solver import Solver
from gamine.options.search import SearchOptions
from gamine.threads import both, has_second_core, second_core


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1}, raising=False)
    for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize(
    "options",
    [SearchOptions(budget=140), SearchOptions(budget=12, refine=True), SearchOptions("batch")],
)
def test_one_thread_and_two_give_the_same_bits(monkeypatch, options):
    points = np.random.default_rng(0).random((6000, 4))
    distances, nearest = KDTree(points).query(points, range(2, 22))
    relevance = Relevance.from_ranked(nearest.astype(np.int32), 1 - distances)
    problem = Problem(
        Graph.regular(nearest[:, :4], 0.1), (points[:, 0] < 0.3) * 1.0, relevance, 0.9
    )
    threads, run = set(), Solver._run
    monkeypatch.setattr(
        Solver, "_run", lambda *given: threads.add(threading.get_ident()) or run(*given)
    )
    monkeypatch.setattr("gamine.algorithms.bounds.best.SMALL_WORK", 0)
    monkeypatch.setattr("gamine.algorithms.rewired_graph.MANY_EDGES", 0)

    def results():
        outcome = rewire(problem, options)
        arrays = (outcome.edges, outcome.new_targets, outcome.totals)
        return [array.tobytes() for array in arrays], gain_bound(problem, 10)

    alone = results()
    assert len(threads) == 1
    with second_core():
        assert results() == alone
    assert len(threads) == 2


def test_the_usual_variable_keeps_a_run_to_one_thread(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    with second_core():
        assert not has_second_core()


def test_work_does_not_wait_for_itself_and_errors_reach_the_caller():
    def nested():
        return both(threading.get_ident, threading.get_ident)

    with second_core():
        assert [len(set(pair)) for pair in both(nested, nested)] == [1, 1]
        with pytest.raises(ZeroDivisionError):
            both(int, lambda: 1 / 0)
