"""What every algorithm returns."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gamine.arrays import Floats, Indices, Nodes
from gamine.model.graph import Graph

StopReason = Literal[
    "budget",
    "no_gain",
    "no_permitted_rewiring",
    "no_segregation_gain",
    "no_link_to_harm",
    "no_link_within_harm",
    "until",
    "end_of_plan",
]

STOP_EXPLANATIONS: dict[StopReason, str] = {
    "budget": "the budget is spent",
    "no_gain": "no permitted rewiring reduces exposure on its own",
    "no_permitted_rewiring": "no rewiring is permitted",
    "no_segregation_gain": "no permitted rewiring reduces the maximum segregation",
    "no_link_to_harm": "no link to a harmful item may go to a less exposed one",
    "no_link_within_harm": "no link between two harmful items may go to a less exposed one",
    "until": "the goal is reached",
    "end_of_plan": "the method proposes no more rewirings",
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """A plan and its effect. The rewirings are in the order in which to apply them.

    The first five arrays have one entry per rewiring.
    """

    edges: Indices
    sources: Nodes
    old_targets: Nodes
    new_targets: Nodes
    exposures: Floats  # total exposure after each rewiring; NaN where it was not computed
    initial_exposure: float
    stop_reason: StopReason
    ndcg: Floats | None  # of every list at the end; None without relevance
    graph: Graph  # after the last rewiring
    gain_bound: float | None = None  # the most that the budget could gain; None unless asked for

    @property
    def min_quality(self) -> float | None:
        return None if self.ndcg is None else float(self.ndcg.min())

    @property
    def totals(self) -> Floats:
        """Total exposure at the start and after each rewiring."""
        return np.append(self.initial_exposure, self.exposures)

    @property
    def gains(self) -> Floats:
        """How far each rewiring lowered the total exposure."""
        return self.totals[:-1] - self.exposures

    @property
    def final_exposure(self) -> float:
        return float(self.exposures[-1]) if len(self.exposures) else self.initial_exposure
