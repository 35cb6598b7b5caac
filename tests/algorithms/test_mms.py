from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from oracle import Oracle, moved
from random_problems import fully_relevant, problems, random_problem

from gamine.algorithms.rewire import rewire
from gamine.errors import InputError
from gamine.kernels.dense import maxima_after_cuts
from gamine.model.segregation import segregation
from gamine.options.search import SearchOptions

both_modes = pytest.mark.parametrize("algorithm", ["mms", "mms-unpruned"])


def test_a_harmful_cycle():
    problem = fully_relevant([[1], [2], [0], []], [1, 1, 1, 0])
    assert segregation(problem.graph, problem.costs, 1) == pytest.approx([20, 20, 20])
    rewired = rewire(problem, SearchOptions("mms", budget=1)).graph
    assert segregation(rewired, problem.costs, 1) == pytest.approx([1, 2.8525, 1.95])


@both_modes
def test_two_harmful_cycles_get_no_rewiring(algorithm):
    problem = fully_relevant([[1], [2], [0], [4], [5], [3], []], [1] * 6 + [0])
    outcome = rewire(problem, SearchOptions(algorithm))
    assert (len(outcome.edges), outcome.stop_reason) == (0, "no_segregation_gain")


@both_modes
def test_the_seven_edge_example(algorithm):
    problem = fully_relevant([[1, 2], [0, 3], [0, 4], [1, 2], [], []], [1, 1, 1, 1, 0, 0])
    graph, z = problem.graph, segregation(problem.graph, problem.costs, 1)
    assert z == pytest.approx([6.034816, 6.733075, 3.866538, 6.034816], abs=1e-6)
    inner, oracle = graph.targets < 4, Oracle(problem)
    columns = oracle.fundamental(oracle.initial)[:4, :4].T.copy()
    cuts = graph.sources[inner], graph.targets[inner], graph.probabilities[inner]
    expected = [3.104958, 2.147704, 3.179545, 3.179545, 2.357221, 2.147704, 1.806144]
    assert z.max() - maxima_after_cuts(columns, z, *cuts) == pytest.approx(expected, abs=1e-6)
    outcome = rewire(problem, SearchOptions(algorithm, budget=1))
    assert (outcome.sources[0], outcome.old_targets[0], outcome.new_targets[0]) == (1, 0, 4)


@both_modes
@given(problem=problems(12))
def test_each_move_is_the_best_by_brute_force(algorithm, problem):
    oracle, harmful = Oracle(problem), problem.costs >= 0.4
    outcome = rewire(problem, SearchOptions(algorithm, budget=30))
    for targets, move in oracle.steps(outcome):
        highest, gains = oracle.segregation(targets, 0.4).max(initial=0), {}
        for edge, u in enumerate(oracle.source):
            free = [
                w for w in oracle.scores[u] if not harmful[w] and w not in oracle.listed(targets, u)
            ]
            if (
                harmful[u]
                and harmful[targets[edge]]
                and free
                and oracle.permits(targets, edge, free[0])
            ):
                after = oracle.segregation(moved(targets, edge, free[0]), 0.4)
                gains[edge, free[0]] = highest - after.max()
        assert (gains[move] if move else 0) >= max(gains.values(), default=0) - 1e-6 * highest
        assert move is None or gains[move] > 0


@pytest.mark.parametrize("seed", range(8))
def test_pruning_changes_no_rewiring(seed):
    problem = random_problem(seed, n=400, quality=0.5, longest=7)
    problem.costs[:] = np.random.default_rng(seed).random(400) < 0.75
    pruned, unpruned = (
        rewire(problem, SearchOptions(name, budget=40)) for name in ("mms", "mms-unpruned")
    )
    assert len(pruned.edges) > 0
    assert pruned.edges.tolist() == unpruned.edges.tolist()


def test_mms_needs_relevance():
    with pytest.raises(InputError, match="needs relevance"):
        rewire(replace(random_problem(0), relevance=None), SearchOptions("mms"))
