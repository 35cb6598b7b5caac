"""Scale the paper's counts to the size of a stand-in."""

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Indices


def apportion(shares: ArrayLike, count: int) -> Indices:
    """Assign `count` items to classes in proportion to `shares`, and return the sorted classes."""
    ends = np.cumsum(shares)
    return np.searchsorted(ends, (np.arange(count) + 0.5) * ends[-1] / max(count, 1))
