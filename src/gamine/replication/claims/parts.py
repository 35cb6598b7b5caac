"""What a claim is made of: parts, each a quantity that must meet a criterion."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gamine.arrays import Floats, Mask
from gamine.replication.claims.quantities import Values
from gamine.replication.claims.scopes import Scope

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


@dataclass(frozen=True)
class Part:
    """One testable statement within a claim: a quantity, its criterion, and where to test it."""

    name: str  # the claim's number and a letter; with "-grid" if judged over the whole grid
    statement: str  # a short title
    sentence: str  # the criterion, in words
    quantity: str  # what a finding's `value` is
    criterion: Criterion  # the quantity must meet this in every setting
    values: Callable[..., Values]  # computes the quantity in each setting, from the `tables`
    tables: list[str]  # the measures that `values` takes
    scope: Scope  # lists the cases, each of which gets one finding

    @property
    def claim(self) -> int:
        return int(self.name.removesuffix("-grid")[:-1])

    @property
    def timed(self) -> bool:
        """Whether the part is about running time.

        Such a part has a finding for each repeated timing, numbered in the column `seed`.
        """
        return self.tables[0].startswith("timing")

    @property
    def over_grid(self) -> bool:
        return self.name.endswith("-grid")


class Claim(NamedTuple):
    """A claim's `statement`, and what the `paper` reports for it or where."""

    statement: str
    paper: str
