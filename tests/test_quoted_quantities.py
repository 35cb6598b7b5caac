"""Quantities that the README and the manual give in words are true of the published run.

Each check names the words, and then says what we mean by them.
"""

import pytest
from manual import assert_rightly_says
from published import (
    FINDINGS,
    GALLERY,
    README,
    demotion_leaves,
    finally_left,
    findings,
    leaderboard,
    measure,
    on,
    with_sites,
)


def says(sentence, holds, page=GALLERY):
    assert_rightly_says(page, sentence, holds)


@pytest.mark.parametrize("holds", [False, [True, False], []])
def test_a_sentence_that_is_untrue_or_unchecked_is_named(holds):
    with pytest.raises(AssertionError, match="independent replication"):
        says("independent replication", holds, README)


def test_the_rivals():
    for part in ("3a", "4a"):
        says("than the paper's rivals, on every real graph", findings(part).holds, README)
    says("and mostly does that better", findings("4b").holds.mean() < 0.5, README)
    left = leaderboard()
    behind = (left["busiest-link"] - left.gamine)[100, 0.0][["sites", "forums-2021"]]
    says("it is as close only with no limit on relevance", behind < 0.04, README)
    simulated = left.xs((0.0, "homophily"), level=["quality", "dataset"]).loc[[10, 1000]]
    says("With 10 and with 1,000 rewirings, Gamine", simulated.gamine < simulated.bl3, FINDINGS)
    least = left.drop(columns="bound").min(axis=1)
    says(
        "Refinement leaves the least in almost every panel",
        (left.refined < least + 1e-4).mean() > 0.9,
    )
    says(
        "Gamine and Batch are close behind",
        (left[["gamine", "batch"]].max(axis=1) - least).median() < 0.01,
    )


def test_the_verdicts():
    others = on(findings("2a"), "news", "forums").holds
    says("fails on three of the other five", (len(others), others.sum()) == (5, 2), FINDINGS)
    holding = on(findings("4b"), "crawl", "sites").query("holds")
    says("4b holds only under the ALS setting `observed`", holding.variant == "observed", FINDINGS)
    holding = findings("10a").query("holds")
    says("It holds only on the forums", holding.dataset.str.startswith("forums"), FINDINGS)
    says("only a third of the news graphs have enough", findings("10b").value.round(2) == 0.33)
    halves = on(findings("1a"), "crawl").groupby("variant").holds.mean()
    says("always halves under the recommender's default setting", halves["default"] == 1)
    says("rarely under the other two", halves.drop("default") < 0.2)


def test_changed_lists_and_demotion():
    transfer = measure("transfer")
    plans = transfer.query("method == 'plan' and test.str.match('Lists|News')")
    says("most links recur", plans.applied > plans.changes / 2, README)
    left = transfer.pivot_table("left_there", "there", "method")
    says("A new plan does best everywhere", left.idxmin(axis=1) == "replan", FINDINGS)
    alone = demotion_leaves("cost")
    has_lead = (alone - demotion_leaves("look-ahead"))["alpha 0.05"] > 0.005
    as_said = has_lead.sum() == 3 and not has_lead["crawl-all"]
    says("on three graphs, and none on videos", as_said, README)
    says("on three graphs, and none on the crawl", as_said, FINDINGS)
    stale = on(findings("demotion-old-left"), "forums").iloc[0]
    worse = stale.value > alone[stale.variant]
    says("did worse in 2021 than demotion by cost alone", worse, "docs/demotion.md")


def test_the_speed():
    times = with_sites("timing").query("quality > 0")
    times = times.assign(ten_rewirings=times.precomputation_seconds + 10 * times.rewiring_seconds)
    per_rewiring, for_ten = (
        times.pivot_table(seconds, ["dataset", "d"], "algorithm", "min")
        for seconds in ("rewiring_seconds", "ten_rewirings")
    )
    share_quicker = per_rewiring.lt(per_rewiring.gamine, axis=0).mean()
    mostly = share_quicker["mms-unpruned"] > 0.5
    says("On most of our real graphs, the rival MMS still makes a rewiring sooner", mostly, README)
    says("On most of our real graphs, MMS is the quicker", mostly, FINDINGS)
    says("on most of these graphs MMS is the quicker method", mostly)
    says("quicker than Gamine's on nearly all real graphs", share_quicker["mms"] > 0.8, FINDINGS)
    slower = (for_ten["mms-unpruned"] > for_ten.gamine)[["sites", "forums-2018", "forums-2021"]]
    says("MMS is the slower over ten rewirings on `sites` and on the forums", slower, FINDINGS)
    moves = on(times, "forums-2021").query("algorithm != 'gamine'").rewirings
    says("On `forums-2021`, MMS finds no move at all", moves == 0, FINDINGS)
    # Under the earlier rule, it was enough that the repeats on one graph disagreed.
    disagree = (findings("5c-engine").groupby("dataset").holds.nunique() > 1).any()
    says("Under the earlier rule for noise, it would be too close to call", disagree, FINDINGS)
    by_quality = with_sites("timing_by_quality").pivot_table(
        "rewiring_seconds", ["algorithm", "dataset", "d"], "quality", "min"
    )
    strict = by_quality[0.99] / by_quality[0.05]
    says("A strict threshold makes the paper's plain algorithm quicker", strict["plain"] < 0.8)
    says("the lines of our engine are nearly flat", strict["gamine"].between(0.7, 1.4))
    says("Gamine's time grows about linearly", findings("5a").value.between(0.7, 1.3))
    says("unpruned MMS about quadratically", findings("5b").value.between(1.7, 2.3))


