import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle
from random_problems import problems, random_problem

from gamine.algorithms.best_moves import Shortlist, best_moves_of, exposure_levels
from gamine.algorithms.rewired_graph import Move, RewiredGraph
from gamine.kernels import scans
from gamine.kernels.rho import local_rho_floors, rho_floors
from gamine.model.relevance import Relevance
from gamine.model.walk import Walk


@given(st.lists(st.integers(0, 9), min_size=1), st.integers(1, 12))
def test_lowest_nodes_are_those_of_a_stable_sort(values, count):
    values = np.array(values, float)
    assert (
        scans.lowest_nodes(values, count).tolist()
        == np.argsort(values, stable=True)[:count].tolist()
    )


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 4))))
def test_pairs_are_ranked_stably(pairs):
    sources, scores = np.array(pairs, dtype=np.int32).reshape(-1, 2).T.copy()
    ranked = Relevance.from_pairs(4, sources, np.arange(len(pairs), dtype=np.int32), scores * 1.0)
    expected = sorted(range(len(pairs)), key=lambda k: (pairs[k][0], -pairs[k][1]))
    assert ranked.candidates.tolist() == expected
    assert np.diff(ranked.offsets).tolist() == np.bincount(sources, minlength=4).tolist()


@given(problems())
def test_ndcg_and_permitted_moves_follow_the_definition(problem):
    oracle, rewired = Oracle(problem), RewiredGraph(problem)
    edges, expected = range(len(oracle.initial)), oracle.moves(oracle.initial)
    ndcg = [oracle.ndcg(oracle.initial, i) for i in range(oracle.n)]
    assert rewired.assess().ndcg == pytest.approx(ndcg)
    assert sorted((e, k) for e in edges for k in rewired.permitted_targets(e)) == expected
    assert [
        (e, k) for e in edges for k in range(oracle.n) if rewired.permits(Move(e, k))
    ] == expected


@given(problems())
def test_each_edge_gets_its_lowest_permitted_target(problem):
    rewired = RewiredGraph(problem)
    values = np.random.default_rng(0).integers(4, size=len(problem.costs)).astype(float)
    edges = np.arange(problem.graph.edge_count)
    expected = [
        min(rewired.permitted_targets(edge), key=values.__getitem__, default=scans.NO_TARGET)
        for edge in edges
    ]
    assert rewired.lowest_targets(edges, values).tolist() == expected


@given(problems())
def test_rho_is_never_below_its_floor(problem):
    oracle, graph = Oracle(problem), problem.graph
    inverse, (exposure, visits) = oracle.fundamental(oracle.initial), oracle.vectors(oracle.initial)
    moves = [move for move, value in oracle.estimates(oracle.initial).items() if value > 1e-9]
    edges, targets = np.array(moves, dtype=int).reshape(-1, 2).T.copy()
    sources, p = graph.sources[edges], graph.probabilities[edges]
    rho = 1 + p * (inverse[graph.targets[edges], sources] - inverse[targets, sources])
    arrays = (
        RewiredGraph(problem).lists,
        graph.probabilities,
        graph.alpha,
        problem.costs,
        exposure,
    )
    floors = rho_floors(*arrays, edges, targets.astype(np.int32))
    assert np.all((floors > 0) & (floors <= rho + 1e-9))
    given = (*arrays[:2], problem.walks, visits, edges, targets.astype(np.int32))
    for slack, work in ((0.1, 0), (0.1, 30), (1e-3, 3000)):
        assert np.all(local_rho_floors(*given, np.full(len(edges), slack), work) <= rho + 1e-9)


def test_with_enough_work_a_local_floor_is_within_twice_its_slack():
    problem = random_problem(0, n=60)
    walk, graph = Walk.of(problem), problem.graph
    scored = Shortlist(RewiredGraph(problem), walk).update(20)
    given = (
        RewiredGraph(problem).lists,
        graph.probabilities,
        np.ones(60),
        walk.visits,
        scored.edges,
    )
    floors = local_rho_floors(*given, scored.targets, np.full(len(scored), 0.01), 10**6)
    rho = scored.scores / walk.gains(scored.edges, scored.targets)
    assert floors == pytest.approx(rho, abs=0.0201)


@pytest.mark.parametrize("per_round", [1, 30])  # 30 moves spoil all leaders
@pytest.mark.parametrize("quality", [0, 0.9])
@pytest.mark.parametrize("seed", range(4))
def test_the_pruned_shortlist_is_that_of_a_full_scan(monkeypatch, seed, quality, per_round):
    monkeypatch.setattr("gamine.algorithms.rewired_graph.MANY_EDGES", 50)
    problem = random_problem(seed, n=600, quality=quality)
    rewired, walk = RewiredGraph(problem), Walk(problem.graph, problem.costs, problem.walks)
    shortlist, edges = Shortlist(rewired, walk), np.arange(problem.graph.edge_count)
    for _ in range(25):
        moves = shortlist.update(10).moves()
        full = best_moves_of(edges, rewired, walk, exposure_levels(walk))
        assert moves[:10] == full.best(10, walk.total).moves()
        for move in filter(rewired.permits, moves[:per_round]):
            walk.redirect(*move)
            rewired.apply(move)


def test_spoiled_leaders_do_not_lead_to_a_scan_of_all_edges(monkeypatch):
    problem = random_problem(0, n=600, quality=0)
    rewired, walk = RewiredGraph(problem), Walk(problem.graph, problem.costs, problem.walks)
    shortlist, scanned = Shortlist(rewired, walk), []
    shortlist.update(10)
    for move in filter(rewired.permits, shortlist.update(10).moves()):
        walk.redirect(*move)
        rewired.apply(move)
    monkeypatch.setattr(
        "gamine.algorithms.best_moves.best_moves_of",
        lambda edges, *others: scanned.append(len(edges)) or best_moves_of(edges, *others),
    )
    assert len(shortlist.update(10)) >= 10
    assert max(scanned) < problem.graph.edge_count / 2
