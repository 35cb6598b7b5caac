"""Penalties against a search through all possible lists, with dense inverses."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gamine.algorithms.demotion import look_ahead, prices
from gamine.algorithms.demotion.look_ahead import LookAhead
from gamine.algorithms.demotion.problem import DemotionProblem, completed
from gamine.model.recommender import Recommender
from gamine.model.relevance import Relevance
from gamine.threads import second_core

# The paper's five shares, each spread over its fifth of a list.
SKEWED = {0: [], 1: [1], 2: [0.7, 0.3], 3: [0.35 + 0.25 * 2 / 3, 0.25 / 3 + 0.25, 0.15]}


class Tiny:
    """Sinks, short lists, tied scores, scores of 0, graded costs, and uneven starts."""

    def __init__(self, seed, n=5, length=2, alpha=0.05, shape="uniform", most=3, quality=0.0):
        rng = np.random.default_rng(seed)
        self.n, self.length, self.alpha, self.shape = n, length, alpha, shape
        self.scores = []
        for i in range(n):
            others = rng.permutation(np.delete(np.arange(n), i))
            others = others[: rng.choice([most, most, most, rng.integers(most + 1)]) or i == 0]
            values = (1 - rng.random(len(others)) * rng.choice([0.2, 1])).round(rng.choice([1, 9]))
            self.scores.append(
                dict(zip(others.tolist(), values * (rng.random() < 0.9), strict=True))
            )
        self.costs = np.append(1, (rng.random(n - 1) < 0.4) * rng.choice([1, 0.3], n - 1))
        self.start = rng.random(n) if rng.random() < 0.5 else np.ones(n)
        rows = [(i, j, s) for i in range(n) for j, s in self.scores[i].items()]
        sources, targets, scores = np.array(rows).T.copy()
        relevance = Relevance.from_pairs(n, sources.astype("i4"), targets.astype("i4"), scores)
        recommender = Recommender(relevance, length, alpha, shape)
        self.problem = DemotionProblem(recommender, self.costs, self.start, quality)

    def shares(self, count):
        return SKEWED[count] if self.shape == "skewed" else [1 / max(count, 1)] * count

    def ndcg(self, i, listed):
        shares, scores = self.shares(len(listed)), self.scores[i]
        ideal = np.dot(shares, sorted(scores.values(), reverse=True)[: len(listed)])
        return np.dot(shares, [scores[j] for j in listed]) / ideal if ideal else 1.0

    def exposure_and_loss(self, lists):
        matrix = np.eye(self.n)
        for i, listed in enumerate(lists):
            matrix[i, list(listed)] -= (1 - self.alpha) * np.array(self.shares(len(listed)))
        visits = np.linalg.solve(matrix.T, self.start)
        return visits @ self.costs, visits @ [1 - self.ndcg(*pair) for pair in enumerate(lists)]

    def every_outcome(self):
        choices = [permutations(s, min(self.length, len(s))) for s in self.scores]
        return np.array([self.exposure_and_loss(lists) for lists in product(*choices)])

    def served(self, penalties):
        graph = self.problem.serve(penalties).graph
        return [graph.targets[graph.edges_of(i)].tolist() for i in range(self.n)]


SEEDS = st.integers(0, 2**32)


@pytest.mark.parametrize("shape", ["uniform", "skewed"])
@settings(max_examples=settings().max_examples // 2)
@given(
    SEEDS, st.sampled_from([(4, 1), (5, 1), (4, 2), (4, 3)]), st.sampled_from([0.05, 0.001, 0.5, 1])
)
def test_no_lists_beat_those_of_the_penalties(shape, seed, size, alpha):
    tiny = Tiny(seed, *size, alpha, shape)
    exposures, losses = tiny.every_outcome().T
    ahead = LookAhead(tiny.problem)
    for price in (0.3, 0.003, 30, 0.03, 0):
        exposure, loss = tiny.exposure_and_loss(tiny.served(ahead.penalties(price)))
        best = np.min(price * exposures + losses)
        assert price * exposure + loss == pytest.approx(best, rel=1e-7, abs=1e-9)
        assert ahead.effect(price).exposure == pytest.approx(exposure, rel=1e-7)


@given(SEEDS, st.sampled_from([0.01, 0.05, 0.4]), st.sampled_from([0.002, 0.1, 50]))
def test_passes_on_a_large_graph_give_the_values_of_exact_solves(seed, alpha, price):
    problem = Tiny(seed, 60, 3, alpha, "skewed", most=12).problem
    solved = LookAhead(problem).penalties(price)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(look_ahead, "LEAST_EDGES", 0)
        patch.delattr(look_ahead, "_by_solves")
        (iterated := LookAhead(problem)).penalties(price / 7)
        assert iterated.penalties(price) == pytest.approx(solved, abs=1e-7 * solved.max())


@given(SEEDS, st.sampled_from([0.5, 0.9, 0.99, 1]), st.sampled_from([0.05, 3, 1000]))
def test_a_list_under_a_threshold_takes_about_the_largest_share_that_keeps_it(seed, quality, scale):
    tiny = Tiny(seed, 12, 3, shape="skewed", most=8, quality=quality)
    penalties = scale * np.random.default_rng(seed).normal(size=12)
    served = tiny.problem.serve(penalties)

    def ranked(i, share):
        scores = tiny.scores[i]
        count = min(3, len(scores))
        ideal = np.dot(SKEWED[count], sorted(scores.values(), reverse=True)[:count]) or np.inf
        return sorted(scores, key=lambda j: (share * penalties[j] - scores[j] / ideal, -scores[j]))[
            :3
        ]

    for i, (listed, share) in enumerate(
        zip(tiny.served(penalties), served.penalty_shares, strict=True)
    ):
        assert served.ndcg[i] == pytest.approx(tiny.ndcg(i, listed))
        assert served.ndcg[i] >= quality - 1e-9
        assert listed == ranked(i, share)
        assert share == 1 or tiny.ndcg(i, ranked(i, share * 1.002)) < quality


@given(SEEDS, st.sampled_from([1, 0.999, 0.98, 0.5]), st.sampled_from([1, 0.9, 0.5, 0]))
def test_a_search_ends_next_to_the_price_that_misses_its_goal(seed, mean_quality, share):
    problem = Tiny(seed, 25, most=8).problem
    ahead = LookAhead(problem)
    price, trial, at_limit = prices.highest_price_keeping(ahead, mean_quality, lambda: None)
    assert trial.effect == ahead.effect(price)
    assert ahead.effect(price).lost <= 1 - mean_quality + 1e-12
    assert at_limit or ahead.effect(price * 1.003 or 1e-8).lost > 1 - mean_quality
    ahead = LookAhead(problem)
    price, trial, at_limit = prices.lowest_price_leaving(ahead, share, lambda: None)
    assert trial.effect == ahead.effect(price)
    assert (problem.left(ahead.effect(price)) > share + 1e-12) == at_limit
    assert at_limit or price <= 1e-8 or problem.left(ahead.effect(price / 1.003)) > share


def test_a_second_core_changes_no_bit(monkeypatch):
    monkeypatch.setattr("gamine.model.recommender.LISTS_PER_BLOCK", 7)
    problem = Tiny(1, 100, most=20).problem
    alone = prices.frontier(LookAhead(problem), prices.FRONTIER, lambda: None)
    with second_core():
        assert prices.frontier(LookAhead(problem), prices.FRONTIER, lambda: None) == alone
        assert LookAhead(problem).effect(prices.FRONTIER[0]) == alone[0].effect
    assert alone[0].effect != alone[9].effect


def test_a_missing_penalty_lies_on_the_line_through_the_others():
    costs, penalties = np.array([0, 0, 1, 0.5, 0]), np.array([1, 3, 10, np.nan, np.nan])
    assert completed(penalties, costs) == pytest.approx([1, 3, 10, 6, 2])
    assert completed(np.array([1, 3, np.nan]), np.array([0.1, 0.1, 1])).tolist() == [1, 3, 2]
