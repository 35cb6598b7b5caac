"""The tie rule. Values are compared on a grid just coarser than their rounding errors.

Among equal gains the earliest edge wins. Among equally exposed targets the most relevant wins, or
the earliest node when there is no quality threshold.
"""

import numpy as np

from gamine.arrays import Floats

RESOLUTION = 2.0**-30  # about 1e-9


def grid_step(scale: float) -> float:
    """Return the spacing of the grid for numbers of this scale."""
    return RESOLUTION * max(scale, 1e-290)


def snapped(values: Floats, scale: float) -> Floats:
    """Return the values, rounded to the grid for numbers of this scale."""
    step = grid_step(scale)
    return np.rint(values / step) * step
