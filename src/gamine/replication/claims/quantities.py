"""The numbers that the claims are about: one for each setting that a result table has.

A parameter called `runs` has a row per run, with what it has `left` at its end and `early`, after
ten rewirings. "Left" is a share of the initial value.
"""

from typing import Any

import numpy as np
import pandas as pd

from gamine.replication.experiments.cell import Cell

AXES = [*Cell.__dataclass_fields__]
MMS, STRICT = "mms-1.0", 0.9
PAPER_OUTLETS = [4, 69, 18, 1, 40, 73, 112, 24]
PAPER_SYNTHETIC_GRAPHS = 288
# A power of n needs this many sizes, over this range, and rounds that together take this long.
FEWEST_SIZES, LEAST_RANGE, LEAST_SECONDS = 5, 10, 0.01

Values = Any  # array-like; empty if the table has nothing to compare


def along(runs: pd.DataFrame, axis: str, value: str = "left") -> pd.DataFrame:
    """A column for each value of the axis, in rising order, and a row for each other setting.

    Of several runs with one setting, such as those of BL1, the least value counts.
    """
    return runs.pivot_table(value, [name for name in AXES if name != axis], axis, "min")


def _difference(table: pd.DataFrame, first: object, second: object) -> Values:
    return table[first] - table[second] if {first, second} <= set(table) else []


def left_under(cost: str, runs: pd.DataFrame) -> Values:
    return runs.left[runs.cost == cost]


def price_of_half_quality(runs: pd.DataFrame) -> Values:
    return _difference(along(runs, "quality"), 0.5, 0.0)


def rises_with(axis: str, runs: pd.DataFrame) -> Values:
    return np.diff(along(runs, axis))


def lead_of(algorithm: str, rivals: list[str], runs: pd.DataFrame) -> Values:
    left = along(runs, "algorithm")
    return left[rivals].min(axis=1) - left[algorithm]


def lead_over_mms(objective: str, least_quality: float, runs: pd.DataFrame) -> Values:
    chosen = runs[(runs.objective == objective) & (runs.quality >= least_quality)]
    return lead_of("gamine", [MMS], chosen)


def rewirings_unspent_by_mms(runs: pd.DataFrame) -> Values:
    mms = runs[(runs.algorithm == MMS) & (runs.objective == "exposure") & (runs.quality >= STRICT)]
    return mms.budget - mms.step


def power_of_n(algorithm: str, timing: pd.DataFrame) -> Values:
    """The slope of log time over log n. There is none unless the timings can bear one."""
    timed = timing[timing.algorithm == algorithm]
    if not (
        timed.nodes.nunique() >= FEWEST_SIZES
        and timed.nodes.max() >= LEAST_RANGE * timed.nodes.min()
        and (timed.rewiring_seconds * timed.rewirings).min() >= LEAST_SECONDS
    ):
        return []
    return np.polyfit(np.log(timed.nodes), np.log(timed.rewiring_seconds), 1)[:1]


def time_under_strict_quality(timing: pd.DataFrame) -> Values:
    seconds = along(timing, "quality", "rewiring_seconds")
    return seconds[0.99] / seconds[0.05]


def early_lead_of_skewed(runs: pd.DataFrame) -> Values:
    return _difference(along(runs, "shape", "early"), "uniform", "skewed")


def left_by_others_less(cost: str, runs: pd.DataFrame) -> Values:
    """The least that another cost function leaves, less what this one does."""
    left = along(runs, "cost")
    return left.drop(columns=cost).min(axis=1) - left[cost] if _among_others(cost, left) else []


def left_beyond_others(cost: str, runs: pd.DataFrame) -> Values:
    left = along(runs, "cost")
    return left[cost] - left.drop(columns=cost).max(axis=1) if _among_others(cost, left) else []


def _among_others(cost: str, left: pd.DataFrame) -> bool:
    return cost in left and len(left.columns) > 1


def left_at_high_quality(runs: pd.DataFrame) -> Values:
    return runs.left[runs.quality == 0.95]


def left_beyond_video(news: pd.DataFrame, videos: pd.DataFrame) -> Values:
    return left_at_high_quality(news).min() - videos.groupby("dataset").left.max()


def spread_over_quality(runs: pd.DataFrame) -> Values:
    return np.ptp(along(runs, "quality")[[0.5, 0.9, 0.95]].to_numpy(), axis=1)


def skew_beside_news(in_degrees: pd.DataFrame) -> Values:
    in_degrees = in_degrees.replace({"kind": {"prepared": "video"}})
    graphs = in_degrees.loc[in_degrees.groupby(["dataset", "d"]).in_degree.idxmax()]
    largest = graphs.loc[graphs.groupby(["kind", "d"]).edges.idxmax()].set_index(["kind", "d"])
    shares = largest.in_degree / largest.edges
    return (shares["video"] / shares["news"]).dropna()


def safe_nodes_over_d(graphs: pd.DataFrame) -> Values:
    return graphs.safe / graphs.d


def share_with_enough_safe_nodes(graphs: pd.DataFrame) -> Values:
    return [(graphs.safe >= graphs.d).mean()]


def correlations(kind: str, heuristic: pd.DataFrame) -> Values:
    return heuristic.groupby(["dataset", "round"])[kind].first()


def in_degree_ratio(sums: pd.DataFrame) -> Values:
    """The ratio is NaN if no edge was rewired, and NaN meets no criterion."""
    medians = sums.groupby("edges").value.median()
    return [medians.get("rewired", np.nan) / medians["all"]]


def share_among_harmful(rewirings: pd.DataFrame) -> Values:
    strict = rewirings[rewirings.quality == 0.99]
    return [(strict.filter(like="_cost") == 1).all(axis=1).mean()]


def median_change(noise: str, changes: pd.DataFrame) -> Values:
    groups = changes[changes.noise == noise].groupby(["share", "shape"])
    return groups.value.median().abs() / groups.mean_exposure.first()


def synthetic_extreme(which: str, exposures: pd.DataFrame) -> Values:
    means = exposures.groupby(["dataset", "alpha", "shape", "harmful_fraction", "cost"])["mean"]
    return [means.first().agg(which)] if means.ngroups == PAPER_SYNTHETIC_GRAPHS else []


def outlet_count_errors(categories: pd.DataFrame) -> Values:
    """Simulated data gives no values, because its outlets are made to have the paper's counts."""
    counts = categories.outlets[categories.dataset == categories.dataset.iloc[-1]].tolist()
    if categories.simulated.any():
        return []
    if len(counts) != len(PAPER_OUTLETS):
        return [np.nan]
    return np.abs(np.subtract(counts, PAPER_OUTLETS))
