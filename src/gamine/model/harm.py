"""Which items count as harmful. Exposure needs no such line, but counts and limits do."""

import numpy as np

from gamine.arrays import Floats, Mask

USUAL_THRESHOLD = 0.5
PAPER_THRESHOLD = 1.0  # MMS and segregation keep the paper's own default, which it calls μ


def harmful(costs: Floats, threshold: float | None) -> Mask:
    return costs >= (threshold or USUAL_THRESHOLD)


def is_graded(costs: Floats) -> bool:
    return not np.isin(costs, (0, 1)).all()
