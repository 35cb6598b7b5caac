"""A user's own graph: from two files to the verdicts, and from a curve back to its numbers."""

import json
import re
import shlex
import subprocess
import sys
from html import unescape

import numpy as np
import pandas as pd
import pytest
from manual import ROOT

import gamine

NODES = 60
AWKWARD = """
preset: awkward
datasets:
  a + b:
    kind: prepared
    edges: weighted.csv
    relevance: scores.csv
    costs: {side: graded.csv, other: labels.csv}
    start: start.csv
budget: 4
timing_repeats: 1
grid: {d: [2, 50, 60], alpha: [0.05, 0.1], quality: [0, 0.5, 0.99], budget: [2, 4], costs: [side]}
"""


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def write_graph(folder):
    """Write a simulated graph whose lists have 0 to 8 links, and return its edges."""
    rng, names = np.random.default_rng(0), np.array([f"blog-{n}" for n in range(NODES)])
    rows = [
        (name, target)
        for number, name in enumerate(names)
        for target in rng.choice(np.delete(names, number), number % 9, replace=False)
    ]
    (edges := pd.DataFrame(rows, columns=["source", "target"])).to_csv(
        folder / "links.csv", index=False
    )
    tables = {
        "labels": {"node": names, "cost": (rng.random(NODES) < 0.3).astype(int)},
        "graded": {"node": names, "cost": rng.random(NODES) * 0.9},
        "start": {"node": names, "weight": rng.integers(1, 99, NODES)},
        "weighted": {**edges, "weight": rng.integers(1, 99, len(edges))},
        "scores": {
            "source": np.repeat(names, NODES),
            "target": np.tile(names, NODES),
            "relevance": rng.random(NODES**2),
        },
    }
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
    return edges


def text_of(page):
    return " ".join(unescape(re.sub("<[^>]+>", "", page.read_text())).split())


def test_the_manuals_page_leads_from_two_files_to_the_verdicts(project):
    edges, folder = write_graph(project.folder), project.folder
    (folder / "blogs.yaml").write_text(blocks("replicate.md", "yaml")[0])
    project.preset = None
    for command in blocks("replicate.md", "sh"):
        project.run(*shlex.split(command)[1:])

    page = text_of(folder / "results/blogs/index.html")
    assert f"{len(edges)} unweighted edges" in page and "Its lists are used whole" in page
    assert "On blogs, the cost partisan stands in for B2." in page
    assert "Figure 21 on blogs It needs a dataset with several cost functions" in page.replace(
        "sIt", "s It"
    )
    assert "Figure 13 (fig13)" in page and not (folder / "data/blogs/synthetic").exists()
    assert (
        len([*folder.glob("figures/blogs/*.png")])
        == len([*folder.glob("figures/blogs/*.csv")])
        > 15
    )

    findings = pd.read_csv(folder / "results/blogs/findings.csv").set_index("part")
    assert {"1a", "2b", "3a", "4a", "6c", "10a", "12a", "13a"} <= {*findings.index}
    assert {"1b", "6a", "7a", "8a", "11a", "15a"}.isdisjoint(findings.index)
    as_in_the_paper = {"avoid_harmful": False, "avoid_sinks": False, "relative_to": "current"}
    scores = gamine.relevance(edges)
    plan = gamine.rewire(edges, folder / "labels.csv", relevance=scores, **as_in_the_paper)
    assert findings.value["1a"] == pytest.approx(
        plan.final_exposure / plan.initial_exposure, abs=1e-5
    )

    drawn = pd.read_csv(folder / "figures/blogs/fig02_quality_thresholds_blogs.csv")
    for path, left in drawn.groupby("cell").left.last().items():
        cell = json.loads((folder / path).read_text())
        assert left == pytest.approx(cell["final_exposure"] / cell["initial_exposure"])
    assert "it has fig02_blogs" in project.run(
        "fig02", "--configfile", "blogs.yaml", succeeds=False
    )


def test_what_a_dataset_cannot_test_is_not_judged_and_fails_no_job(project):
    edges, folder = write_graph(project.folder), project.folder
    (folder / "awkward.yaml").write_text(AWKWARD)
    project.preset = "awkward.yaml"
    project.run("all", "data/awkward/exports/a + b/d2/edges.csv")

    page = text_of(folder / "results/awkward/index.html")
    kept = edges.groupby("source").head(2)
    assert (
        f"Of its {len(edges)} edges, d = 2 keeps {len(kept)} and d = 50 keeps {len(edges)}." in page
    )
    assert "Half of the lists of a + b start at a quality of" in page
    assert "it needs edges without weights" in page
    findings = pd.read_csv(folder / "results/awkward/findings.csv").set_index("part")
    assert {"1a", "2b", "2b-grid", "4a", "5c", "6c", "6c-grid", "12b"}.isdisjoint(findings.index)
    assert findings.settings["6a"] == 2  # d = 2 against d = 50, at two values of α

    grid = pd.read_csv(folder / "results/awkward/grid.csv")
    assert {*grid.budget} == {2, 4}
    assert (grid.lists_below_quality[grid.quality == 0.99] > NODES / 2).all()
    assert (grid.lists_below_quality[grid.quality == 0] == 0).all()

    row = grid.query("d == 2 and alpha == 0.05 and quality == 0.5 and budget == 4").iloc[0]
    export = folder / "data/awkward/exports/a + b/d2"
    plan = gamine.rewire(
        export / "edges.csv",
        export / "costs.csv",
        relevance=export / "relevance.parquet",
        start=export / "start.csv",
        columns={"cost": "side"},
        **{"quality": 0.5, "budget": 4, "discount": "position"},
        **{"avoid_harmful": False, "avoid_sinks": False},
    )
    assert (plan.initial_exposure, plan.final_exposure) == pytest.approx(
        (row.initial_exposure, row.final_exposure)
    )
    given = pd.read_csv(folder / "weighted.csv").groupby("source").head(2)
    before = gamine.rewire(given, folder / "graded.csv", start=folder / "start.csv", budget=1)
    assert row.initial_exposure == pytest.approx(before.initial_exposure)


def test_a_bad_file_gets_the_tools_error_before_any_cell(project):
    write_graph(folder := project.folder)
    (folder / "labels.csv").write_text("node,cost\nblog-1,1\n")
    (folder / "blogs.yaml").write_text(blocks("replicate.md", "yaml")[0])
    project.preset = "blogs.yaml"
    said = project.run(succeeds=False)
    assert re.search(r"links.csv, row \d+", said) and "`unlabelled: COST`" in said
    assert project.cell_times() == {}


def test_the_manuals_script_recomputes_a_cell(moved):
    def for_the_miniature(text):
        text = text.replace("workflow/presets/public", "miniature")
        return text.replace("public", "miniature").replace("sites", "own")

    (command,) = (block for block in blocks("pipeline.md", "sh") if "exports" in block)
    (script,) = (block for block in blocks("pipeline.md", "python") if "scipy" in block)
    _, cell, *arguments = for_the_miniature(command).replace("\\", "").split()
    moved.preset = None
    moved.run(cell, *arguments)
    run = [sys.executable, "-c", for_the_miniature(script)]
    printed = subprocess.check_output(run, cwd=moved.folder, text=True)
    record = json.loads((moved.folder / cell).read_text())
    assert record["final_exposure"] < record["initial_exposure"]
    assert list(map(float, printed.split())) == pytest.approx(
        [record["initial_exposure"], record["final_exposure"]]
    )
