"""Many rewirings for each solve; the contract checks each step and each known exposure."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from oracle import Oracle
from random_problems import limited, problems, random_problem

from gamine.algorithms.rewire import rewire
from gamine.options import SearchOptions


@given(problems(14) | problems(14, extreme=True) | limited(problems(14)))
def test_every_round_helps_and_the_run_ends_when_nothing_does(problem):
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
    sizes, allowed = np.diff(ends), np.maximum(ends[:-1] // 10, 5)
    assert np.all(sizes <= allowed)
    assert sizes.max() > 5


def test_exposure_is_empty_within_a_round_in_every_output(example, cli):
    graph = "edges.csv --costs costs.csv --relevance relevance.csv"
    cli(f"rewire {graph} --algorithm batch --budget 12 --segregation --trade-off 0.9 --out out")
    plan = pd.read_csv("out/rewirings.csv", index_col="step")
    ends = plan.exposure.dropna().index
    assert 3 <= len(ends) <= 6
    assert ends[-1] == 12
    assert plan.gain.isna().all()
    cli("report out")
    assert "nan" not in (example / "out/report.html").read_text().lower()
    cli(f"evaluate {graph} --rewirings out/rewirings.csv --out again")
    again = pd.read_csv("again/rewirings.csv", index_col="step").exposure
    assert again[ends].tolist() == pytest.approx(plan.exposure.dropna().tolist())
