"""Numbers that the README and the manual quote from the published run agree with that run.

The templates of the findings and the gallery fill in most of their numbers. These tests cover those
that are typed. Where the text rounds in words, such as "a third", a test gives the range meant.
"""

import pandas as pd
import pytest
from manual import ROOT, assert_says

from gamine.io.records import read_record
from gamine.replication.experiments.saved import load_table
from gamine.replication.pages.publish import PATHS

README, FINDINGS, GALLERY = "README.md", "docs/replication.md", "docs/gallery.md"


def measure(*names):
    table = pd.concat((load_table(ROOT / PATHS.measure(name)) for name in names), ignore_index=True)
    return table.astype(dict.fromkeys(table.select_dtypes("category"), str))


def with_sites(name):
    return measure(name, f"{name}_on_sites")


def findings(*parts):
    return measure("findings", "further_findings").query("part in @parts")


def finally_left(curves, *keys):
    return curves.groupby([*keys]).left.last()


def percent(values):
    return " to ".join(dict.fromkeys(f"{end:.0%}" for end in (values.min(), values.max())))


def on(rows, *prefixes):
    return rows[rows.dataset.str.startswith(prefixes)]


def test_a_wrong_number_is_noticed():
    with pytest.raises(AssertionError, match=r"README\.md should say:\nIt leaves 101%"):
        assert_says(README, "# gamine", "It leaves 101%")


def test_the_time_and_the_memory_of_the_run():
    record = read_record(ROOT / PATHS.run_record)
    minutes, memory = record["wall_seconds"] / 60, record["peak_memory_mb"]
    embedding_minutes = record["job_seconds_by_stage"]["embedding"] / 60
    articles = on(measure("graphs"), "news-all").nodes.max()
    assert record["cores"] == 2
    assert_says(
        README,
        f"{minutes:.0f} minutes on two cores, and {memory:,} MiB",
        f"one whole run of version {record['version']},",
    )
    assert_says(
        "docs/own-method.md",
        f"embeds {articles:,} articles. The embedding took us {embedding_minutes:.0f} minutes",
    )
    assert_says(
        "docs/datasets.md",
        f"about a minute per {round(articles / embedding_minutes, -2):,.0f} articles on two cores",
    )


def test_the_exposure_that_a_plan_leaves():
    halving, news = findings("1a"), on(findings("news-left"), "news-all")
    grid = finally_left(
        on(measure("grid"), "crawl", "sites", "forums").query(
            "d == 5 and shape == 'uniform' and cost == 'B1' and quality == 0.95"
        ),
        "alpha",
        "dataset",
    )
    assert_says(
        README,
        f"It leaves {percent(on(halving, 'crawl', 'sites').value)} of the exposure on videos and "
        f"websites, {percent(on(halving, 'forums').value)} on forums, and "
        f"{percent(news.value[news.variant == 'cost B1'])} on all news.",
        f"(α = 0.2), a plan leaves {percent(grid[0.2])}, where it leaves {percent(grid[0.05])}",
    )


def test_the_rivals():
    assert findings("3a", "4a").holds.all()
    assert_says(README, "leaves less exposure than the paper's rivals, on every real graph")
    runs = measure("experiment_leaderboard_runs")
    left = runs.pivot_table("left", ["budget", "quality", "dataset"], "algorithm")
    behind = 100 * (left["busiest-link"] - left.gamine)[100]
    closest = behind.unstack()[["crawl-all", "news-all"]].max(axis=None)
    assert_says(
        README,
        f"within about {closest:.0f} percentage points of the paper's algorithm on videos and news",
        f"at 95%, it is {behind[0.95, 'sites']:.0f} and {behind[0.95, 'forums-2021']:.0f} points",
    )
    simulated = left.xs((0.0, "homophily"), level=["quality", "dataset"])
    assert [*simulated.index[simulated.gamine < simulated.bl3]] == [10, 1000]
    assert_says(FINDINGS, "With 10 and with 1,000 rewirings, Gamine leaves less than BL3 there.")


def test_plans_on_changed_lists():
    plans = measure("transfer").query("method == 'plan'")
    changed = plans.test.str.startswith(("Halves", "Forums"))
    assert_says(
        README,
        f"It leaves {percent(plans.left_there[changed])} on the other half of the crawl",
        f"most links recur, and it leaves {percent(plans.left_there[~changed])}.",
    )


