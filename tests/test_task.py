"""What a `Task` computes, and the example method that rests on it, against dense inversion."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle, moved
from random_problems import limited, problems

import gamine
from gamine.options.search import SearchOptions
from gamine.own_method import run_method

EXAMPLES = Path(__file__).parents[1] / "examples"
squares = runpy.run_path(EXAMPLES / "squares.py")["squares"]


def approx(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-6)


@given(limited(problems()), st.integers(0, 2**32))
def test_each_member_follows_the_rewirings(problem, seed):
    oracle, rng, checked = Oracle(problem), np.random.default_rng(seed), []

    def method(task):
        targets = oracle.initial
        for _ in range(3):
            fundamental, signed = oracle.fundamental(targets), rng.normal(size=oracle.n)
            assert task.start == approx(oracle.start)
            assert task.exposure(signed) == approx(fundamental @ signed)
            assert task.visits(signed) == approx(signed @ fundamental)
            assert task.ndcg() == approx([oracle.ndcg(targets, i) for i in range(oracle.n)])
            moves = list(oracle.moves(targets))
            lowest = [
                min((k for e, k in moves if e == edge), key=signed.__getitem__, default=-1)
                for edge in range(len(targets))
            ]
            assert task.lowest_targets(signed).tolist() == lowest
            checked.append(True)
            if not moves:
                return
            edge, new = moves[rng.integers(len(moves))]
            rewiring = gamine.Rewiring(oracle.source[edge], targets[edge], new)
            before, targets = oracle.exposure(targets), moved(targets, edge, new)
            assert task.gain(rewiring) == approx(before - oracle.exposure(targets))
            oracle.made.append((edge, new))
            yield rewiring

    run_method(method, problem, SearchOptions(budget=3))
    assert checked


@pytest.mark.parametrize("vector", [[1, 2], [0, 1, np.nan]])
def test_a_vector_needs_a_finite_number_for_each_node(vector):
    with pytest.raises(gamine.InputError, match="a finite number for each of 3 nodes"):
        gamine.rewire(1 - np.eye(3), [0, 0, 1], algorithm=lambda task: task.exposure(vector))


@given(problems(), st.sampled_from([0, 0.5]))
def test_each_step_of_squares_lowers_its_objective(problem, neutral):
    oracle = Oracle(problem)

    def objective(targets):
        return oracle.start @ (oracle.fundamental(targets) @ (problem.costs - neutral)) ** 2

    outcome = run_method(lambda task: squares(task, neutral), problem, SearchOptions(budget=4))
    targets = oracle.initial
    for edge, new in zip(outcome.edges, outcome.new_targets, strict=True):
        before, targets = objective(targets), moved(targets, edge, new)
        assert objective(targets) < before


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
def test_the_rival_of_squares_is_gamine_on_partisan_items(example):
    rival = runpy.run_path(EXAMPLES / "partisan.py")["gamine_on_partisan"]
    nodes = pd.read_csv("costs.csv").node
    leaning = pd.Series(np.random.default_rng(0).choice([0, 0.5, 1], len(nodes)), nodes)
    rules = {"relevance": "relevance.csv", "avoid_harmful": False}
    theirs = gamine.rewire("edges.csv", leaning, 5, algorithm=rival, **rules).rewirings
    direct = gamine.rewire("edges.csv", 1.0 * (leaning != 0.5), 5, **rules).rewirings
    assert len(direct) == 5
    assert theirs.iloc[:, :4].equals(direct.iloc[:, :4])
