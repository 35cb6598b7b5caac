"""The input of demotion, a recommender with costs, and the effect of any penalties on it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.kernels.updates import dot
from gamine.model.exposure import node_visits
from gamine.model.recommender import Recommender, Served


class Effect(NamedTuple):
    """What some penalties do to total exposure and to the quality of the lists."""

    exposure: float
    lost: float  # 1 − the mean nDCG per view
    min_quality: float
    changed_links: int

    @classmethod
    def of(cls, visits: Floats, costs: Floats, ndcg: Floats, changed_links: int) -> Self:
        lost = dot(visits, 1 - ndcg) / float(visits.sum())
        return cls(dot(visits, costs), lost, float(ndcg.min()), changed_links)


class Trial(NamedTuple):
    """Some penalties, the lists that they give, and what users meet on those lists."""

    penalties: Floats
    served: Served
    visits: Floats
    effect: Effect


@dataclass(frozen=True, eq=False)
class DemotionProblem:
    """A recommender and its items' costs, on which penalties can be tried out."""

    recommender: Recommender
    costs: Floats
    start: Floats | None = None  # as in `Problem`
    quality: float = 0.0  # the least nDCG of any list

    @property
    def walks(self) -> Floats:
        """How many walks start at each item."""
        return np.ones(len(self.costs)) if self.start is None else self.start

    def serve(self, penalties: Floats) -> Served:
        return self.recommender.serve(penalties, self.quality)

    def trial(self, penalties: Floats) -> Trial:
        """Build the lists under these penalties, and measure the walks on them."""
        served = self.serve(penalties)
        visits = node_visits(served.graph, self.walks, polish=self.start is not None)
        effect = Effect.of(visits, self.costs, served.ndcg, int(served.new_links.sum()))
        return Trial(penalties, served, visits, effect)

    def effect(self, penalties: Floats) -> Effect:
        return self.trial(penalties).effect

    @cached_property
    def before(self) -> Trial:
        """The trial without any penalty."""
        return self.trial(np.zeros(len(self.costs)))

    def blocking(self, is_harmful: Mask) -> Effect:
        """Return the effect of blocking the harmful items.

        No list shows a harmful item while a harmless candidate remains, as far as `quality` allows.
        """
        # Relevance / ideal is at most the length of the list, so this penalty outweighs any score.
        return self.effect(is_harmful * (1.0 + self.before.served.graph.degrees.max()))

    @property
    def floor(self) -> float:
        """The share of the exposure that comes from walks' first views, which no lists avoid."""
        return dot(self.walks, self.costs) / (self.before.effect.exposure or np.nan)

    def left(self, effect: Effect) -> float:
        """Return the share of the exposure that remains, or NaN if there was none to begin with."""
        return effect.exposure / (self.before.effect.exposure or np.nan)


class PenaltyLine(NamedTuple):
    """Predicts an item's penalty from its cost: intercept + slope × cost."""

    intercept: float
    slope: float

    @classmethod
    def through(cls, penalties: Floats, costs: Floats) -> Self:
        """Fit the line by least squares. It is flat if all costs are equal."""
        centred = costs - costs.mean()
        slope = dot(centred, penalties) / dot(centred, centred) if np.ptp(costs) > 0 else 0.0
        return cls(float(penalties.mean() - slope * costs.mean()), slope)


def completed(penalties: Floats, costs: Floats) -> Floats:
    """Return the penalties, with each NaN replaced by a prediction from the item's cost.

    The prediction comes from a line fitted to the other items.
    """
    known = ~np.isnan(penalties)
    line = PenaltyLine.through(penalties[known], costs[known])
    return np.where(known, penalties, line.intercept + line.slope * costs)
