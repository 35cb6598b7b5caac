"""Find the price that meets a goal, and trace the frontier over a range of prices.

The frontier is the curve of exposure against lost relevance. The callback `done` reports progress,
once for each price that is tried.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from gamine.algorithms.demotion.look_ahead import LookAhead
from gamine.algorithms.demotion.problem import DemotionProblem, Effect, Trial
from gamine.kernels.ndcg import ROUNDING
from gamine.threads import both

# These prices are for a largest cost of 1, and are divided by the actual largest cost. A search
# covers the powers of ten from the lowest to the highest, and starts at 10⁻¹.
LOWEST_POWER, FIRST_POWER, HIGHEST_POWER = -8, -1, 4
FRONTIER = (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10)
PRICE_ACCURACY = 1e-3  # relative
TINY = 1e-15  # keeps a logarithm finite

Progress = Callable[[], object]


class Found(NamedTuple):
    """The price that a search chose, and the trial of its penalties."""

    price: float
    trial: Trial
    at_limit: bool = False  # whether the search ended at the highest price that it may try


class Point(NamedTuple):
    """One point of the frontier: the effect of one method's penalties at one price."""

    method: str
    price: float
    effect: Effect


def highest_price_keeping(look_ahead: LookAhead, mean_quality: float, done: Progress) -> Found:
    """Find the highest price at which the mean nDCG per view is at least `mean_quality`."""

    def excess(effect: Effect) -> float:
        return math.log((effect.lost + TINY) / (1 - mean_quality + ROUNDING))

    def highest() -> float:
        return max(price for price, effect in look_ahead.effects.items() if excess(effect) <= 0)

    return _close_in(look_ahead, excess, highest, done)


def lowest_price_leaving(look_ahead: LookAhead, share: float, done: Progress) -> Found:
    """Find the lowest price that leaves at most this share of the exposure.

    If no price leaves so little, the result is the highest price tried, which comes nearest.
    """
    before = look_ahead.problem.before

    def excess(effect: Effect) -> float:
        return math.log(
            (share + ROUNDING) / (effect.exposure / (before.effect.exposure or 1) + TINY)
        )

    def lowest() -> float:
        reached = (price for price, effect in look_ahead.effects.items() if excess(effect) >= 0)
        return min(reached, default=max(look_ahead.effects))

    if excess(before.effect) >= 0:
        return Found(0.0, before)
    return _close_in(look_ahead, excess, lowest, done)


def _close_in(
    look_ahead: LookAhead,
    excess: Callable[[Effect], float],
    best_so_far: Callable[[], float],
    done: Progress,
) -> Found:
    """Search for the price at which `excess` rises through 0, and return the best price tried.

    The search moves by powers of ten until the sign changes, and then uses Brent's method.
    `best_so_far` says which of the prices tried is the best.
    """
    problem = look_ahead.problem
    best = Found(0.0, look_ahead.trial(0.0))

    def excess_at(power: float) -> float:
        nonlocal best
        if (price := _price(problem, 10**power)) not in look_ahead.effects:
            trial = look_ahead.trial(price)
            best = Found(price, trial) if price == best_so_far() else best
            done()
        return excess(look_ahead.effect(price))

    if not problem.costs.any():
        return best
    power, rising = FIRST_POWER, excess_at(FIRST_POWER) < 0
    while LOWEST_POWER <= (following := power + (1 if rising else -1)) <= HIGHEST_POWER:
        if (excess_at(following) < 0) != rising:
            brentq(excess_at, power, following, xtol=math.log10(1 + PRICE_ACCURACY))
            return best
        power = following
    return best._replace(at_limit=rising)


def frontier_prices(problem: DemotionProblem, chosen: float | None) -> list[float]:
    """Return the usual prices of the frontier, and the chosen price if any, in rising order."""
    usual = {_price(problem, price) for price in FRONTIER}
    return sorted(usual if chosen is None else usual | {chosen})


def frontier(look_ahead: LookAhead, prices: Iterable[float], done: Progress) -> list[Point]:
    """Return the effect at each price of two methods: look-ahead, and the penalty price·cost.

    The second is the simple demotion that a platform might use, and serves as the baseline.
    """
    problem, prices = look_ahead.problem, list(prices)

    def points(method: str, effect_at: Callable[[float], Effect]) -> list[Point]:
        curve = []
        for price in prices:
            curve.append(Point(method, price, effect_at(price)))
            done()
        return curve

    ahead, by_cost = both(
        lambda: points("look-ahead", look_ahead.effect),
        lambda: points("cost", lambda price: problem.effect(price * problem.costs)),
    )
    return ahead + by_cost


def at_loss(lost: float, losses: ArrayLike, values: ArrayLike) -> float:
    """Return a curve's value at this loss of relevance.

    The curve's points must come in the order of their prices. Between two points the curve is a
    straight line, and beyond the last it keeps that point's value.
    """
    order = np.argsort(losses, kind="stable")
    return float(np.interp(lost, np.asarray(losses)[order], np.asarray(values)[order]))


def _price(problem: DemotionProblem, for_cost_1: float) -> float:
    """Scale a price to this problem's costs, and round it to four digits for users to type."""
    return float(f"{for_cost_1 / (problem.costs.max() or 1):.4g}")
