"""The paper's claims, each with the criterion that decides it.

A check's docstring is its criterion, and is printed beside the verdict. Its parameters name the
result tables that it reads.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

PAPER_OUTLETS = [4, 69, 18, 1, 40, 73, 112, 24]
PAPER_SYNTHETIC_RANGE, PAPER_SYNTHETIC_GRAPHS = (1.291, 15.231), 288
HALF = 0.5


class Finding(NamedTuple):
    holds: Any  # a truth value; None if the data cannot decide
    ours: str


NEEDS_BOTH_KINDS = Finding(None, "none; it takes both video and news graphs")


@dataclass(frozen=True)
class Claim:
    statement: str
    paper: str
    check: Callable[..., Finding]
    about_real_data: bool = True


def finals(curves: pd.DataFrame, *by: str) -> Any:
    """What each run leaves at its end, as a Series."""
    return curves.groupby(list(by)).left.last()


def _listed(values: Any, form: str = ".3f") -> str:
    def label(key: object) -> str:
        return " ".join(map(str, key)) if isinstance(key, tuple) else str(key)

    return ", ".join(f"{label(key)}: {value:{form}}" for key, value in values.items())


def _count(outcomes: Any) -> str:
    return f"{int(np.sum(np.asarray(outcomes)))} of {np.size(outcomes)}"


def halves(halving: pd.DataFrame) -> Finding:
    """At most 0.5 is left at q = 0.95 on both video graphs, under c_B1 and under c_B2."""
    left = finals(halving, "dataset", "cost")
    return Finding((left <= HALF).all(), f"left: {_listed(left)}")


def quality_costs_little(quality_thresholds: pd.DataFrame) -> Finding:
    """For both shapes, q = 0.5 leaves at most 0.05 more than q = 0, and no rise in q lowers what
    is left by more than 0.005."""
    left = finals(quality_thresholds, "quality", "shape").unstack()
    cheap, rising = left.loc[0.5] - left.loc[0.0] <= 0.05, left.diff().dropna() >= -0.005
    ours = "; ".join(f"left by q, {shape}: {_listed(left[shape])}" for shape in left)
    return Finding(cheap.all() and rising.all(axis=None), ours)


def beats_baselines(baselines: pd.DataFrame) -> Finding:
    """For d = 5 and 10, Gamine leaves less than every baseline, and BL3 and BL4 both leave less
    than BL1 and BL2."""
    left = finals(baselines, "algorithm", "d").unstack()
    best = left.loc["gamine"] < left.drop("gamine").min()
    strong = left.loc[["bl3", "bl4"]].max() < left.loc[["bl1", "bl2"]].min()
    ours = "; ".join(f"left at d = {d}: {_listed(left[d])}" for d in left)
    return Finding(best.all() and strong.all(), ours)


def beats_mms(mms_video: pd.DataFrame) -> Finding:
    """On both video graphs, Gamine leaves less exposure than MMS for every q. For q ≥ 0.9 it also
    leaves no more maximum and total segregation, and MMS stops before the budget is spent."""
    left = finals(mms_video, "objective", "quality", "dataset", "algorithm").unstack().reset_index()
    exposure = left[left.objective == "exposure"].eval("gamine < `mms-1.0`")
    strict = left[left.quality >= 0.9]
    by_max, by_total = (
        strict[strict.objective == name].eval("gamine <= `mms-1.0` + 1e-6")
        for name in ("max_segregation", "total_segregation")
    )
    mms = mms_video[(mms_video.algorithm != "gamine") & (mms_video.quality >= 0.9)]
    early = mms.groupby(["dataset", "quality"]).stop_reason.last() != "budget"
    ours = (
        f"Gamine wins on exposure in {_count(exposure)} settings; for q ≥ 0.9, on maximum "
        f"segregation in {_count(by_max)} and on total segregation in {_count(by_total)}; "
        f"MMS stops early in {_count(early)}"
    )
    return Finding(all(np.all(part) for part in (exposure, by_max, by_total, early)), ours)


def scales(timing: pd.DataFrame, timing_by_quality: pd.DataFrame) -> Finding:
    """Among graphs of one kind and d, at q = 0.99, the time of a round grows as n to a power of
    0.5 to 1.5 for Gamine, and above 1.5 for unpruned MMS. For every d, Gamine is faster at q = 0.99
    than at q = 0.05."""
    constrained = timing[timing.quality > 0].dropna(subset="rewiring_seconds")
    ours, theirs = (
        _power(constrained[constrained.algorithm == a]) for a in ("gamine", "mms-unpruned")
    )
    seconds = timing_by_quality.pivot_table("rewiring_seconds", "quality", "d")
    ratios = seconds.loc[0.99] / seconds.loc[0.05]
    text = (
        f"powers: Gamine {ours:.2f}, unpruned MMS {theirs:.2f}; "
        f"time at q = 0.99 over time at 0.05, by d: {_listed(ratios, '.2f')}"
    )
    holds = 0.5 <= ours <= 1.5 and theirs > 1.5 and (ratios < 1).all()
    return Finding(None if np.isnan(theirs) else holds, text)


def _power(timing: pd.DataFrame) -> float:
    """The slope of log time over log n, with an intercept for each kind and d."""
    logs = timing[["nodes", "rewiring_seconds"]].apply(np.log)
    centred = logs - logs.groupby([timing.kind, timing.d]).transform("mean")
    spread = float((centred.nodes**2).sum())
    return float((centred.nodes * centred.rewiring_seconds).sum()) / spread if spread else np.nan


def modelling_choices(out_degree: pd.DataFrame, absorption: pd.DataFrame) -> Finding:
    """In every setting of Figures 19 and 20, what is left rises with d and with α, and after ten
    rewirings the skewed shape has left less than the uniform one."""
    by_d = finals(out_degree, "d", "alpha").unstack().diff().dropna() > 0
    by_alpha = finals(absorption, "cost", "shape", "alpha").unstack().T.diff().dropna() > 0
    early = finals(absorption[absorption.step <= 10], "cost", "alpha", "shape").unstack()
    by_shape = early.skewed < early.uniform
    ours = (
        f"a larger d leaves more in {_count(by_d)} comparisons, a larger α in {_count(by_alpha)}; "
        f"skewed drops faster in {_count(by_shape)}"
    )
    return Finding(all(np.all(part) for part in (by_d, by_alpha, by_shape)), ours)


def easiest_costs(cost_functions: pd.DataFrame) -> Finding:
    """At q = 0 and at q = 0.99, c_B1 leaves the least and c_R2 the most."""
    left = finals(cost_functions, "cost", "quality").unstack()
    ours = "; ".join(f"left at q = {q}: {_listed(left[q])}" for q in left)
    return Finding((left.idxmin() == "B1").all() and (left.idxmax() == "R2").all(), ours)


def news_is_harder(news: pd.DataFrame, halving: pd.DataFrame) -> Finding:
    """At q = 0.95, no news graph loses more than 40% of its exposure, or more than any video graph
    does. On each, q = 0.5, 0.9 and 0.95 leave amounts within 0.02 of each other."""
    left = finals(news, "dataset", "cost", "quality").unstack()
    spread = np.ptp(left[[0.5, 0.9, 0.95]].to_numpy(), axis=1).max()
    least, video = left[0.95].min(), finals(halving, "dataset", "cost").max()
    ours = f"left at q = 0.95: {_listed(left[0.95])}; largest spread over q {spread:.3f}"
    return Finding(least >= max(0.6, video) and spread <= 0.02, ours)


def video_is_more_skewed(in_degrees: pd.DataFrame) -> Finding:
    """For every d, the largest in-degree's share of all edges is at least 5 times as large in the
    largest video graph as in the largest news graph."""
    if in_degrees.kind.nunique() < 2:
        return NEEDS_BOTH_KINDS
    graphs = in_degrees.loc[in_degrees.groupby(["dataset", "d"]).in_degree.idxmax()]
    largest = graphs.loc[graphs.groupby(["kind", "d"]).edges.idxmax()].set_index(["kind", "d"])
    shares = largest.in_degree / largest.edges
    ratios = shares["video"] / shares["news"]
    return Finding((ratios >= 5).all(), f"ratio by d: {_listed(ratios, '.1f')}")


def enough_safe_nodes(graphs: pd.DataFrame) -> Finding:
    """There are at least d safe nodes in every video graph, and in 50% to 85% of the news graphs
    (a graph being a dataset, a d and a cost function)."""
    if graphs.kind.nunique() < 2:
        return NEEDS_BOTH_KINDS
    counted = graphs.dropna(subset="safe")
    enough = counted.safe >= counted.d
    video, news = enough[counted.kind == "video"], enough[counted.kind == "news"]
    ours = f"{_count(video)} video graphs, {_count(news)} news graphs"
    return Finding(video.all() and 0.5 <= news.mean() <= 0.85, ours)


def heuristic_correlates(heuristic: pd.DataFrame) -> Finding:
    """Pearson's and Spearman's correlation are at least 0.95 in every round on every graph."""
    lowest = heuristic[["pearson", "spearman"]].min()
    return Finding((lowest >= 0.95).all(), f"lowest {_listed(lowest, '.4f')}")


def rewires_hubs(in_degree_sums: pd.DataFrame, cost_classes: pd.DataFrame) -> Finding:
    """On every graph, the median in-degree sum of rewired edges is above that of all edges. On both
    video graphs at q = 0.99, at least 20% of rewirings have three harmful nodes."""
    medians = in_degree_sums.pivot_table("value", "dataset", "edges", "median")
    larger = medians.get("rewired", default=np.nan) > medians["all"]
    strict = cost_classes[cost_classes.quality == 0.99]
    among = (strict.filter(like="_cost") == 1).all(axis=1).groupby(strict.dataset).mean()
    ours = f"larger median on {_count(larger)} graphs; among harmful nodes: {_listed(among, '.0%')}"
    return Finding(np.all(larger) and (among >= 0.2).all(), ours)


def noise_is_harmless(cost_noise: pd.DataFrame) -> Finding:
    """With up to 1% of costs flipped or swapped, the median change in node exposure stays within 5%
    of the mean exposure."""
    groups = cost_noise.groupby(["noise", "share", "shape"])
    worst = (groups.value.median().abs() / groups.mean_exposure.first()).groupby("noise").max()
    return Finding(
        (worst <= 0.05).all(), f"largest median change: {_listed(worst, '.1%')} of the mean"
    )


def synthetic_range(synthetic_exposures: pd.DataFrame) -> Finding:
    """Over all 288 graphs, the least and the greatest f/n are each within 10% of the paper's."""
    keys = ["dataset", "alpha", "shape", "harmful_fraction", "cost"]
    means = synthetic_exposures.groupby(keys)["mean"].first()
    holds = np.allclose([means.min(), means.max()], PAPER_SYNTHETIC_RANGE, rtol=0.1)
    ours = f"[{means.min():.3f}, {means.max():.3f}] over {len(means)} graphs"
    return Finding(holds if len(means) == PAPER_SYNTHETIC_GRAPHS else None, ours)


