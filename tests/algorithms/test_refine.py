import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle
from random_problems import problems, random_problem

from gamine.algorithms.rewire import rewire
from gamine.model.walk import Walk
from gamine.options.search import SearchOptions


@given(problems(25))
def test_refinement_is_never_worse(problem):
    greedy, refined = (
        rewire(problem, SearchOptions(budget=5, refine=flag)) for flag in (False, True)
    )
    assert refined.final_exposure <= greedy.final_exposure


def test_refinement_is_often_better():
    def left(seed, refine):
        return rewire(
            random_problem(seed, n=40), SearchOptions(budget=8, refine=refine)
        ).final_exposure

    assert sum(left(seed, True) < left(seed, False) * 0.9999 for seed in range(12)) >= 2


@given(problems(12, alpha=0.05), st.integers(0, 2**32))
def test_a_forecast_and_a_jump_agree_with_making_the_changes(problem, seed):
    rng, oracle, walk = np.random.default_rng(seed), Oracle(problem), Walk.of(problem)
    targets = np.array(oracle.initial, dtype=np.int32)
    tolerance = 1e-6 * oracle.n**2 / problem.graph.alpha
    for _ in range(3 if len(targets) else 0):
        edges = rng.permutation(len(targets))[:5]
        news = np.where(
            rng.random(len(edges)) < 0.3,
            problem.graph.targets[edges],
            rng.integers(oracle.n, size=len(edges)),
        ).astype(np.int32)
        forecast = walk.forecast(edges, news)
        for place, edge in enumerate(edges):
            before, targets[edge] = oracle.exposure(targets), news[place]
            assert forecast.gains[place] == pytest.approx(
                before - oracle.exposure(targets), abs=tolerance
            )
            forecast.make(place)
        walk.redirect_all(edges, news)
        assert walk.total == pytest.approx(oracle.exposure(targets), abs=tolerance)


def test_more_changes_than_one_forecast_holds_are_undone_in_turns(monkeypatch):
    monkeypatch.setattr("gamine.algorithms.refine.MOST_FORECAST", 4)
    test_refinement_is_often_better()
