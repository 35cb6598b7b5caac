"""No file is lost that an earlier run did not record as its own, and no folder mixes two runs."""

import json
import os
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest

import gamine

REWIRE = "rewire edges.csv --costs costs.csv --budget 2 --max-per-target 1 --out out"
DEMOTE = "demote relevance.csv --costs costs.csv --out out"
EVALUATE = "evaluate edges.csv --costs costs.csv --rewirings plan.csv --out out"
COMMANDS = {
    REWIRE: "edges.csv nodes.csv rewirings.csv summary.json",
    EVALUATE: "edges.csv summary.json",
    DEMOTE: "edges.csv frontier.csv penalties.csv summary.json",
    "fit log.csv --edges edges.csv --out out": "edges.csv start.csv fit.json",
    "lists --embeddings vectors.csv --length 1 --out out": "edges.csv relevance.parquet lists.json",
    "relevance edges.csv --embeddings vectors.csv --out out/scores.csv": "scores.csv",
}
FOREIGN = '{"format_version": 1, "tables": ["edges", "nodes"], "files": {}}'


@pytest.fixture
def out(example):
    Path("plan.csv").write_text("source,old_target,new_target\n")
    pd.read_csv("costs.csv").set_axis(["node", "v1"], axis=1).assign(v2=1).to_csv(
        "vectors.csv", index=False
    )
    Path("out").mkdir()
    return Path("out")


def names(folder):
    return sorted(file.name for file in folder.iterdir())


@pytest.mark.parametrize(("command", "theirs"), COMMANDS.items())
def test_a_users_files_are_kept_once_and_a_rerun_keeps_nothing_more(out, cli, command, theirs):
    for name in theirs.split():
        (out / name).write_text(FOREIGN)
    said = cli(command).stderr
    for name in theirs.split():
        kept = name.replace(".", ".kept-1.")
        assert ((out / kept).read_text(), f"is kept as {kept}" in said) == (FOREIGN, True)
    before = names(out)
    assert "kept" not in cli(command).stderr
    assert names(out) == before


def test_python_keeps_them_too_and_so_does_the_report(out):
    for name in ("nodes.csv", "nodes.kept-1.csv", "report.html"):
        (out / name).write_text(name)
    result = gamine.rewire("edges.csv", "costs.csv", 1)
    with pytest.warns(gamine.InputWarning, match="is kept as"):
        result.report(out)
    result.report(out)
    kept = {file.name: file.read_text() for file in out.glob("*.kept-*")}
    assert kept == {
        "nodes.kept-1.csv": "nodes.kept-1.csv",
        "nodes.kept-2.csv": "nodes.csv",
        "report.kept-1.html": "report.html",
    }


def test_a_result_that_was_edited_is_the_users(out, cli):
    cli(f"{REWIRE} --robustness")
    for name in ("rewirings.csv", "robustness.csv"):
        (out / name).write_text("mine")
    cli(REWIRE)
    assert [(out / n).read_text() for n in ("rewirings.kept-1.csv", "robustness.kept-1.csv")] == [
        "mine"
    ] * 2
    assert json.loads((out / "summary.json").read_text())["warnings"] == []


def test_so_is_a_report_that_was_edited(out, cli):
    cli(REWIRE)
    cli("report out")
    edited = (out / "report.html").read_text().replace("<h1>", "<h1>Approved: ")
    (out / "report.html").write_text(edited)
    cli(REWIRE)
    cli("report out")
    assert (out / "report.kept-1.html").read_text() == edited


def test_a_folder_that_is_named_like_that_of_the_embedded_texts_is_left_alone(out, cli):
    (out / ".pieces").mkdir()
    (out / ".pieces/mine.npy").write_text("mine")
    cli("lists --embeddings vectors.csv --length 1 --out out")
    assert (out / ".pieces/mine.npy").read_text() == "mine"