def outlet_counts(news_categories: pd.DataFrame) -> Finding:
    """The counts of fully labelled outlets by combination of costs equal the paper's."""
    counts = news_categories[news_categories.dataset == news_categories.dataset.iloc[-1]].outlets
    return Finding(counts.tolist() == PAPER_OUTLETS, ", ".join(map(str, counts)))


CLAIMS = (
    Claim("100 rewirings at q = 0.95 halve exposure on video graphs", "about 0.5 left", halves),
    Claim(
        "q = 0.5 costs little, and the reduction falls as q rises", "Figure 2", quality_costs_little
    ),
    Claim("Gamine beats BL1 to BL4, of which BL3 and BL4 are strong", "Figure 3", beats_baselines),
    Claim(
        "Gamine beats MMS on exposure, and on segregation for q ≥ 0.9; MMS stops early",
        "in every setting of Figure 4",
        beats_mms,
    ),
    Claim(
        "A round's time is linear for Gamine, quadratic for unpruned MMS; a larger q is faster",
        "powers of about 1 and 2",
        scales,
    ),
    Claim(
        "Smaller d and α give larger reductions; the skewed shape drops faster at first",
        "Figures 19 and 20",
        modelling_choices,
    ),
    Claim(
        "On video, c_B1 is the easiest cost function and c_R2 the hardest",
        "Figure 21",
        easiest_costs,
    ),
    Claim("News is harder, and q hardly matters there", "at best about 0.7 left", news_is_harder),
    Claim(
        "Video in-degrees are far more skewed than news in-degrees",
        "about 10 times",
        video_is_more_skewed,
    ),
    Claim(
        "Safe nodes meet the theorem's condition in most graphs",
        "all video graphs, about two thirds of news graphs",
        enough_safe_nodes,
    ),
    Claim("Δ and στ correlate almost perfectly", "close to 1", heuristic_correlates, False),
    Claim(
        "Rewired edges have larger in-degree sums; under strict q many stay among harmful nodes",
        "Figures 9 and 28",
        rewires_hubs,
    ),
    Claim("The median effect of moderate cost noise is near zero", "Figure 18", noise_is_harmless),
    Claim(
        "f/n over the synthetic graphs has the range of Table 2",
        str(list(PAPER_SYNTHETIC_RANGE)),
        synthetic_range,
        False,
    ),
    Claim(
        "The NELA labels give Table 10's outlet counts",
        ", ".join(map(str, PAPER_OUTLETS)),
        outlet_counts,
    ),
)
