"""Find the price that meets a goal, and trace the frontier over a range of prices."""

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

# These prices are for a largest cost of 1, and scale with it. A search starts at 10⁻¹.
LOWEST_POWER, FIRST_POWER, HIGHEST_POWER = -8, -1, 4
FRONTIER = (0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10)
PRICE_ACCURACY = 1e-3  # relative
TINY = 1e-15  # keeps a logarithm finite

Progress = Callable[[], object]


class Found(NamedTuple):
    price: float
    trial: Trial
    at_limit: bool = False  # whether the search ended at the highest price that it may try


class Point(NamedTuple):
    method: str
    price: float
    effect: Effect


def highest_price_keeping(look_ahead: LookAhead, mean_quality: float, done: Progress) -> Found:
    def excess(effect: Effect) -> float:
        return math.log((effect.lost + TINY) / (1 - mean_quality + ROUNDING))

    def highest() -> float:
        return max(price for price, effect in look_ahead.effects.items() if excess(effect) <= 0)

    return _close_in(look_ahead, excess, highest, done)


def lowest_price_leaving(look_ahead: LookAhead, share: float, done: Progress) -> Found:
    """If no price leaves so little, the highest comes nearest."""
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
    """Try prices ever closer to where `excess` rises through 0. Keep the best one's trial."""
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
    usual = {_price(problem, price) for price in FRONTIER}
    return sorted(usual if chosen is None else usual | {chosen})


def frontier(look_ahead: LookAhead, prices: Iterable[float], done: Progress) -> list[Point]:
    """Look-ahead at each price, beside the penalty price·cost that a platform might use."""
    problem, prices = look_ahead.problem, list(prices)

    def points(method: str, effect_at: Callable[[float], Effect]) -> list[Point]:
        found = []
        for price in prices:
            found.append(Point(method, price, effect_at(price)))
            done()
        return found

    ahead, by_cost = both(
        lambda: points("look-ahead", look_ahead.effect),
        lambda: points("cost", lambda price: problem.effect(price * problem.costs)),
    )
    return ahead + by_cost


def at_loss(lost: float, losses: ArrayLike, values: ArrayLike) -> float:
    """Read a curve at this loss of relevance. Its points must come in the order of their prices.

    Between two points it is a straight line, and beyond the last it keeps that point's value.
    """
    order = np.argsort(losses, kind="stable")
    return float(np.interp(lost, np.asarray(losses)[order], np.asarray(values)[order]))


def _price(problem: DemotionProblem, for_cost_1: float) -> float:
    """Four digits are enough, and let a user type the price again."""
    return float(f"{for_cost_1 / (problem.costs.max() or 1):.4g}")
