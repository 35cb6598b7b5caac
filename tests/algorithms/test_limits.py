"""Limits and goals, beyond the legality of each step that the contract checks."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle
from random_problems import limited, problems, random_problem

from gamine.algorithms.given import IllegalStep, Step, apply_step
from gamine.algorithms.rewire import SEARCHES, rewire
from gamine.algorithms.rewired_graph import RewiredGraph
from gamine.model.limits import Limits
from gamine.options.search import SearchOptions


@pytest.mark.parametrize("algorithm", ["gamine", "batch", "naive", "bl1", "bl2", "bl3"])
@given(problem=limited(problems(8)))
def test_a_run_stops_only_when_the_limits_leave_nothing(algorithm, problem):
    oracle, outcome = Oracle(problem), rewire(problem, SearchOptions(algorithm, budget=30))
    *_, (targets, _) = oracle.steps(outcome)
    if outcome.stop_reason == "no_permitted_rewiring":
        assert oracle.moves(targets) == []
    elif outcome.stop_reason == "no_gain":
        assert (
            max(oracle.gains(targets).values(), default=0)
            <= 1e-6 * outcome.initial_exposure + 1e-12
        )


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_limits_that_forbid_nothing_change_nothing(algorithm):
    problem, options = (
        replace(random_problem(5, n=30, quality=0.5), harm_threshold=0.1),
        SearchOptions(algorithm, 12),
    )
    idle = Limits(np.zeros(30, bool), np.zeros(problem.graph.edge_count, bool), 12, 12)
    free, bound = (rewire(replace(problem, limits=limits), options) for limits in (None, idle))
    assert len(free.edges) > 1
    assert (bound.edges.tolist(), bound.new_targets.tolist()) == (
        free.edges.tolist(),
        free.new_targets.tolist(),
    )


@pytest.mark.parametrize("algorithm", SEARCHES)
@given(problem=problems(14), share=st.sampled_from([0, 0.3, 0.6, 0.9, 1]))
def test_a_goal_ends_the_same_run_at_the_first_step_that_meets_it(algorithm, problem, share):
    options = SearchOptions(algorithm, budget=40 if algorithm == "bl1" else 6)
    whole, cut = (rewire(problem, replace(options, until=until)) for until in (None, share))
    met = np.flatnonzero(whole.totals <= share * whole.initial_exposure)
    count = met[0] if len(met) else len(whole.edges)
    assert cut.edges.tolist() == whole.edges[:count].tolist()
    assert cut.stop_reason == ("until" if len(met) else whole.stop_reason)
    assert cut.final_exposure == whole.totals[count]
    assert Oracle(problem).exposure(cut.graph.targets) == pytest.approx(
        cut.final_exposure, abs=1e-6 * whole.initial_exposure + 1e-12
    )


@pytest.mark.parametrize("seed", range(6))
def test_refinement_meets_a_goal_in_no_more_steps(seed):
    problem = random_problem(seed, n=40)
    share = rewire(problem, SearchOptions(budget=8)).totals[[-1, 0]]
    options = SearchOptions(until=min(1.001 * share[0] / share[1], 1))
    greedy, refined = (rewire(problem, replace(options, refine=flag)) for flag in (False, True))
    assert refined.stop_reason == "until"
    assert len(refined.edges) <= len(greedy.edges)


@given(limited(problems(7)) | problems(7), st.integers(0, 2**32))
def test_a_given_step_passes_exactly_if_the_oracle_permits_it(problem, seed):
    rng, oracle, rewired = np.random.default_rng(seed), Oracle(problem), RewiredGraph(problem)
    for edge in rng.integers(0, problem.graph.edge_count, 30) if oracle.initial else ():
        targets, new = rewired.graph.targets.tolist(), int(rng.integers(oracle.n))
        step = Step(oracle.source[edge], targets[edge], new)
        if oracle.permits(targets, edge, new):
            apply_step(rewired, step)
            oracle.made.append((edge, new))
            assert rewired.moves == oracle.made
        else:
            with pytest.raises(IllegalStep):
                apply_step(rewired, step)
