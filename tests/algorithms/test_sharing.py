"""Runs that share their solves get the bits that they would get alone."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from random_problems import problems, random_problem
from scipy.spatial import KDTree

from gamine.algorithms.bounds.best import only_bound
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.model import solve_cache
from gamine.model.graph import Graph
from gamine.model.problem import Problem
from gamine.model.relevance import Relevance
from gamine.model.solve_cache import SolveCache
from gamine.model.solver import Solver
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions


def refined_gamine(problem, options):
    return rewire(problem, replace(options, refine=True))


METHODS = [*(search.solve for search in SEARCHES.values()), refined_gamine, only_bound]


def results(outcome):
    steps = (outcome.edges, outcome.new_targets, np.nan_to_num(outcome.exposures, nan=-1))
    return [*map(list, steps), outcome.initial_exposure, outcome.gain_bound]


@given(problems(14, alpha=0.05))
def test_every_algorithm_in_turn_on_one_graph(problem):
    shared, options = (
        SolveCache(problem.graph, "shared"),
        SearchOptions(budget=3),
    )
    for number, solve in enumerate(METHODS):
        own = replace(problem, costs=np.roll(problem.costs, number // 2))
        assert results(solve(replace(own, solve_cache=shared), options)) == results(
            solve(own, options)
        )


@pytest.mark.parametrize("room", [40, 4096], ids=["with eviction", "with room"])
def test_in_single_precision_fewer_systems_are_solved(monkeypatch, room):
    points = np.random.default_rng(0).random((6000, 4))
    distances, nearest = KDTree(points).query(points, range(2, 22))
    relevance = Relevance.from_ranked(nearest.astype(np.int32), 1 - distances)
    graph, solved, solve_units = Graph.regular(nearest[:, :4], 0.05), [], Solver.solve_units
    monkeypatch.setattr(solve_cache, "MOST_VECTORS", min(room, 384))
    monkeypatch.setattr(solve_cache, "SHARED_VECTORS", room + 8)
    monkeypatch.setattr(
        Solver, "solve_units", lambda *given: solved.append(1) or solve_units(*given)
    )

    def run(shared):
        solved.clear()
        cells = [
            Problem(graph, (points[:, 0] < share) * 1.0, relevance, quality, solve_cache=shared)
            for share in (0.3, 0.31)
            for quality in (0, 0.9, 0.95, 0.99)
        ]
        return [results(METHODS[0](cell, SearchOptions(budget=30))) for cell in cells], len(solved)

    (alone, blocks_alone), (together, blocks) = run(None), run(SolveCache(graph, "shared"))
    assert together == alone
    assert room == 40 or blocks < blocks_alone / 2


def test_an_earlier_walk_cannot_go_on_with_vectors_that_it_has_lost():
    problem = random_problem(1)
    problem = replace(problem, solve_cache=SolveCache(problem.graph, "shared"))
    earlier, _ = Walk.of(problem), Walk.of(problem)
    with pytest.raises(AssertionError, match="a later run"):
        earlier.column(0)
