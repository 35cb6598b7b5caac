"""Compute the quantities that the claims are about, with one value for each setting.

Each function gets the rows of one case, usually one graph. A parameter called `runs` is a table
with a row per run. Its column `left` is the share of the initial exposure (or other objective) that
remains at the end, and `early` is the share that remains after ten rewirings.
"""

from typing import Any

import numpy as np
import pandas as pd

from gamine.replication.experiments.cell import Cell

AXES = [*Cell("").coordinates]  # All runs behind a claim have the same budget.
MMS, STRICT = "mms-1.0", 0.9
PAPER_OUTLETS = [4, 69, 18, 1, 40, 73, 112, 24]
PAPER_SYNTHETIC_GRAPHS = 288
# A power of n is fitted only to at least 5 sizes that span a factor of 10, and only if the rounds
# of each timing take at least 0.01 seconds together.
FEWEST_SIZES, LEAST_RANGE, LEAST_SECONDS = 5, 10, 0.01

Values = Any  # array-like; empty if the table has nothing to compare


def along(runs: pd.DataFrame, axis: str, value: str = "left") -> pd.DataFrame:
    """Pivot the runs into a column for each value of `axis`, and a row for each other setting.

    The columns are in rising order. Where several runs share a setting, as the seeds of BL1 do, the
    least value counts.
    """
    return runs.pivot_table(value, [name for name in AXES if name != axis], axis, "min")


def _difference(table: pd.DataFrame, first: object, second: object) -> Values:
    """Subtract column `second` from column `first`. Return no values if either is missing."""
    return table[first] - table[second] if {first, second} <= set(table) else []


def left_under(cost: str, runs: pd.DataFrame) -> Values:
    """Return the share left by each run under this cost function."""
    return runs.left[runs.cost == cost]


def price_of_half_quality(runs: pd.DataFrame) -> Values:
    """Return the share left at q = 0.5 minus the share left at q = 0."""
    return _difference(along(runs, "quality"), 0.5, 0.0)


def rises_with(axis: str, runs: pd.DataFrame) -> Values:
    """Return how much the share left rises from each value of `axis` to the next larger."""
    return np.diff(along(runs, axis))


def lead_of(algorithm: str, rivals: list[str], runs: pd.DataFrame) -> Values:
    """Return the share that the best rival leaves, minus the share that `algorithm` leaves."""
    left = along(runs, "algorithm")
    return left[rivals].min(axis=1) - left[algorithm]


def lead_over_mms(objective: str, least_quality: float, runs: pd.DataFrame) -> Values:
    """Return Gamine's lead over MMS on one objective, at each q from `least_quality` up."""
    chosen = runs[(runs.objective == objective) & (runs.quality >= least_quality)]
    return lead_of("gamine", [MMS], chosen)


def rewirings_unspent_by_mms(runs: pd.DataFrame) -> Values:
    """Return how much of its budget MMS leaves unused, at each q from 0.9 up."""
    mms = runs[(runs.algorithm == MMS) & (runs.objective == "exposure") & (runs.quality >= STRICT)]
    return mms.budget - mms.step


def power_of_n(algorithm: str, timing: pd.DataFrame) -> Values:
    """Return the slope of log time per round against log n, unless the timings are too scant."""
    timed = timing[timing.algorithm == algorithm]
    if not (
        timed.nodes.nunique() >= FEWEST_SIZES
        and timed.nodes.max() >= LEAST_RANGE * timed.nodes.min()
        and (timed.rewiring_seconds * timed.rewirings).min() >= LEAST_SECONDS
    ):
        return []
    return np.polyfit(np.log(timed.nodes), np.log(timed.rewiring_seconds), 1)[:1]


def time_under_strict_quality(timing: pd.DataFrame) -> Values:
    """Return the time of a round at q = 0.99 divided by its time at q = 0.05."""
    seconds = along(timing, "quality", "rewiring_seconds")
    return seconds[0.99] / seconds[0.05]


def early_lead_of_skewed(runs: pd.DataFrame) -> Values:
    """Return how much less the skewed shape leaves than the uniform, after ten rewirings."""
    return _difference(along(runs, "shape", "early"), "uniform", "skewed")


