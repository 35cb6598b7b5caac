"""The range in which a quantity must lie, and all that a job needs in order to test it."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.replication.calls import Call
from gamine.replication.judging.premises import Premises
from gamine.replication.judging.scopes import Case

DECIMALS = 6  # the accuracy of a share left; beyond it, rounding errors would decide ties


@dataclass(frozen=True)
class Criterion:
    """The range in which a quantity must lie. If `strict`, the ends are excluded."""

    low: float = -np.inf
    high: float = np.inf
    strict: bool = False

    def met_by(self, values: Floats) -> Mask:
        return self._slack(values) > 0 if self.strict else self._slack(values) >= 0

    def worst(self, values: Floats) -> float:
        """Return the value that is farthest outside the range, or else nearest to an end."""
        return float(values[self._slack(values).argmin()])

    @property
    def threshold(self) -> float:
        """The finite end of the range, or the lower end if both are finite."""
        return self.low if np.isfinite(self.low) else self.high

    def _slack(self, values: Floats) -> Floats:
        """Return each value's distance to the nearer end of the range; negative if outside."""
        return np.minimum(values - self.low, self.high - values)


POSITIVE = Criterion(0, strict=True)
NO_WORSE = Criterion(-1e-6)  # Shares are accurate to 1e-6, so this still allows a tie.


class Check(NamedTuple):
    """A part of a claim under one preset. `study.Part` explains the fields."""

    part: str
    claim: int
    values: Call
    criterion: Criterion
    tables: list[Path]  # the files of the measures that `values` takes
    rows: str
    cases: list[Case]
    timed: bool
    premises: Premises
