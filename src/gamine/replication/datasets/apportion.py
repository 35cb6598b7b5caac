"""Scale the paper's counts to the size of a stand-in."""

import numpy as np
from numpy.typing import ArrayLike

from gamine.arrays import Indices


def apportion(shares: ArrayLike, count: int) -> Indices:
    """`count` class numbers in rising order, each class as near to its share as can be."""
    ends = np.cumsum(shares)
    return np.searchsorted(ends, (np.arange(count) + 0.5) * ends[-1] / max(count, 1))