def left_by_others_less(cost: str, runs: pd.DataFrame) -> Values:
    """Return the least share left under another cost function, minus the share under `cost`."""
    left = along(runs, "cost")
    return left.drop(columns=cost).min(axis=1) - left[cost] if _among_others(cost, left) else []


def left_beyond_others(cost: str, runs: pd.DataFrame) -> Values:
    """Return the share left under `cost`, minus the largest under another cost function."""
    left = along(runs, "cost")
    return left[cost] - left.drop(columns=cost).max(axis=1) if _among_others(cost, left) else []


def _among_others(cost: str, left: pd.DataFrame) -> bool:
    return cost in left and len(left.columns) > 1


def left_at_high_quality(runs: pd.DataFrame) -> Values:
    return runs.left[runs.quality == 0.95]


def left_beyond_video(news: pd.DataFrame, videos: pd.DataFrame) -> Values:
    """Return the news graph's least share left at q = 0.95, minus each video graph's largest."""
    return left_at_high_quality(news).min() - videos.groupby("dataset").left.max()


def spread_over_quality(runs: pd.DataFrame) -> Values:
    """Return the range of the shares left at q = 0.5, 0.9 and 0.95."""
    return np.ptp(along(runs, "quality")[[0.5, 0.9, 0.95]].to_numpy(), axis=1)


def skew_beside_news(in_degrees: pd.DataFrame) -> Values:
    """Return, for each d, how many times more skewed the in-degrees are in video than in news.

    Skew is the share of all edges that point to the most listed node. Each kind is represented by
    its graph with the most edges, and a prepared dataset counts as video.
    """
    in_degrees = in_degrees.replace({"kind": {"prepared": "video"}})
    top_nodes = in_degrees.loc[in_degrees.groupby(["dataset", "d"]).in_degree.idxmax()]
    largest = top_nodes.loc[top_nodes.groupby(["kind", "d"]).edges.idxmax()].set_index(
        ["kind", "d"]
    )
    shares = largest.in_degree / largest.edges
    return (shares["video"] / shares["news"]).dropna()


def safe_nodes_over_d(graphs: pd.DataFrame) -> Values:
    return graphs.safe / graphs.d


def share_with_enough_safe_nodes(graphs: pd.DataFrame) -> Values:
    """Return the share of the graphs that have at least d safe nodes."""
    return [(graphs.safe >= graphs.d).mean()]


def correlations(kind: str, heuristic: pd.DataFrame) -> Values:
    """Return the correlation of Δ and στ in each round. `kind` is "pearson" or "spearman"."""
    return heuristic.groupby(["dataset", "round"])[kind].first()


def in_degree_ratio(sums: pd.DataFrame) -> Values:
    """Return the median in-degree sum of the rewired edges divided by that of all edges.

    The ratio is NaN if no edge was rewired, and NaN meets no criterion.
    """
    medians = sums.groupby("edges").value.median()
    return [medians.get("rewired", np.nan) / medians["all"]]


def share_among_harmful(rewirings: pd.DataFrame) -> Values:
    """Return the share of rewirings at q = 0.99 whose source and both targets cost 1."""
    strict = rewirings[rewirings.quality == 0.99]
    return [(strict.filter(like="_cost") == 1).all(axis=1).mean()]


def median_change(noise: str, changes: pd.DataFrame) -> Values:
    """Return the size of the median change in node exposure, relative to the mean exposure."""
    groups = changes[changes.noise == noise].groupby(["share", "shape"])
    return groups.value.median().abs() / groups.mean_exposure.first()


def synthetic_extreme(which: str, exposures: pd.DataFrame) -> Values:
    """Return the "min" or "max" of f/n, if there are as many synthetic graphs as in the paper."""
    means = exposures.groupby(["dataset", "alpha", "shape", "harmful_fraction", "cost"])["mean"]
    return [means.first().agg(which)] if means.ngroups == PAPER_SYNTHETIC_GRAPHS else []


def outlet_count_errors(categories: pd.DataFrame) -> Values:
    """Return how far each count of outlets is from the paper's Table 10.

    Simulated data gives no values, because its outlets are made to have the paper's counts.
    """
    counts = categories.outlets[categories.dataset == categories.dataset.iloc[-1]].tolist()
    if categories.simulated.any():
        return []
    if len(counts) != len(PAPER_OUTLETS):
        return [np.nan]
    return np.abs(np.subtract(counts, PAPER_OUTLETS))
