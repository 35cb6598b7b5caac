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
    low: float = -np.inf
    high: float = np.inf
    strict: bool = False

    def met_by(self, values: Floats) -> Mask:
        return self._slack(values) > 0 if self.strict else self._slack(values) >= 0

    def worst(self, values: Floats) -> float:
        return float(values[self._slack(values).argmin()])

    @property
    def threshold(self) -> float:
        """The finite end of the range, or the lower end if both are finite."""
        return self.low if np.isfinite(self.low) else self.high

    def _slack(self, values: Floats) -> Floats:
        return np.minimum(values - self.low, self.high - values)


@dataclass(frozen=True)
class Part:
    name: str  # the claim's number and a letter; with "-grid" if judged over the whole grid
    statement: str
    sentence: str  # the criterion, in words
    quantity: str  # what a finding's `value` is
    criterion: Criterion  # the quantity must meet this in every setting
    values: Callable[..., Values]
    tables: list[str]  # the measures that `values` takes
    scope: Scope

    @property
    def claim(self) -> int:
        return int(self.name.removesuffix("-grid")[:-1])

    @property
    def timed(self) -> bool:
        """Such a part has a finding for each repeated timing. The column `seed` counts those."""
        return self.tables[0].startswith("timing")

    @property
    def over_grid(self) -> bool:
        return self.name.endswith("-grid")


class Claim(NamedTuple):
    statement: str
    paper: str
