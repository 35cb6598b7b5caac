"""The plain implementation of the paper's algorithm, which the claims about time are judged on."""

from dataclasses import replace

import pytest
from hypothesis import given
from oracle import Oracle
from random_problems import problems, random_problem

from gamine.algorithms.rewire import rewire
from gamine.options.search import SearchOptions
from gamine.replication.cells.algorithms import run_algorithm
from gamine.replication.cells.cell import Cell
from gamine.replication.cells.run import problem_for
from gamine.replication.datasets.store import Dataset
from gamine.replication.studies.timing.plain import Plain


@given(problems(alpha=0.2))
def test_each_round_takes_the_permitted_rewiring_with_the_largest_estimate(problem):
    oracle, outcome = Oracle(problem), Plain(problem, SearchOptions(budget=4)).run()
    for targets, move in oracle.steps(outcome):
        estimates = oracle.estimates(targets)
        best = max([0, *estimates.values()])
        if move:
            assert estimates[move] == pytest.approx(best, abs=1e-8)
        elif outcome.stop_reason != "budget":
            assert best < 1e-8


def test_the_variant_by_rank_is_gamine_under_that_discount():
    problem, options = random_problem(3, n=60, quality=0.9), SearchOptions(budget=8)
    dataset = Dataset({}, {"B1": problem.costs}, problem.relevance, start=problem.start)
    posed = problem_for(Cell("x", "gamine-rank", quality=0.9), dataset, problem.graph, {})
    left = run_algorithm("gamine-rank", posed, options).final_exposure
    assert left == rewire(replace(problem, discount="rank"), options).final_exposure
    assert left != rewire(problem, options).final_exposure
