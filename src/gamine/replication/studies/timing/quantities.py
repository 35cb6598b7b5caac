"""The quantities of the claim about running time."""

import numpy as np
import pandas as pd

from gamine.replication.judging.quantities import Values, along

# A power of n is fitted only to at least 5 sizes that span a factor of 10, and only if the rounds
# of each timing take at least 0.01 seconds together.
FEWEST_SIZES, LEAST_RANGE, LEAST_SECONDS = 5, 10, 0.01


def power_of_n(timing: pd.DataFrame, algorithm: str) -> Values:
    """Return the slope of log time per round against log n, unless the timings are too scant."""
    timed = timing[timing.algorithm == algorithm]
    if not (
        timed.nodes.nunique() >= FEWEST_SIZES
        and timed.nodes.max() >= LEAST_RANGE * timed.nodes.min()
        and (timed.rewiring_seconds * timed.rewirings).min() >= LEAST_SECONDS
    ):
        return []
    return np.polyfit(np.log(timed.nodes), np.log(timed.rewiring_seconds), 1)[:1]


def time_under_strict_quality(timing: pd.DataFrame, algorithm: str) -> Values:
    """Return the time of a round at q = 0.99 divided by its time at q = 0.05."""
    return _ratios(timing[timing.algorithm == algorithm], "rewiring_seconds", 0.99, 0.05)


def precomputation_with_quality(timing: pd.DataFrame) -> Values:
    """Return the plain algorithm's time for precomputation at q = 0.99 divided by that at q = 0."""
    return _ratios(timing[timing.algorithm == "plain"], "precomputation_seconds", 0.99, 0.0)


def _ratios(timing: pd.DataFrame, column: str, quality: float, other_quality: float) -> Values:
    seconds = along(timing, "quality", column)
    return seconds[quality] / seconds[other_quality] if len(seconds) else []
