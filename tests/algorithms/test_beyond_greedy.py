import pytest
from hypothesis import given
from oracle import Oracle, moved
from random_problems import fully_relevant, problems, random_problem

from gamine.algorithms.bound import gain_bound
from gamine.algorithms.rewire import rewire
from gamine.options import Options


def least_exposure(oracle, budget):
    """Over every sequence of up to `budget` rewirings."""
    seen = frontier = {tuple(oracle.initial)}
    for _ in range(budget):
        frontier = {
            tuple(moved(t, *move)) for t in frontier for move in oracle.moves(list(t))
        } - seen
        seen = seen | frontier
    return min(map(oracle.exposure, seen))


@pytest.mark.parametrize(("budget", "nodes"), [(1, 9), (2, 6), (3, 5)])
def test_no_rewirings_gain_more_than_the_bound(budget, nodes):
    @given(problems(nodes, quality=0.0) | problems(nodes, extreme=True, quality=0.0))
    def check(problem):
        oracle = Oracle(problem)
        initial = oracle.exposure(oracle.initial)
        bound = gain_bound(problem, budget)
        assert initial - least_exposure(oracle, budget) <= bound + 1e-12 * (1 + initial)
        assert bound <= initial * (1 + 1e-6) - oracle.start @ problem.costs + 1e-12

    check()


def test_the_bound_is_tight_where_cutting_and_rewiring_agree():
    problem = fully_relevant([[3], [3], [3], [], []], [0, 0, 0, 1, 0])
    assert gain_bound(problem, 2) == pytest.approx(2 * 0.95, rel=1e-5)
    assert gain_bound(problem, 0) == 0


@given(problems(25))
def test_refinement_is_never_worse(problem):
    greedy, refined = (rewire(problem, Options(budget=5, refine=flag)) for flag in (False, True))
    assert refined.final_exposure <= greedy.final_exposure


def test_refinement_is_often_better():
    def left(seed, refine):
        return rewire(random_problem(seed, n=40), Options(budget=8, refine=refine)).final_exposure

    assert sum(left(seed, True) < left(seed, False) * 0.9999 for seed in range(12)) >= 2
