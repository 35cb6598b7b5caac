import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gamine.inputs import kinds
from gamine.io.csv_text import csv_text

REWIRE = "rewire edges.csv --costs costs.csv --budget 8 --out out"
CONSTRAINED = f"{REWIRE} --relevance relevance.csv --quality 0.9"


def summary(folder="out"):
    return json.loads(Path(folder, "summary.json").read_text())


def results():
    return {path.name: path.read_bytes() for path in Path("out").iterdir()}


def append(name, line):
    with Path(name).open("a") as file:
        file.write(line + "\n")


def total_exposure(output):
    return sum(float(line.split(",")[1]) for line in output.splitlines()[1:])


def test_the_results_agree_with_each_other(example, cli):
    said = cli(f"{CONSTRAINED} --segregation")
    record, steps = summary(), pd.read_csv("out/rewirings.csv")
    assert said.stdout == ""
    assert "% of the best possible" in said.stderr
    assert list(steps)[:6] == ["step", "source", "old_target", "new_target", "gain", "exposure"]
    assert (record["rewirings"], record["stop_reason"]) == (8, "budget")
    assert 0.9 <= record["min_quality"] < 1
    assert steps.gain.sum() == pytest.approx(record["initial_exposure"] - record["final_exposure"])
    assert steps.gain.sum() <= record["gain_bound"]
    assert pd.read_csv("out/segregation.csv").exposure[1:].tolist() == steps.exposure.tolist()
    edges = pd.read_csv("edges.csv")
    for step in steps.itertuples():
        edges.loc[(edges.source == step.source) & (edges.target == step.old_target), "target"] = (
            step.new_target
        )
    assert edges.equals(pd.read_csv("out/edges.csv"))
    again = cli("exposure out/edges.csv --costs costs.csv").stdout
    assert again.startswith("node,exposure,visits,safe\n")
    assert total_exposure(again) == pytest.approx(record["final_exposure"])


def test_rows_of_a_list_may_be_scattered_and_keep_their_weights(example, cli):
    edges = pd.read_csv("edges.csv").sample(frac=1, random_state=0, ignore_index=True)
    edges.assign(weight=np.arange(len(edges)) % 7 + 0.5).to_csv("edges.csv", index=False)
    cli(f"{REWIRE} --no-bound")
    kept = ["source", "weight"]
    assert pd.read_csv("out/edges.csv")[kept].equals(pd.read_csv("edges.csv")[kept])
    after = total_exposure(cli("exposure out/edges.csv --costs costs.csv").stdout)
    assert (summary()["final_exposure"], summary()["gain_bound"]) == (pytest.approx(after), None)


def test_walks_start_where_the_traffic_is(example, cli):
    Path("start.csv").write_text("node,weight\nsimulated-cure-1,5\n")
    cli(f"{REWIRE} --start start.csv")
    nodes = pd.read_csv("out/nodes.csv", index_col="node")
    expected = 60 * nodes.exposure_before["simulated-cure-1"]
    assert summary()["initial_exposure"] == pytest.approx(expected)
    assert nodes.visits_before @ nodes.cost == pytest.approx(expected)


