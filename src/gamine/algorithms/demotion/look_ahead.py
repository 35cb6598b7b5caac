"""The penalties that give the least price·f + Σ y·(1 − nDCG) of all possible lists.

Choosing lists is a Markov decision process, and an item's penalty is its discounted value there.
Ie et al. (arXiv 1905.12767) give this decomposition for slates.
"""

import math
from bisect import bisect

import numpy as np

from gamine.algorithms.demotion.problem import DemotionProblem, Effect, Trial
from gamine.arrays import Floats
from gamine.errors import ConvergenceError
from gamine.kernels.iteration import iterate_exposure
from gamine.model.exposure import node_exposures
from gamine.model.iterated_walk import LEAST_ALPHA, LEAST_EDGES
from gamine.model.recommender import Recommender

ACCURACY = 1e-8  # of iterated values, as a share of the largest
MOST_ROUNDS = 500
# Penalties are rounded, so that two which differ by solver error alone change no list.
DECIMALS = 10


class LookAhead:
    """Each price is solved once, starting from the values of its neighbours."""

    def __init__(self, problem: DemotionProblem) -> None:
        self.problem = problem
        self._values = {0.0: np.zeros(len(problem.costs))}
        self.effects: dict[float, Effect] = {}  # of the prices that were tried

    def penalties(self, price: float) -> Floats:
        recommender = self.problem.recommender
        if price not in self._values:
            small = recommender.edge_count < LEAST_EDGES or recommender.alpha < LEAST_ALPHA
            improve = _by_solves if small else _by_passes
            self._values[price] = improve(
                recommender, price * self.problem.costs, self._guess(price)
            )
        largest_charge = price * self.problem.costs.max()
        decimals = DECIMALS - math.floor(math.log10(min(largest_charge, 1) or 1))
        return ((1 - recommender.alpha) * self._values[price]).round(min(decimals, 20))

    def trial(self, price: float) -> Trial:
        """Serve this price's penalties. A trial is large, so only its effect is remembered."""
        trial = self.problem.trial(self.penalties(price)) if price else self.problem.before
        self.effects[price] = trial.effect
        return trial

    def effect(self, price: float) -> Effect:
        return self.effects.get(price) or self.trial(price).effect

    def _guess(self, price: float) -> Floats:
        """On the line through the values at the two nearest prices that are solved."""
        if len(prices := sorted(self._values)) == 1:
            return price * self.problem.costs
        place = min(bisect(prices, price), len(prices) - 1)
        low, high = prices[place - 1 : place + 1]
        step = (price - low) / (high - low)
        return (1 - step) * self._values[low] + step * self._values[high]


def _by_solves(recommender: Recommender, charges: Floats, values: Floats) -> Floats:
    """Policy iteration: take the best lists for the values, and solve for the values of those."""
    total, targets = np.inf, None
    for _ in range(MOST_ROUNDS):
        graph, ndcg, *_ = recommender.serve((1 - recommender.alpha) * values)
        if targets is not None and np.array_equal(graph.targets, targets):
            return values
        values, targets = node_exposures(graph, charges + (1 - ndcg)), graph.targets
        if values.sum() >= total:  # The lists changed only between tied candidates.
            return values
        total = values.sum()
    raise ConvergenceError(f"the penalties did not settle in {MOST_ROUNDS} rounds")


def _by_passes(recommender: Recommender, charges: Floats, values: Floats) -> Floats:
    """The same for a large graph, on which a few passes from the last values replace each solve."""
    alpha = recommender.alpha
    for _ in range(MOST_ROUNDS):
        graph, ndcg, *_ = recommender.serve((1 - alpha) * values)
        lists, per_view = (graph.offsets, graph.targets, graph.probabilities), charges + (1 - ndcg)
        # On the best lists, a pass that moves no value by more than ε leaves them within ε/α.
        if iterate_exposure(lists, per_view, values, 1) <= ACCURACY * alpha * values.max():
            return np.maximum(values, 0)
        iterate_exposure(lists, per_view, values, math.ceil(1 / alpha))
    raise ConvergenceError(f"the penalties did not settle in {MOST_ROUNDS} rounds")
