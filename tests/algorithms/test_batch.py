"""Many rewirings for each solve; the contract checks each step and each known exposure."""

from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle
from random_problems import fully_relevant, limited, problems, random_problem

from gamine.algorithms import batch
from gamine.algorithms.rewire import rewire
from gamine.algorithms.rewired_graph import Move, RewiredGraph
from gamine.algorithms.search import totals_at_every
from gamine.model import iterated_walk
from gamine.options.search import SearchOptions


@given(problems(14) | problems(14, extreme=True) | limited(problems(14)), st.booleans())
def test_every_round_helps_and_the_run_ends_when_nothing_does(problem, large_rounds):
    with patch.object(batch, "OF_NODES", 0.5 if large_rounds else batch.OF_NODES):
        oracle, outcome = Oracle(problem), rewire(problem, SearchOptions("batch", budget=10**9))
    totals = outcome.totals[~np.isnan(outcome.totals)]
    assert (np.diff(totals) < 0).all()
    *_, (targets, _) = oracle.steps(outcome)
    assert outcome.stop_reason == "no_gain"
    assert max(oracle.gains(targets).values(), default=0) <= 1e-6 * totals[0] + 1e-10


@pytest.mark.parametrize("quality", [0, 0.9])
def test_rounds_grow_with_the_plan(quality):
    problem, options = random_problem(2, n=250, quality=quality), SearchOptions("batch", budget=90)
    ends = np.flatnonzero(~np.isnan(rewire(problem, options).totals))
    sizes, allowed = np.diff(ends), np.maximum(ends[:-1] // 10, 1)
    assert np.all(sizes <= allowed)
    assert sizes.max() > 5


def test_moves_that_undo_each_others_gain_do_not_spoil_a_small_budget():
    lists, weights = [[2, 1], [3], [0], [], [1], [2]], [1, 200, 1, 1, 1, 1]
    problem = fully_relevant(lists, [0, 1, 0, 1, 1, 0], weights=weights)
    assert rewire(problem, SearchOptions("batch", budget=5)).final_exposure == pytest.approx(3)


@pytest.mark.parametrize("quality", [0, 0.9])
@pytest.mark.parametrize("seed", range(4))
def test_rough_rounds_choose_as_well_and_report_only_exact_totals(monkeypatch, seed, quality):
    problem = random_problem(seed, n=300, quality=quality)
    options, oracle = SearchOptions("batch", budget=100), Oracle(problem)
    exact = rewire(problem, options)
    monkeypatch.setattr(iterated_walk, "LEAST_EDGES", 0)
    rough = rewire(problem, options)
    assert np.isnan(rough.totals).sum() > np.isnan(exact.totals).sum()
    assert rough.final_exposure <= exact.final_exposure + 0.02 * exact.initial_exposure
    for (targets, _), total in zip(oracle.steps(rough), rough.totals, strict=True):
        assert np.isnan(total) or total == pytest.approx(oracle.exposure(targets), rel=1e-6)


@given(problems(14) | problems(14, extreme=True), st.integers(2, 5), st.sampled_from([0, 10**6]))
def test_a_plan_scored_at_every_few_steps_has_exact_totals_there(problem, every, least_edges):
    plan, oracle = rewire(problem, SearchOptions("bl1", budget=11)), Oracle(problem)
    rewired = RewiredGraph(problem)
    for move in map(Move, plan.edges.tolist(), plan.new_targets.tolist()):
        rewired.apply(move)
    with patch.object(iterated_walk, "LEAST_EDGES", least_edges):
        totals = totals_at_every(rewired, every)
    for step, (targets, move) in enumerate(oracle.steps(plan)):
        expected = oracle.exposure(targets) if step % every == 0 or move is None else np.nan
        assert totals[step] == pytest.approx(expected, rel=1e-6, abs=1e-12, nan_ok=True)


def test_exposure_is_empty_within_a_round_in_every_output(example, cli):
    graph = "edges.csv --costs costs.csv --relevance relevance.csv"
    cli(f"rewire {graph} --algorithm batch --budget 26 --segregation --trade-off 0.9 --out out")
    plan = pd.read_csv("out/rewirings.csv", index_col="step")
    ends = plan.exposure.dropna().index
    assert 20 < len(ends) < 26 == ends[-1]
    assert plan.gain.isna().any()
    cli("report out")
    assert "nan" not in (example / "out/report.html").read_text().lower()
    cli(f"evaluate {graph} --rewirings out/rewirings.csv --out again")
    again = pd.read_csv("again/rewirings.csv", index_col="step").exposure
    assert again[ends].tolist() == pytest.approx(plan.exposure.dropna().tolist())
    cli(f"evaluate {graph} --rewirings out/rewirings.csv --every 10 --out again")
    few = pd.read_csv("again/rewirings.csv", index_col="step").exposure.dropna()
    assert few.to_dict() == pytest.approx(again[[10, 20, 26]].to_dict())
