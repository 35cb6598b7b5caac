"""The `paper` preset, on small simulated files in the layouts of the real ones."""

import re
import shutil
import sqlite3
from contextlib import chdir, closing
from pathlib import Path

import pandas as pd
import pytest
import yaml
from declared import CLAIMS, OUTPUTS

from gamine.io.records import read_record
from gamine.replication.catalogue import catalogue_of, gaps
from gamine.replication.datasets import specs
from gamine.replication.datasets.news.simulated import simulate_news
from gamine.replication.datasets.video.simulated import simulate_videos
from gamine.replication.presets.loading import load_preset

ROOT = Path(__file__).parents[3]
PRESET = "workflow/presets/paper.yaml"
SMALL = ["synthetic_sizes=[30]", "budget=3", "timing_repeats=1", "als_sensitivity=[]"]
SMALL += ["trial_seeds=1", "timing_sizes={gamine: [60], mms-unpruned: [60]}"]
YOUTUBE = ["no_sink_video_recommendations.tsv", "videos.tsv"]
NELA = ["nela-gt-2021.db", "labels.csv", "labels_all.csv", "nela-capitol-2021.db"]
NELA += ["CDC+COVID_vocab.txt"]
ONLY_VIDEO = {f"fig{n:02}" for n in (2, 3, 4, 8, 9, 18, 19, 20, 21, 23)}
ONLY_VIDEO |= {"table07", "table08", "table09"}
OF_THE_PAPER = {target for target, output in OUTPUTS.items() if output.paper}
ONLY_NEWS = {"fig26", "fig27", "table10", "table11"}


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("originals")
    simulate_videos(specs.SimulatedVideos(kind="simulated-videos", videos=160, popular=90), folder)
    pd.read_csv(folder / "log.csv").to_csv(folder / YOUTUBE[0], sep="\t", header=False, index=False)
    videos = pd.read_csv(folder / "videos.csv").replace({"left": "Media", "PUA": "PUA "})
    videos.columns = ["video_id", "uploader", "category", "view_count"]
    videos.replace("IDW", "Intellectual Dark Web").to_csv(
        folder / YOUTUBE[1], sep="\t", index=False
    )

    simulate_news(specs.SimulatedNews(kind="simulated-news", articles=120, topics=(40, 40)), folder)
    with closing(sqlite3.connect(folder / "articles.db")) as database:
        articles = pd.read_sql("SELECT * FROM newsdata", database)
    articles["title"] = articles.content.str.contains("market").map({True: "Virus", False: None})
    for name, rows in {
        "nela-gt-2021.db": articles,
        "nela-capitol-2021.db": articles[articles.content.str.contains("capitol")],
    }.items():
        with closing(sqlite3.connect(folder / name)) as database:
            rows.to_sql("newsdata", database, index=False)
    labels = pd.read_csv(folder / "labels.csv")
    labels.to_csv(folder / "labels_all.csv", sep="\t", index=False)
    labels[["source", "label"]].to_csv(folder / "labels.csv", index=False)
    (folder / "CDC+COVID_vocab.txt").write_text("virus\n")
    return folder


def test_either_half_gives_its_outputs_and_both_give_all(project, originals):
    project.preset, given = PRESET, project.folder / "data/paper/given"

    def run(names):
        given.mkdir(parents=True, exist_ok=True)
        for name in YOUTUBE + NELA:
            (given / name).unlink(missing_ok=True)
            if name in names:
                shutil.copy2(originals / name, given)
        said = project.run("--config", *SMALL, make=True)
        page = (project.folder / "results/paper/index.html").read_text()
        # Files of the run before are still there, so only those that the page links to count.
        links = re.findall(r'href="([^"]+\.(?:png|tex))"', page)
        files = [project.folder / "results/paper" / link for link in links]
        made = {file.name.partition("_")[0] for file in files if file.exists()}
        untested = set(CLAIMS) - set(
            pd.read_csv(project.folder / "results/paper/findings.csv").claim
        )
        assert ("What this data lacks" in page) == (names != YOUTUBE + NELA)
        return said, OF_THE_PAPER - made, untested

    said, unmade, untested = run(YOUTUBE)
    assert (unmade, untested) == (ONLY_NEWS, {8, 9, 14, 15})
    assert f"Outputs not made: {', '.join(sorted(ONLY_NEWS))}\n" in said
    assert "nela-gt-2021.db: NELA-GT-2021" in said
    assert "column 2, 'uploader', is the channel" in said

    said, unmade, untested = run(YOUTUBE + NELA)
    assert (unmade, untested) == (set(), {14})
    assert "missing" not in said
    nodes = {
        path.parent.name: read_record(path)["nodes"]
        for path in project.folder.glob("data/paper/datasets/*/dataset.json")
    }
    # Of 53 articles on the virus, 13 mention it only in their title.
    assert nodes == {"YT-100k": 90, "YT-10k": 160, "NF-Jan06": 40, "NF-Cov19": 53, "NF-All": 120}

    said, unmade, untested = run(NELA)
    assert unmade == ONLY_VIDEO
    assert untested == {1, 7, 9, 14}
    assert "Datasets left out of all outputs: YT-100k, YT-10k" in said


def test_without_any_file_it_stops_at_once(project):
    project.preset = PRESET
    said = project.run(succeeds=False)
    assert "youtube-log.csv" in said
    assert "ask Ribeiro" in said
    assert not (project.folder / "data").exists()


@pytest.mark.parametrize(
    ("names", "usable", "unread"),
    [
        ("youtube-log.csv youtube-videos.csv videos.tsv " + YOUTUBE[0], "YT-10k", YOUTUBE),
        ("newsdata labels_all.tab labels.csv", "NF-All", ["labels.csv"]),
        ("nela-covid-2021.db labels_all.csv", "NF-Cov19", []),
        (
            "nela-gt-2021.db labels.csv covid-19-keywords.txt nela-covid-2021.db",
            "NF-Cov19",
            ["nela-covid-2021.db"],
        ),
    ],
)
def test_the_first_layout_that_is_there_is_read(project, names, usable, unread):
    (given := project.folder / "data/paper/given").mkdir(parents=True)
    for name in names.split():
        (given / name).touch()
    with chdir(project.folder):
        settings = load_preset(project.folder, yaml.safe_load((ROOT / PRESET).read_bytes()))
        assert usable in settings.usable(settings.datasets)
        assert {file.name for file in settings.files_of(usable)} == {*names.split()} - {*unread}
        assert gaps(catalogue_of(settings))