def test_another_commands_tables_are_kept(out, cli):
    cli("fit log.csv --edges edges.csv --out out")
    fitted = (out / "edges.csv").read_text()
    cli(REWIRE)
    assert (out / "edges.kept-1.csv").read_text() == fitted


def test_a_run_that_stops_during_the_frontier_leaves_nothing_of_the_run_before(
    out, cli, monkeypatch
):
    def interrupt(*_):
        raise KeyboardInterrupt

    cli(DEMOTE)
    cli("report out")
    monkeypatch.setattr("gamine.algorithms.demotion.prices.frontier", interrupt)
    cli(f"{DEMOTE} --alpha 0.3", status=1)
    assert names(out) == ["edges.csv", "nodes.csv", "penalties.csv", "summary.json"]


def test_an_earlier_result_that_this_run_reads_stays(out, cli):
    cli(DEMOTE)
    cli(f"{DEMOTE} --penalties out/penalties.csv --format xlsx")
    assert [name for name in names(out) if name.endswith(".csv")] == ["penalties.csv"]


def test_a_folder_of_format_1_is_an_earlier_run_but_for_a_table_that_is_newer(out, cli):
    shutil.copytree(Path(__file__).parent / "format-1/rewired", out, dirs_exist_ok=True)
    now = time.time()
    for file in out.iterdir():
        os.utime(file, (now, now if file.name == "rewirings.csv" else now - 3600))
    assert cli(REWIRE).stderr.count("Warning") == 1
    assert names(out) == sorted([*COMMANDS[REWIRE].split(), "rewirings.kept-1.csv"])


@pytest.mark.parametrize("other", [DEMOTE, EVALUATE])
def test_nothing_of_another_command_is_deleted(out, cli, other):
    cli(f"{REWIRE} --robustness")
    cli("report out")
    earlier = {file.read_bytes() for file in out.iterdir()}
    cli(other)
    assert earlier <= {file.read_bytes() for file in out.iterdir()}
    assert not (out / "report.html").exists()


@pytest.mark.parametrize("edit", [{"ticket": 7}, {"rewirings": 3}, {"ticket": 7, "checksum": None}])
def test_an_edited_summary_is_kept_and_so_is_a_folder_that_looks_like_scratch(out, cli, edit):
    cli(REWIRE)
    edited = json.loads((out / "summary.json").read_text()) | edit
    if "checksum" in edit:
        del edited["checksum"]  # as in a summary of release 0.3.0
    (out / "summary.json").write_text(json.dumps(edited))
    (out / ".partial-4000000-results").mkdir()
    cli(REWIRE)
    assert json.loads((out / "summary.kept-1.json").read_text()) == edited
    assert (out / ".partial-4000000-results").is_dir()


def test_the_report_refuses_tables_of_another_run(out, cli):
    cli(REWIRE)
    summary = (out / "summary.json").read_text()
    cli(f"{REWIRE} --alpha 0.3")
    (out / "summary.json").write_text(summary)
    assert "is not the table of summary.json" in cli("report out", status=2).stderr


def test_a_second_run_waits_until_the_first_has_added_its_bound(out, cli, monkeypatch):
    second = threading.Thread(target=gamine.rewire("edges.csv", "costs.csv", 5).report, args=[out])

    def slow_bound(_):
        second.start()
        second.join(timeout=1)
        return 1000.0

    monkeypatch.setattr("gamine.analysis.solution.Solution.gain_bound", slow_bound)
    cli(REWIRE)
    second.join()
    summary = json.loads((out / "summary.json").read_text())
    assert summary["rewirings"] == len(pd.read_csv(out / "rewirings.csv")) == 5


def test_threads_may_report_to_one_folder(out):
    results = [gamine.rewire("edges.csv", "costs.csv", budget) for budget in (1, 2)] * 4
    with ThreadPoolExecutor(len(results)) as threads:
        list(threads.map(lambda result: result.report(out), results))
    assert names(out) == sorted([*COMMANDS[REWIRE].split(), "report.html"])
