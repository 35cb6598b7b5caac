"""Numbers that the README and the manual quote from the published run are that run's.

The templates of the findings and the gallery fill in most of their numbers. These tests cover the
typed ones. `test_quoted_quantities.py` covers what the manual says in words, such as "a third".
"""

import pandas as pd
import pytest
from manual import ROOT, assert_says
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

from gamine.io.records import read_record
from gamine.replication.pages.publish import PATHS


def percent(values):
    return " to ".join(dict.fromkeys(f"{end:.0%}" for end in (values.min(), values.max())))


@pytest.mark.parametrize("wrong", ["It leaves 96%", "5% of 1,200", "of 1,2", "200 items"])
def test_a_wrong_number_is_noticed(tmp_path, wrong):
    (page := tmp_path / "page.md").write_text("It **leaves** 95%\nof [1,200](a.md) items.")
    assert_says(page, "It leaves 95% of 1,200 items.")
    with pytest.raises(AssertionError, match=f"should say:\n{wrong}"):
        assert_says(page, wrong)


def test_the_time_and_the_memory_of_the_run():
    record = read_record(ROOT / PATHS.run_record)
    minutes, memory = record["job_seconds"] / 60, record["peak_memory_mb"]
    cores = {2: "two"}.get(record["cores"], record["cores"])
    embedding_minutes = record["job_seconds_by_stage"]["embedding"] / 60
    articles = on(measure("graphs"), "news-all").nodes.max()
    assert_says(
        README,
        f"{minutes:.0f} minutes in all on {cores} cores, and {memory:,} MiB",
    )
    assert_says(
        "docs/own-method.md",
        f"embeds {articles:,} articles",
        f"The embedding took us {embedding_minutes:.0f} minutes on {cores} cores",
    )
    per_minute = round(articles / embedding_minutes, -2)
    assert_says("docs/datasets.md", f"a minute per {per_minute:,.0f} articles on {cores} cores")


def test_the_exposure_that_a_plan_leaves():
    halving, news = findings("1a"), on(findings("news-left"), "news-all")
    usual = "d == 5 and shape == 'uniform' and cost == 'B1' and quality == 0.95"
    grid = on(measure("grid"), "crawl", "sites", "forums").query(usual)
    left = finally_left(grid, "alpha", "dataset")
    assert_says(
        README,
        f"It leaves {percent(on(halving, 'crawl', 'sites').value)} of the exposure on videos and "
        f"websites, {percent(on(halving, 'forums').value)} on forums, and "
        f"{percent(news.value[news.variant == 'cost B1'])} on all news.",
        f"(α = 0.2), a plan leaves {percent(left[0.2])}, where it leaves {percent(left[0.05])}",
    )


def test_the_gap_of_the_heuristic():
    left = leaderboard().loc[100]
    behind = 100 * (left["busiest-link"] - left.gamine)
    at_most = behind.unstack()[["crawl-all", "news-all"]].max(axis=None)
    assert_says(
        README,
        f"within about {at_most:.0f} percentage points of the paper's algorithm on videos and news",
        f"at 95%, it is {behind[0.95, 'sites']:.0f} and {behind[0.95, 'forums-2021']:.0f} points",
    )


def test_plans_on_changed_lists():
    plans = measure("transfer").query("method == 'plan'")
    changed = plans.test.str.startswith(("Halves", "Forums"))
    assert_says(
        README,
        f"It leaves {percent(plans.left_there[changed])} on the other half of the crawl",
        f"most links recur, and it leaves {percent(plans.left_there[~changed])}.",
    )


def test_demotion():
    ahead, alone = demotion_leaves("look-ahead"), demotion_leaves("cost")
    lead = 100 * (alone - ahead)
    off_the_crawl = lead["alpha 0.05"].drop("crawl-all")
    assert_says(
        README,
        f"At α = 0.05 they leave {percent(ahead['alpha 0.05'])}, where simply demoting each item "
        f"by its own harm leaves {percent(alone['alpha 0.05'])}.",
        f"That lead is {off_the_crawl.min():.0f} to {off_the_crawl.max():.0f} points",
        f"At α = 0.2 it is at most {lead['alpha 0.2'].max():.0f}.",
    )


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
    real = measure("findings").query("dataset != 'synthetic'")
    by_part = real.assign(source=real.dataset.str.extract("([a-z]+)")[0]).groupby("part")
    holding = by_part.filter(lambda rows: rows.holds.all() and rows.source.nunique() == 4)
    parts = list(holding.part.unique())
    judged = findings("2a")
    assert_says(
        FINDINGS,
        f"only {', '.join(parts[:-1])} and {parts[-1]} hold on all four sources of real data",
        f"Of the {len(judged)} findings, {len(on(judged, 'crawl', 'sites'))} are rebuilds",
    )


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
    shares = categories.videos / categories.videos.sum()
    assert_says(README, f"{shares['NONE']:.0%} of the videos have no label")
    assert_says(FINDINGS, f"About {shares['NONE']:.0%} have no label")
    harmful = shares[categories.c_B1 == 1].sum()
    assert_says(GALLERY, f"{harmful:.0%} of the nodes of `sites` are harmful, as in the crawl")


def test_the_gallery():
    least = measure("heuristic")[["pearson", "spearman"]].min(axis=None)
    rewired = with_sites("rewired_nodes").query("quality == 0")
    same_cost = rewired.query("new_target_cost == old_target_cost").dataset.value_counts()
    graphs = measure("graphs")
    assert_says(
        GALLERY,
        f"no correlation between the gain and its estimate is below {int(1000 * least) / 1000}",
        f"{same_cost['crawl-100k']} of 100 on the crawl, and {same_cost['sites']} on `sites`",
        f"about {(graphs.safe / graphs.nodes).max():.0%} of the nodes at most",
    )
