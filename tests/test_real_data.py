"""Reference values from an independent SciPy implementation of the paper, on real graphs."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest
import yaml
from manual import ROOT, assert_says
from repositories import unpacked

import gamine
from gamine.algorithms.demotion.look_ahead import LookAhead
from gamine.algorithms.demotion.problem import DemotionProblem
from gamine.algorithms.rewire import rewire
from gamine.inputs import kinds
from gamine.inputs.instance import Tables
from gamine.inputs.other_graphs import check_tables
from gamine.io.records import read_record
from gamine.model.recommender import Recommender
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.options.search import SearchOptions
from gamine.replication.datasets import specs
from gamine.replication.datasets.forums import convert_forums
from gamine.replication.datasets.news.corpus import filter_articles
from gamine.replication.datasets.news.outlets import outlet_costs, read_outlets
from gamine.replication.datasets.news.public import convert_articles
from gamine.replication.datasets.video.costs import categories_by_id
from gamine.replication.datasets.video.log import filtered_log
from gamine.replication.datasets.video.simulated import CATEGORIES
from gamine.replication.datasets.video.sites import convert_sites

DATASETS_PAGE = "docs/datasets.md"
INITIAL = {"crawl": 1486.9945, "news": 32604.8134}
LEFT = {
    ("crawl", "position"): (0.217, 0.224, 0.254, 0.278, 0.548),
    ("crawl", "rank"): (0.217, 0.228, 0.322, 0.369, 0.768),
    ("news", "position"): (0.649, 0.694, 0.695, 0.695, 0.725),
    ("news", "rank"): (0.649, 0.695, 0.726, 0.796, 0.997),
}


@cache
def load(folder, costs="costs.csv"):
    read_options = ReadOptions()
    tables = Tables(
        kinds.COSTS.read(folder / costs, read_options),
        kinds.EDGES.read(folder / "edges.csv", read_options),
        relevance=kinds.RELEVANCE.chunks(folder / "relevance.parquet", read_options),
    )
    return check_tables(tables, read_options, ProblemOptions()).problem


@pytest.mark.parametrize(("name", "discount"), LEFT)
def test_gamine_reaches_the_reference_values(real_data, name, discount):
    for quality, expected in zip((0, 0.5, 0.9, 0.95, 0.99), LEFT[name, discount], strict=True):
        problem = replace(load(real_data / "graphs" / name), quality=quality, discount=discount)
        rechecked, plain = (rewire(problem, SearchOptions(recheck=count)) for count in (100, 0))
        assert rechecked.initial_exposure == pytest.approx(INITIAL[name], rel=1e-6)
        assert rechecked.final_exposure / INITIAL[name] <= expected + 0.005
        assert plain.final_exposure / INITIAL[name] == pytest.approx(expected, abs=0.001)


def test_with_only_its_files_a_plan_for_the_crawl_is_relevant_and_harmless(real_data):
    folder = real_data / "graphs/crawl"
    scores = folder / "relevance.parquet"
    result = gamine.rewire(folder / "edges.csv", folder / "costs.csv", relevance=scores)
    assert result.final_exposure / INITIAL["crawl"] == pytest.approx(0.282, abs=5e-4)
    assert (result.min_quality >= 0.95, result.rewirings.new_cost.max()) == (True, 0)


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
def test_the_raw_crawl_passes_and_its_plan_fails_on_held_out_counts(crawl):
    columns = {"weight": "count", "node": "video", "cost": "category"}
    label = {"IDW": 1, "Alt-lite": 1, "*": 0}
    result = gamine.rewire(*crawl.values(), columns=columns, repeats="sum", label=label)
    left = result.final_exposure / result.initial_exposure
    assert_says(
        "docs/own-graph.md", f"promised to leave {left:.0%}, and left {result.held_out_left:.0%}"
    )


@pytest.mark.parametrize(("quality", "target"), [(0.95, 0.857), (0.99, 0.873)])
def test_refinement_reaches_its_targets(real_data, quality, target):
    problem = replace(load(real_data / "graphs/news", "costs_r1.csv"), quality=quality)
    outcome = rewire(problem, SearchOptions(refine=True))
    assert outcome.initial_exposure == pytest.approx(92354.1421, rel=1e-6)
    assert outcome.final_exposure / outcome.initial_exposure <= target
    assert outcome.min_quality >= quality - 1e-9


def test_the_nela_labels_give_table_10(real_data):
    costs = outlet_costs(read_outlets(real_data / "nela/labels_all.csv", specs.LabelColumns()))
    assert costs.value_counts().sort_index().tolist() == [4, 69, 18, 1, 40, 73, 112, 24]


def test_nela_loads_alike_from_json_and_sqlite(real_data, tmp_path):
    folder = real_data / "nela/newsdata"
    rows = [article for file in folder.iterdir() for article in json.loads(file.read_text())]
    with closing(sqlite3.connect(tmp_path / "nela.db")) as database:
        pd.DataFrame(rows[::-1]).to_sql("newsdata", database, index=False)
    loaded = []
    for articles in (folder, tmp_path / "nela.db"):
        labels = real_data / "nela/labels_all.csv"
        filter_articles(
            specs.Corpus(articles=articles, labels=labels, first_date="2020-01-01"), tmp_path
        )
        loaded.append(pd.read_parquet(tmp_path / "articles.parquet").drop(columns="row"))
    assert len(loaded[0]) > 20
    assert loaded[0].equals(loaded[1])


def test_the_crawl_has_its_known_sizes(crawl):
    log = pd.read_csv(crawl["log"])
    pairs = log.groupby(["source", "target"])["count"].sum()
    assert (len(pairs), pairs.sum(), log.tree.max() + 1) == (97_799, 124_281, 501)
    for views, size in ((0, 13_373), (10_000, 10_167), (100_000, 7_776)):
        spec = specs.Video(
            kind="video", min_views=views, costs={name: {} for name in CATEGORIES}, **crawl
        )
        items, remaining, _ = filtered_log(spec)
        assert len(items) == size
        if not views:
            assert_says(
                DATASETS_PAGE,
                f"{log.tree.nunique()} crawl trees",
                f"| `crawl-all` | {size:,} | {pairs.sum():,} observed recommendations in "
                f"{len(pairs):,} pairs, of which {remaining.nnz:,} remain",
            )


def test_the_sites_have_their_known_sizes(real_data, tmp_path):
    convert_sites(*unpacked(real_data, "sites", tmp_path, "Panayot9", "idiap"), tmp_path)
    files = {"log": tmp_path / "log.csv", "videos": tmp_path / "videos.csv"}
    expected = {"reliable": 1093, "mixed": 427, "unreliable": 310}
    spec = specs.Video(kind="video", costs={name: {} for name in expected}, **files)
    items, remaining, _ = filtered_log(spec)
    pairs = len(pd.read_csv(files["log"]))
    assert pairs == 72_869
    assert_says(
        DATASETS_PAGE,
        f"{pairs:,} distinct pairs of similar websites, of which {remaining.nnz:,} remain",
    )
    assert categories_by_id(spec)[items.id].value_counts().to_dict() == expected


def test_the_news_has_its_known_size_and_few_unreliable_outlets(real_data, tmp_path):
    convert_articles(*unpacked(real_data, "news", tmp_path, "ramybaly", "mgruppi"), tmp_path)
    preset = yaml.safe_load((ROOT / "workflow/presets/public.yaml").read_bytes())
    files = {"articles": tmp_path / "articles.parquet", "labels": tmp_path / "labels.csv"}
    with pytest.warns(UserWarning, match="whose date is not year-month-day"):
        filter_articles(specs.Corpus(**preset["corpora"]["articles"] | files), tmp_path / "corpus")
    record = read_record(tmp_path / "corpus/corpus.json")
    assert (record["articles"], record["dropped"]["duplicate_text"]) == (13_115, 2)
    assert_says(DATASETS_PAGE, "less two duplicates")
    outlets = pd.read_parquet(tmp_path / "corpus/articles.parquet", columns=["outlet"]).outlet
    costs = outlet_costs(pd.read_parquet(tmp_path / "corpus/outlets.parquet"))
    unreliable = outlets[outlets.map(costs.B1) == 1]
    assert unreliable.value_counts(normalize=True).head(3).sum() > 0.9
    assert_says("docs/replication.md", "three outlets supply nearly all unreliable articles")


def test_the_forums_have_their_known_sizes_and_exposures(real_data, tmp_path):
    convert_forums(*unpacked(real_data, "forums", tmp_path, "anvaka", "allenai"), tmp_path)
    known = {2018: (45_094, 534_238, 5559, 115_601.00), 2021: (91_357, 1_012_947, 7899, 270_730.27)}
    for year, expected in known.items():
        edges, costs, scores = (
            pd.read_parquet(tmp_path / f"{year}-{name}.parquet")
            for name in ("edges", "costs", "relevance")
        )
        total = gamine.exposure(edges, costs).exposure.sum()
        assert (len(costs), len(scores), costs.cost.sum(), round(total, 2)) == expected


@pytest.mark.parametrize(
    ("name", "price", "quality", "left", "lost", "changed"),
    [
        ("crawl", 0.1, 0, 0.2646, 0.000113, 704),
        ("news", 0.01, 0, 0.3161, 0.000329, 7289),
        ("news", 0.1, 0, 0.0492, 0.001044, 14062),
        ("crawl", 0.1, 0.95, 0.280, 0.00011, None),
    ],
)
def test_demotion_reaches_the_reference_values(
    real_data, name, price, quality, left, lost, changed
):
    given = load(real_data / "graphs" / name)
    recommender = Recommender(given.relevance, 5, 0.05, "uniform")
    problem = DemotionProblem(recommender, given.costs, quality=quality)
    effect = LookAhead(problem).effect(price)
    # Under a threshold, a finer search for each list's share leaves a little less.
    assert left - (0.005 if quality else 5e-4) < problem.left(effect) < left + 5e-4
    assert effect.lost == pytest.approx(lost, rel=0.005 if changed else 0.05)
    assert changed in (None, pytest.approx(effect.changed_links, abs=3))


@pytest.mark.parametrize(
    ("name", "quality", "left"),
    [("crawl", 0, 0.217), ("crawl", 0.95, 0.284), ("news", 0, 0.670), ("news", 0.95, 0.719)],
)
def test_busiest_link_reaches_the_values_of_the_plain_method(real_data, name, quality, left):
    problem = replace(load(real_data / "graphs" / name), quality=quality)
    outcome = rewire(problem, SearchOptions("busiest-link"))
    assert outcome.final_exposure / INITIAL[name] == pytest.approx(left, abs=0.001)
