"""Each bound alone, against exhaustive search."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle, moved
from random_problems import fully_relevant, problems

from gamine.algorithms.bounds.best import gain_bound
from gamine.algorithms.bounds.cutting import cutting_bound
from gamine.algorithms.bounds.floor import exposure_floors
from gamine.algorithms.bounds.stopping import stopping_bound, walks_reaching
from gamine.model.walk import Walk


def within(oracle, budget):
    """Every graph that up to `budget` permitted rewirings lead to."""
    seen = frontier = {tuple(oracle.initial)}
    for _ in range(budget):
        frontier = {
            tuple(moved(t, *move)) for t in frontier for move in oracle.moves(list(t))
        } - seen
        seen = seen | frontier
    return seen


@pytest.mark.parametrize(("budget", "nodes"), [(1, 9), (2, 6), (3, 5)])
def test_no_plan_beats_a_bound_however_little_work_it_gets(budget, nodes):
    @given(problems(nodes) | problems(nodes, extreme=True), st.sampled_from([0, 2, 24, 2000]))
    def check(problem, work):
        oracle, walk = Oracle(problem), Walk.of(problem)
        initial, least = (
            oracle.exposure(oracle.initial),
            min(map(oracle.exposure, within(oracle, budget))),
        )
        assert initial - least <= gain_bound(problem, budget) + 1e-12 * (1 + initial)
        assert (
            gain_bound(problem, budget)
            <= initial * (1 + 1e-6) - oracle.start @ problem.costs + 1e-12
        )
        if problem.graph.edge_count:
            vectors, floors = (walk.exposure, walk.visits), exposure_floors(problem, work)[1]
            reaching = walks_reaching(problem.graph, walk.visits, walk.exposure, floors, work)
            margin = 1e-7 * initial + 1e-12
            assert (
                stopping_bound(problem, budget, vectors, floors, reaching, work) <= least + margin
            )
            assert initial - cutting_bound(walk, budget, work) <= least + margin

    check()


def least_with_any_budget(oracle):
    """Value iteration over every list that a node can reach. Lists change independently."""
    choices = []
    for node in range(oracle.n):
        edges = range(*oracle.offsets[node : node + 2])
        seen = frontier = {tuple(oracle.initial)}
        while frontier:
            steps = product(map(list, frontier), edges, range(oracle.n))
            frontier = {tuple(moved(*step)) for step in steps if oracle.permits(*step)} - seen
            seen = seen | frontier
        choices.append(
            (np.array([oracle.listed(t, node) for t in seen], int), np.array(oracle.p)[edges])
        )
    values = np.zeros(oracle.n)
    for _ in range(150):
        values = oracle.problem.costs + [(values[lists] @ p).min() for lists, p in choices]
    return values, [values[lists].min(axis=0) for lists, _ in choices]


@given(problems(6, alpha=0.2), st.sampled_from([0, 0.3]))
def test_no_number_of_rewirings_goes_below_the_floors(problem, base_cost):
    problem = replace(problem, costs=np.maximum(problem.costs, base_cost))
    of_nodes, of_edges = least_with_any_budget(Oracle(problem))
    floors = exposure_floors(problem, 100)
    assert (floors[0] <= of_nodes + 1e-9).all()
    assert (floors[1] <= np.concatenate(of_edges) + 1e-9).all()


def test_the_bound_is_tight_where_cutting_and_rewiring_agree():
    problem = fully_relevant([[3], [3], [3], [], []], [0, 0, 0, 1, 0])
    assert gain_bound(problem, 2) == pytest.approx(2 * 0.95, rel=1e-5)
    assert gain_bound(problem, 0) == 0


def test_the_floor_knows_that_a_list_takes_no_target_twice_and_keeps_its_quality():
    problem = fully_relevant([[1, 2], [], [], [], []], [0, 1, 1, 0, 0])
    problem.relevance.scores[:4] = [1, 1, 1, 0.1]
    assert gain_bound(replace(problem, quality=0.9), 2) == pytest.approx(0.95 / 2, rel=1e-2)
    assert gain_bound(replace(problem, quality=0.1), 2) == pytest.approx(0.95, rel=1e-2)


def test_stopping_proves_what_cutting_cannot():
    """Every walk passes 0, 1 and then 2; only the last edge matters, and nothing is quite safe."""
    problem = fully_relevant([[1], [2], [], []], [0.5, 0.5, 1, 0.5], alpha=0.5)
    oracle = Oracle(problem)
    best = oracle.exposure(oracle.initial) - min(map(oracle.exposure, within(oracle, 1)))
    assert gain_bound(problem, 1) == pytest.approx(best, rel=1e-2)
    assert cutting_bound(Walk.of(problem), 1, 2) > 1.9 * best