def test_the_small_examples():
    examples = measure("objectives").groupby("dataset").first()
    says("Both graphs have a maximum segregation of 1", examples.max_segregation == 1)
    says(
        "over twenty times the exposure", examples.exposure.iloc[0] > 20 * examples.exposure.iloc[1]
    )
    walks = measure("gadget_walks").query("root == 'i'").groupby("depth").first()
    one_in = walks.walks / walks.harmful_walks
    says("a third are on a harmful node after one step", one_in[1] == 3)
    says("a ninth after three steps", one_in[3] == 9)


def test_what_plans_remove():
    video = 1 - finally_left(with_sites("quality_thresholds"), "quality", "dataset", "shape")
    says("more than half of the exposure at every quality threshold up to 0.95", video[:0.95] > 0.5)
    says("only a fifth to a third at 0.99", video[0.99].between(0.18, 0.36))
    news = 1 - finally_left(measure("news"), "dataset", "cost", "quality")
    says("a fifth to a third of the exposure of `news-all`", news["news-all"].between(0.18, 0.36))
    says("two thirds or more of that of the two small topics", news.drop("news-all") > 0.66)
    ends = news.unstack()[[0.5, 0.9, 0.95]]
    says("for q = 0.5 to 0.95 coincide on all three", ends.max(axis=1) - ends.min(axis=1) < 0.01)
    rewired = with_sites("rewired_nodes").query("quality == 0")
    says("no new target costs more", rewired.new_target_cost <= rewired.old_target_cost)


def test_what_mms_removes():
    runs = measure("mms_news")
    removed = 1 - finally_left(runs, "algorithm", "objective", "quality")
    gamine, mms = removed["gamine"], removed["mms-1.0"]
    says("Gamine removes about 80% of the exposure", gamine["exposure"].between(0.77, 0.83))
    says("hardly any segregation", gamine.drop("exposure") < 0.05)
    says("a quarter of the maximum segregation", mms["max_segregation"].between(0.22, 0.28))
    says("hardly any exposure", mms["exposure"] < 0.05)
    says("lowers the total by less than 3%", mms["total_segregation"] < 0.03)
    steps = runs.query("algorithm != 'gamine'").groupby("quality").step.max()
    says("it stops after about ten rewirings", steps.between(8, 12))
    stops = with_sites("mms_video").query("algorithm != 'gamine'")
    says("MMS always stops early on the crawl", on(stops, "crawl").stop_reason != "budget")
    sites = on(stops, "sites")
    says("on `sites` only at q = 0.99", (sites.stop_reason != "budget") == (sites.quality == 0.99))


def test_the_labels_and_the_links():
    categories = measure("video_categories")
    differing = categories.query("c_B1 != c_B2").groupby("dataset").videos.sum()
    says("the costs B1 and B2 differ for a single video", differing == 1, FINDINGS)
    harmful = categories.query("c_B1 == 1").groupby("category").videos.sum()
    share = harmful[["IDW", "Alt-lite"]].sum() / harmful.sum()
    says("Nearly all harmful ones are of the Intellectual Dark Web", share > 0.9, FINDINGS)
    degrees = measure("in_degrees").query("d == 20")
    unlisted = degrees.query("in_degree == 0").set_index("dataset")["count"]
    unlisted = unlisted / degrees.groupby("dataset")["count"].sum()
    says("Nearly every news article is recommended somewhere", unlisted["news-all"] < 0.05)
    says("most videos of the crawl are never recommended", unlisted["crawl-10k"] > 0.5)
    says("recommended hundreds of times", 200 < on(degrees, "crawl-10k").in_degree.max() < 1000)
    scores = with_sites("relevance")
    high = on(scores, "crawl", "sites").groupby("dataset").value.quantile(0.95)
    says("Nearly all relevance scores of the crawl and of `sites` are close to 0", high < 0.1)
    medians = on(scores, "news").groupby("dataset").value.median()
    says("those of news centre near 0.8", medians.round(1) == 0.8)


def test_the_exposures_of_nodes():
    medians = with_sites("node_exposures").groupby(["dataset", "cost", "d"]).value.median()
    is_crawl = medians.index.get_level_values("dataset").str.startswith("crawl")
    crawl, others = medians[is_crawl], medians[~is_crawl]
    ratios = others.min() / crawl.max(), others.max() / crawl.min()
    says("tens to hundreds of times as much harm", 10 < ratios[0] < 100 < ratios[1] < 1000)
    with_safe_nodes = sorted(with_sites("graphs").query("safe > 0").dataset.unique())
    says("Only two news datasets have any safe", with_safe_nodes == ["news-all", "news-covid"])
    noise = with_sites("cost_noise")
    median_change = noise.groupby(["dataset", "noise", "share", "shape"]).value.median()
    says("the median node's exposure by a few tenths at most", median_change.abs() < 0.5)
    says("that of some nodes by 1 or more", noise.groupby("dataset").value.max() >= 1)
