"""A run's summary in sentences, for the terminal and the report."""

import math

from gamine.algorithms.outcome import STOP_EXPLANATIONS
from gamine.io.records import Record


def describe(summary: Record) -> list[str]:
    before, after = summary["initial_exposure"], summary["final_exposure"]
    count, bound = summary["rewirings"], summary["gain_bound"]
    left = f" ({after / before:.1%} left)" if before > 0 else ""
    lines = [
        f"Exposure goes from {before:,.2f} to {after:,.2f}{left} "
        f"with {count} rewiring{'s' * (count != 1)}.",
        f"Stopped because {STOP_EXPLANATIONS[summary['stop_reason']]}.",
    ]
    if bound and after < before:
        share = math.floor(1000 * (before - after) / bound) / 10  # down, since it is a guarantee
        lines.append(f"The gain is at least {share:g}% of the best possible.")
    if summary["min_quality"] is not None:
        lines.append(f"The lowest nDCG of any list is {summary['min_quality']:.4f}.")
    return lines