def test_demotion():
    ahead, alone = (
        findings(f"demotion-{method}-left").set_index(["variant", "dataset"]).value.sort_index()
        for method in ("look-ahead", "cost")
    )
    long, short = (100 * (alone[key] - ahead[key]) for key in ("alpha 0.05", "alpha 0.2"))
    assert round(long.pop("crawl-all")) == 0
    assert len(long) == 3
    assert_says(
        README,
        f"At α = 0.05 they leave {percent(ahead['alpha 0.05'])}, where simply demoting each item "
        f"by its own harm leaves {percent(alone['alpha 0.05'])}.",
        f"That lead is {long.min():.0f} to {long.max():.0f} points on three graphs, and none on "
        f"videos. At α = 0.2 it is at most {short.max():.0f}.",
    )
    stale = on(findings("demotion-old-left"), "forums").iloc[0]
    assert stale.value > alone[stale.variant].item()
    assert_says("docs/demotion.md", "forums of 2018 did worse in 2021 than demotion by cost alone")


def test_real_people():
    removed = findings("people-replayed").set_index("variant").value
    alpha = measure("people_predictions").alpha.median()
    assert_says(
        README,
        f"at α = {alpha:.2f}. A plan made from their clicks removes "
        f"{removed['smoothed, all games']:.0%} of the harm that they meet, and simply redirecting "
        f"the most clicked links removes {removed['redirect, all games']:.0%}.",
    )


def test_the_weight_of_the_verdicts():
    judged = measure("findings")
    sources = judged.dataset[judged.dataset != "synthetic"].str.extract("([a-z]+)")[0]
    by_part = judged.assign(source=sources).groupby("part")
    *most, last = by_part.filter(lambda f: f.holds.all() and f.source.nunique() == 4).part.unique()
    quality = findings("2a")
    others = quality.drop(on(quality, "crawl", "sites").index)
    assert (len(others), others.holds.sum()) == (5, 2)
    assert set(on(findings("4b"), "crawl", "sites").query("holds").variant) == {"observed"}
    assert [*findings("10a").query("holds").dataset] == ["forums-2018", "forums-2021"]
    assert_says(
        FINDINGS,
        f"only {', '.join(most)} and {last} hold on all four sources of real data",
        f"Of the {len(quality)} findings, {len(quality) - len(others)} are rebuilds",
        "Part 2a fails on three of the other five graphs.",
        "4b holds only under the ALS setting `observed`",
        "It holds only on the forums",
    )


def test_the_speed_on_real_graphs():
    times = with_sites("timing").query("quality > 0")
    times = times.assign(ten=times.precomputation_seconds + 10 * times.rewiring_seconds)
    one, ten = (
        times.pivot_table(seconds, ["dataset", "d"], "algorithm", "min")
        for seconds in ("rewiring_seconds", "ten")
    )
    assert (one["mms-unpruned"] < one.gamine).mean() > 0.5
    assert_says(README, "On most of our real graphs, the rival MMS still makes a rewiring sooner")
    assert (one.mms < one.gamine).mean() > 0.8
    assert_says(FINDINGS, "quicker than Gamine's on nearly all real graphs")
    assert (ten["mms-unpruned"] > ten.gamine)[["sites", "forums-2018", "forums-2021"]].all()
    assert_says(FINDINGS, "MMS is the slower over ten rewirings on `sites` and on the forums")
    assert (findings("5c").groupby("dataset").holds.nunique() > 1).any()
    assert_says(FINDINGS, "Under the earlier rule for noise, it would be too close to call.")
    fastest = with_sites("timing_by_quality").groupby(["dataset", "d", "quality"]).rewiring_seconds
    assert fastest.min().max() < 0.007
    assert_says(GALLERY, "a rewiring takes a few milliseconds at most")


def test_the_sizes_of_the_datasets():
    nodes = pd.concat([with_sites("graphs"), measure("timing")]).groupby("dataset").nodes.first()
    harmful = measure("timing").groupby("dataset").harmful_nodes.first()
    sites = measure("video_categories_on_sites").set_index("category").videos
    assert_says(
        "docs/datasets.md",
        *(f"| `{name}` | {nodes[name]:,} |" for name in nodes.filter(regex="sites|news").index),
        f"| {nodes['crawl-10k']:,} and {nodes['crawl-100k']:,} |",
        f"| {nodes['forums-2018']:,} and {nodes['forums-2021']:,} |",
        f"{harmful['forums-2018']:,} and {harmful['forums-2021']:,} are harmful",
        f"{sites.reliable:,} are reliable, {sites.mixed} mixed and {sites.unreliable} unreliable",
    )