@pytest.mark.parametrize(
    ("file", "line", "options", "message"),
    [
        ("costs.csv", "x,1.5", "", "costs.csv, row 62: cost '1.5' is outside [0, 1]"),
        ("costs.csv", "x,NaN", "", "costs.csv, row 62: cost 'NaN' is empty or NaN"),
        ("costs.csv", "x,high", "", "row 62: cost 'high' is not a number"),
        ("costs.csv", ",1", "", "row 62: node is empty"),
        ("costs.csv", "x,0,5", "", "row 62: 3 cells, but the header has 2"),
        ("costs.csv", '"x,0', "", "row 62: broken quotes"),
        (
            "costs.csv",
            "simulated-garden-1,1",
            "",
            "row 62: node 'simulated-garden-1' is already in row 2",
        ),
        (
            "edges.csv",
            "simulated-cure-1,x",
            "",
            "edges.csv, row 302: target 'x' is an unknown node",
        ),
        ("edges.csv", "simulated-cure-1,simulated-garden-1\n" * 2, "", "row 303: duplicate edge"),
        (
            "relevance.csv",
            "simulated-cure-1,simulated-garden-1,-1",
            "--relevance relevance.csv",
            "row 722: relevance '-1' is below 0",
        ),
        (
            "relevance.csv",
            "simulated-cure-1,simulated-garden-1,1\n" * 2,
            "--relevance relevance.csv",
            "is already in row 722",
        ),
        ("start.csv", "x,1", "--start start.csv", "start.csv, row 62: node 'x' is an unknown node"),
        ("start.csv", "", "--alpha 0", "alpha must be in (0, 1]"),
        ("start.csv", "", "--alpha nan", "alpha must be in (0, 1]"),
        ("start.csv", "", "--alpha 1e-9", "alpha must be at least 1e-06"),
        ("start.csv", "", "--quality 0.9", "needs relevance"),
        ("start.csv", "", "--recheck -1", "recheck must be a whole number"),
        ("start.csv", "", "--costs start.csv", "one value, but got costs.csv and start.csv"),
        ("start.csv", "", "--budget 9", "one value, but got 8 and 9"),
        ("start.csv", "", "--accept all", "'all' is not one of 'ids'"),
        ("start.csv", "", "--refine --algorithm bl2", "does not apply to bl2"),
        ("start.csv", "", "--relevance absent.csv", "absent.csv: no such file"),
        ("start.csv", "", "--relevance edges.csv", "no column 'relevance'"),
        ("start.csv", "", "--out .", "edges.csv is an input and would be overwritten"),
        ("start.csv", "", "--out costs.csv/x", "not a folder"),
    ],
)
def test_bad_input_is_named_and_earlier_results_survive(example, cli, file, line, options, message):
    cli(REWIRE)
    earlier = results()
    append(file, line)
    command = REWIRE.removesuffix("--out out") if "--out" in options else REWIRE
    assert message in cli(f"{command} {options}", status=2).stderr
    assert results() == earlier


def test_a_failed_write_leaves_earlier_results_whole(example, cli, monkeypatch):
    cli(REWIRE)
    earlier = results()

    def fill_the_disk(table, *arguments, **options):
        if "cost" in table:
            raise OSError("No space left on device")
        return csv_text(table, *arguments, **options)

    monkeypatch.setattr("gamine.io.write.csv_text", fill_the_disk)
    assert "No space left" in cli(f"{REWIRE} --alpha 0.2", status=2).stderr
    assert results() == earlier


def test_odd_but_usable_input_gets_a_warning(example, cli):
    edges = pd.read_csv("edges.csv")
    edges[::-1].to_csv("edges.csv", index=False)
    assert "start below quality 1" in cli(f"{REWIRE} --relevance relevance.csv --quality 1").stderr
    append("edges.csv", "simulated-cure-1,simulated-cure-1")
    said = cli(f"{REWIRE} --relevance relevance.csv").stderr
    assert "1 self-loop(s) count as edges, such as row 302" in said
    assert "1 of 60 list(s) have a link without a score" in said
    pd.read_csv("costs.csv").assign(cost=0).to_csv("costs.csv", index=False)
    assert "every cost is 0" in cli(REWIRE).stderr
    assert [summary()[key] for key in ("rewirings", "gain_bound", "stop_reason")] == [
        0,
        0,
        "no_gain",
    ]
    cli("report out")


def test_sizes_beyond_the_limit_are_refused(example, cli, monkeypatch):
    monkeypatch.setattr(kinds, "EDGES", replace(kinds.EDGES, most_rows=299))
    assert "300 rows or more, above the limit of 299" in cli(REWIRE, status=2).stderr


def test_results_do_not_depend_on_run_or_thread_count(example):
    outputs = []
    for threads in "12":
        names = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "PYTHONHASHSEED")
        command = [sys.executable, "-m", "gamine", *CONSTRAINED.split(), "--refine"]
        subprocess.run(command, check=True, env=os.environ | dict.fromkeys(names, threads))
        outputs.append(results())
    assert outputs[0] == outputs[1]


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        ("import gamine.cli", "numpy pandas numba"),
        (
            "import gamine.api.planning, gamine.api.scoring, gamine.cli.running, gamine.report",
            "snakemake implicit matplotlib seaborn pydantic torch networkx",
        ),
        (
            "import gamine.replication.jobs.cell, gamine.replication.jobs.script",
            "pandas pyarrow pydantic",
        ),
    ],
)
def test_imports_stay_light(code, absent):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    assert not set(absent.split()) & set(subprocess.check_output(command, text=True).split())


def test_the_example_overwrites_nothing(example, cli):
    append("costs.csv", "mine,1")
    assert "would be overwritten" in cli("example .", status=2).stderr
