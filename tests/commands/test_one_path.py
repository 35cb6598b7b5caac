"""Each command gives the same files and the same summary from the shell and from Python."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gamine
from gamine.inputs import kinds
from gamine.io.csv_text import csv_text

pytestmark = pytest.mark.filterwarnings("ignore::gamine.InputWarning")

# No option has its default, and no two have the same value, so that a lost or swapped one shows.
WALKS = {"alpha": 0.1, "shape": "skewed", "start": "start.csv", "harm_threshold": 0.7}
PLAN = WALKS | {
    "relevance": "relevance.csv", "quality": 0.8, "discount": "rank", "relative_to": "current",
    "max_per_target": 4, "max_per_source": 2, "avoid": "avoid.csv", "keep": "keep.csv",
    "avoid_harmful": True, "avoid_sinks": True,
    "later": "edges.csv", "robustness": True, "seed": 3, "unlabelled": 0.25,
}  # fmt: skip


def flags(options):
    names = {f"--{name.replace('_', '-')}": value for name, value in options.items()}
    return " ".join(flag if value is True else f"{flag} {value}" for flag, value in names.items())


def contents(folder):
    return {file.name: file.read_text() for file in Path(folder).iterdir()}


@pytest.fixture
def tables(example):
    ids = pd.read_csv("costs.csv").node
    ids[:3].to_csv("avoid.csv", index=False)
    ids[3:6].rename("source").to_csv("keep.csv", index=False)
    vectors = pd.DataFrame(np.random.default_rng(0).normal(size=(len(ids), 4)), ids)
    vectors.add_prefix("v").to_csv("vectors.csv")


@pytest.mark.parametrize(
    "search", [{"budget": 6, "recheck": 7, "refine": True}, {"algorithm": "bl3", "until": 0.9}]
)
def test_rewire_and_evaluate(tables, cli, search):
    cli(f"rewire edges.csv --costs costs.csv --out shell --trade-off 0.5 {flags(PLAN | search)}")
    cli("report shell")
    gamine.rewire("edges.csv", "costs.csv", bound=True, trade_off=[0.5], **PLAN, **search).report(
        "python"
    )
    assert contents("python") == contents("shell")
    summary = json.loads(contents("shell")["summary.json"])
    options = {name: value for name, value in (PLAN | search).items() if name != "robustness"}
    assert (
        options.items() <= (summary["parameters"] | summary["inputs"] | summary["reading"]).items()
    )
    assert summary["inputs"]["edges"] == "edges.csv"
    assert summary["tables"][3:] == ["trade_off", "robustness", "transfer"]

    Path("shell/rewirings.csv").rename("plan.csv")
    shutil.rmtree("shell")
    shutil.rmtree("python")
    options = PLAN | {"every": 4, "segregation": True}
    cli(f"evaluate edges.csv --costs costs.csv --rewirings plan.csv --out shell {flags(options)}")
    cli("report shell")
    gamine.evaluate("edges.csv", "costs.csv", "plan.csv", bound=True, **options).report("python")
    assert contents("python") == contents("shell")
    assert 0 < json.loads(contents("python")["summary.json"])["recorded_share_left"] < 1


@pytest.mark.parametrize("goal", [{"price": 0.02}, {"until": 0.6}, {"mean_quality": 0.99}])
def test_demote(tables, cli, goal):
    options = WALKS | goal | {"length": 3, "quality": 0.8}
    cli(f"demote relevance.csv --costs costs.csv --out shell {flags(options)}")
    cli("report shell")
    gamine.demote("relevance.csv", "costs.csv", **options).report("python")
    assert contents("python") == contents("shell")
    assert json.loads(contents("shell")["summary.json"])["parameters"].items() >= goal.items()


def test_exposure(tables, cli):
    shell = cli(f"exposure edges.csv --costs costs.csv {flags(WALKS)}")
    python = gamine.exposure("edges.csv", "costs.csv", **WALKS)
    assert csv_text(python) == shell.stdout
    assert python.attrs["read"] == shell.stderr.splitlines()[0]


def test_fit(tables, cli):
    said = cli("fit log.csv --edges edges.csv --smoothing 2 --out shell").stderr
    python, shell = gamine.fit("log.csv", "edges.csv", smoothing=2), contents("shell")
    assert [csv_text(python.edges), csv_text(python.start)] == [
        shell["edges.csv"],
        shell["start.csv"],
    ]
    stored = json.loads(shell["fit.json"])
    assert {key: stored[key] for key in python.record} == python.record
    assert stored.keys() - python.record.keys() == {
        "format_version",
        "format",
        "files",
        "versions",
        "checksum",
    }
    assert str(python) in said


@pytest.mark.parametrize(
    "route", [{"embeddings": "vectors.csv"}, {"factors": 4, "confidence": "log", "seed": 2}]
)
def test_relevance(tables, cli, route):
    said = cli(f"relevance edges.csv --out scores.csv --candidates 7 {flags(route)}").stderr
    python = gamine.relevance("edges.csv", candidates=7, **route)
    assert csv_text(python) == Path("scores.csv").read_text()
    assert python.attrs == {"search": "exact", "recall": None, "read": said.splitlines()[0]}


def test_lists(tables, cli):
    options = {"embeddings": "vectors.csv", "length": 3, "candidates": 7}
    cli(f"lists --out shell {flags(options)}")
    python = gamine.lists(**options)
    assert csv_text(python.edges) == Path("shell/edges.csv").read_text()
    assert python.relevance.equals(pd.read_parquet("shell/relevance.parquet"))
    assert python.recall == json.loads(Path("shell/lists.json").read_text())["recall"]


def test_python_reads_a_file_of_scores_in_chunks(tables, monkeypatch):
    read_whole, read = [], kinds.read_table
    monkeypatch.setattr(
        "gamine.inputs.kinds.read_table",
        lambda path, *rest: read_whole.append(path.name) or read(path, *rest),
    )
    gamine.rewire("edges.csv", "costs.csv", 1, relevance="relevance.csv", quality=0.9)
    assert read_whole == ["edges.csv", "costs.csv"]


def test_python_keeps_the_penalties_if_the_frontier_fails(tables, monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("gamine.algorithms.demotion.prices.frontier", fail)
    with pytest.warns(gamine.InputWarning, match="without the frontier: memory ran out"):
        demotion = gamine.demote("relevance.csv", "costs.csv")
    assert (len(demotion.penalties), demotion.frontier) == (60, None)
