"""Decide which items count as harmful.

Exposure uses the costs as they are, but counts of harmful items and limits need a threshold.
"""

import numpy as np

from gamine.arrays import Floats, Mask

USUAL_THRESHOLD = 0.5
PAPER_THRESHOLD = 1.0  # MMS and segregation keep the paper's own default, which it calls μ


def harmful(costs: Floats, threshold: float | None) -> Mask:
    """Mark the items whose cost reaches the threshold, by default `USUAL_THRESHOLD`."""
    return costs >= (threshold or USUAL_THRESHOLD)


def loses_most_views(before: Floats, after: Floats) -> Mask:
    """Mark the items that lose over half of their expected views."""
    return after < before / 2 * (1 - 1e-9)  # The margin keeps rounding from deciding an exact half.


def is_graded(costs: Floats) -> bool:
    """Return whether any cost is neither 0 nor 1."""
    return not np.isin(costs, (0, 1)).all()
