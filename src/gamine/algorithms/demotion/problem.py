"""A recommender with costs, and what any penalties do to it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from gamine.arrays import Floats
from gamine.kernels.updates import dot
from gamine.model.exposure import node_visits
from gamine.model.recommender import Recommender, Served


class Effect(NamedTuple):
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
    recommender: Recommender
    costs: Floats
    start: Floats | None = None  # as in `Problem`
    quality: float = 0.0  # the least nDCG of any list

    @property
    def walks(self) -> Floats:
        return np.ones(len(self.costs)) if self.start is None else self.start

    def serve(self, penalties: Floats) -> Served:
        return self.recommender.serve(penalties, self.quality)

    def trial(self, penalties: Floats) -> Trial:
        served = self.serve(penalties)
        visits = node_visits(served.graph, self.walks, polish=self.start is not None)
        effect = Effect.of(visits, self.costs, served.ndcg, int(served.new_links.sum()))
        return Trial(penalties, served, visits, effect)

    def effect(self, penalties: Floats) -> Effect:
        return self.trial(penalties).effect

    @cached_property
    def before(self) -> Trial:
        """The recommender without any penalty."""
        return self.trial(np.zeros(len(self.costs)))

    def left(self, effect: Effect) -> float:
        """The share of the exposure that remains; NaN if there was none."""
        return effect.exposure / (self.before.effect.exposure or np.nan)


def completed(penalties: Floats, costs: Floats) -> Floats:
    """An item whose penalty is NaN gets what its cost predicts, by a line through the others."""
    known = ~np.isnan(penalties)
    theirs, centred = penalties[known], costs - costs[known].mean()
    vary = np.ptp(costs[known]) > 0
    slope = dot(centred[known], theirs) / dot(centred[known], centred[known]) if vary else 0.0
    return np.where(known, penalties, theirs.mean() + slope * centred)
