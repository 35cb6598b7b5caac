"""Compute the penalties whose lists minimise price·f + Σ y·(1 − nDCG).

Here f is the total exposure, and y the visits to each list. Choosing lists is a Markov decision
process, and an item's penalty is its discounted value in that process. Ie et al. (arXiv 1905.12767)
give this decomposition for slates.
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

ACCURACY = 1e-8  # the error allowed in iterated values, as a share of the largest value
MOST_ROUNDS = 500
# Penalties are rounded, so that two which differ by solver error alone change no list.
DECIMALS = 10


class LookAhead:
    """Computes the best penalties for any price, and remembers each price's values and effect.

    The solve for a new price starts from the values at neighbouring prices.
    """

    def __init__(self, problem: DemotionProblem) -> None:
        self.problem = problem
        self._values = {0.0: np.zeros(len(problem.costs))}
        self.effects: dict[float, Effect] = {}  # the effect of each price tried so far

    def penalties(self, price: float) -> Floats:
        """Return each item's penalty at this price: 1 − α times the item's value, rounded."""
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
        """Try out this price's penalties. A trial is large, so only its effect is remembered."""
        trial = self.problem.trial(self.penalties(price)) if price else self.problem.before
        self.effects[price] = trial.effect
        return trial

    def effect(self, price: float) -> Effect:
        """Return the effect of this price, running a trial only if the price is new."""
        return self.effects.get(price) or self.trial(price).effect

    def _guess(self, price: float) -> Floats:
        """Estimate this price's values, by a line through those of two neighbouring prices."""
        if len(prices := sorted(self._values)) == 1:
            return price * self.problem.costs
        place = min(bisect(prices, price), len(prices) - 1)
        low, high = prices[place - 1 : place + 1]
        weight = (price - low) / (high - low)
        return (1 - weight) * self._values[low] + weight * self._values[high]


def _by_solves(recommender: Recommender, charges: Floats, values: Floats) -> Floats:
    """Return the optimal values, found by policy iteration from `values`.

    Each round takes the best lists for the values, and then solves for the values of those lists.
    `charges` is the price times each item's cost.
    """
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
    """Return the optimal values like `_by_solves`, with a few passes in place of each solve.

    That is quicker on a large graph. `values` is changed in place.
    """
    alpha = recommender.alpha
    for _ in range(MOST_ROUNDS):
        graph, ndcg, *_ = recommender.serve((1 - alpha) * values)
        lists, per_view = (graph.offsets, graph.targets, graph.probabilities), charges + (1 - ndcg)
        # If a pass on the best lists moves no value by more than ε, the values are within ε/α of
        # the optimum.
        if iterate_exposure(lists, per_view, values, 1) <= ACCURACY * alpha * values.max():
            return np.maximum(values, 0)
        iterate_exposure(lists, per_view, values, math.ceil(1 / alpha))
    raise ConvergenceError(f"the penalties did not settle in {MOST_ROUNDS} rounds")