@pytest.mark.parametrize("crawl", ["crawl-100k", "crawl-10k"])
def test_the_labels_of_the_crawl(crawl):
    categories = on(measure("video_categories"), crawl).set_index("category")
    unlabelled = categories.videos["NONE"] / categories.videos.sum()
    assert_says(README, f"{unlabelled:.0%} of the videos have no label")
    assert categories.query("c_B1 != c_B2").videos.sum() == 1
    assert_says(FINDINGS, f"About {unlabelled:.0%} have no label", "differ for a single video")


def test_the_gallery_on_the_small_examples():
    examples = measure("objectives").groupby("dataset").first()
    assert [*examples.max_segregation] == [1, 1]
    assert 20 < examples.exposure.iloc[0] / examples.exposure.iloc[1] < 30
    walks = measure("gadget_walks").query("root == 'i'").groupby("depth").first()
    assert [*(walks.walks / walks.harmful_walks)[[1, 3]]] == [3, 9]
    least = measure("heuristic")[["pearson", "spearman"]].min(axis=None)
    assert_says(
        GALLERY,
        "maximum segregation of 1, yet the left one has over twenty times the exposure",
        "a third are on a harmful node after one step, and a ninth after three steps",
        f"no correlation between the gain and its estimate is below {int(1000 * least) / 1000} ",
    )


def test_the_gallery_on_what_plans_remove():
    video = 1 - finally_left(with_sites("quality_thresholds"), "quality", "dataset", "shape")
    assert video[:0.95].min() > 0.5
    assert video[0.99].between(0.18, 0.36).all()
    news = 1 - finally_left(measure("news"), "dataset", "cost", "quality")
    assert news["news-all"].between(0.18, 0.36).all()
    assert news.drop("news-all").min() > 0.66
    rivals = measure("mms_news")
    removed = 1 - finally_left(rivals, "algorithm", "objective", "quality")
    assert removed["gamine", "exposure"].between(0.77, 0.83).all()
    assert removed["mms-1.0", "max_segregation"].between(0.22, 0.28).all()
    assert removed["mms-1.0", "total_segregation"].max() < 0.03
    assert rivals.query("algorithm != 'gamine'").groupby("quality").step.max().between(8, 12).all()
    rewired = with_sites("rewired_nodes").query("quality == 0")
    change = (rewired.new_target_cost - rewired.old_target_cost).groupby(rewired.dataset)
    same = change.agg(lambda changes: (changes == 0).sum())
    assert change.max().max() == 0
    assert_says(
        GALLERY,
        "more than half of the exposure at every quality threshold up to 0.95, but only a fifth to "
        "a third at 0.99",
        "a fifth to a third of the exposure of `news-all`, and two thirds or more",
        "Gamine removes about 80% of the exposure",
        "MMS removes about a quarter of the maximum segregation",
        "lowers the total by less than 3%, and it stops after about ten rewirings",
        f"{same['crawl-100k']:.0f} of 100 on the crawl, and {same['sites']:.0f} on `sites`",
    )


def test_the_gallery_on_the_graphs():
    exposures = with_sites("node_exposures").groupby(["dataset", "cost", "d"]).value.median()
    crawl = exposures.index.get_level_values("dataset").str.startswith("crawl")
    assert 10 < exposures[~crawl].min() / exposures[crawl].max() < 100
    assert 100 < exposures[~crawl].max() / exposures[crawl].min() < 1000
    assert 100 < on(measure("in_degrees"), "crawl").in_degree.max() < 1000
    assert on(measure("relevance"), "news").groupby("dataset").value.median().round(1).eq(0.8).all()
    graphs = with_sites("graphs")
    safe = (graphs.safe / graphs.nodes).groupby(graphs.dataset).max()
    assert [*safe.index[safe > 0]] == ["news-all", "news-covid"]
    assert findings("10b").value.item() == pytest.approx(1 / 3)
    noise = with_sites("cost_noise")
    assert noise.groupby(["dataset", "noise", "share", "shape"]).value.median().abs().max() < 0.5
    assert noise.groupby("dataset").value.max().min() >= 1
    assert_says(
        GALLERY,
        "tens to hundreds of times as much harm",
        "a few are recommended hundreds of times",
        "those of news centre near 0.8",
        "Only two news datasets have any safe nodes, and there they make up about "
        f"{safe.max():.0%} of the nodes at most",
        "only a third of the news graphs have enough",
        "by a few tenths at most, but that of some nodes by 1 or more",
    )
