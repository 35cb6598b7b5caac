"""After a change, a job that fails leaves no later result that passes as up to date."""

import json
import re
import signal

import pandas as pd
import pytest

CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.9.json"
SCORES = CELL.replace("cells", "scores").replace(".json", "_mu1.0.csv")
LINK = CELL.replace("q0.9", "q0.90")
FIGURE = "figures/tiny/fig02_quality_thresholds.png"
# Each kind of target, with the rule that makes it.
TARGETS = {
    "data/tiny/datasets/own/costs.npy": "prepared",
    CELL: "cell",
    SCORES: "scores",
    LINK: "other_spelling",
    "measure_grid": "measure_grid",
    "fig02": "fig02",
    FIGURE: "fig02",
    "verdict": "verdict",
    "grid": "grid",
    "all": "page",
    "run_record": "run_record",
}
FAILS = "import pathlib\nif pathlib.Path('broken').exists(): raise SystemExit(1)\n"


def break_script(project, name):
    """Edit a script so that its job fails for as long as the file `broken` is there."""
    script = project.folder / f"workflow/scripts/{name}.py"
    script.write_text(FAILS + script.read_text())
    (project.folder / "broken").touch()


def rules_after(rule, graph):
    """List the rules that follow from this one, by the rule graph that Snakemake draws."""
    names = dict(re.findall(r'(\d+)\[label = "(.+?)"', graph))
    edges = [(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph)]
    reached = {rule}
    while more := {after for before, after in edges if before in reached} - reached:
        reached |= more
    return {"bundles" if name.startswith("cells_") else name for name in reached}


def test_every_kind_of_target_is_outdated_after_a_dataset_has_failed(tiny):
    tiny.run(SCORES, LINK, "run_record")
    assert tiny.planned(*TARGETS) == {}
    preset = tiny.folder / "tiny.yaml"
    preset.write_text(
        preset.read_text().replace("edges: edges", "edges: edges, columns: {cost: x}")
    )
    tiny.run(succeeds=False)
    for target, rule in TARGETS.items():
        assert {"prepared", rule} <= set(tiny.planned(target)), target
    tiny.run(succeeds=False)


@pytest.mark.parametrize(
    ("script", "rule"),
    [
        ("simulate_videos", "simulate_videos"),
        ("simulate_news", "simulate_embedded_news"),
        ("simulate_walks", "simulate_walks"),
        *((name, name) for name in ("filter_log", "als", "rank_videos", "video_costs")),
        *((name, name) for name in ("filter_articles", "embed", "rank_articles")),
        *((name, name) for name in ("synthetic", "synthetic_dataset", "verdict")),
        ("write_params", "cells"),
        ("measure", "measure_quality_thresholds"),
        ("exhibit", "fig02"),
    ],
)
def test_all_that_follows_a_failed_job_runs_again(moved, script, rule):
    expected = rules_after(rule, moved.run("page", "--rulegraph"))
    break_script(moved, script)
    moved.run("page", succeeds=False)
    assert expected <= set(moved.planned("page"))


def test_cells_that_fail_on_a_new_dataset_run_again_and_give_the_new_numbers(tiny):
    method = "import os\ndef f(task):\n    assert not os.path.exists('broken')\n    return []"
    (tiny.folder / "mine.py").write_text(method)
    command = ("grid", "--config", "methods={mine: {file: mine.py, function: f}}")
    tiny.run(*command)
    before = pd.read_csv(table := tiny.folder / "results/tiny/grid.csv").initial_exposure
    costs = pd.read_csv(tiny.folder / "costs.csv")
    costs.assign(cost=costs.cost / 2).to_csv(tiny.folder / "costs.csv", index=False)
    (tiny.folder / "broken").touch()
    tiny.run(*command, "--keep-going", succeeds=False)
    tiny.run(*command, succeeds=False)
    (tiny.folder / "broken").unlink()
    tiny.run(*command)
    assert list(pd.read_csv(table).initial_exposure) == pytest.approx(list(before / 2))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_job_that_is_killed_runs_again(tiny, number):
    script = tiny.folder / "workflow/scripts/prepared.py"
    script.write_text(f"import os\nos.kill(os.getpid(), {int(number)})\n{script.read_text()}")
    tiny.run(succeeds=False)
    assert {"prepared", "bundles", "fig02"} <= set(tiny.planned())


def test_cells_that_were_made_alone_are_outdated_in_a_bundle_that_never_ran(tiny):
    """Snakemake compares a job's parameters only if it has a record of every output."""
    lone = CELL.replace("d5", "d4")
    grid = "grid={d: [4], alpha: [0.05], shape: [uniform], quality: [0.9, 0.8]}"
    tiny.run(lone)
    break_script(tiny, "write_params")
    tiny.run(lone, "--config", "budget=2", succeeds=False)
    (tiny.folder / "broken").unlink()
    tiny.run("stored", "--config", "budget=2", grid)
    assert json.loads((tiny.folder / lone).read_text())["budget"] == 2


def test_a_measure_that_fails_on_other_cells_outdates_its_figure(tiny):
    """The cells differ only in their paths, and there are as many as before."""
    grid = ("--config", "grid={quality: [0.0, 0.5]}")
    tiny.run("measure_quality_thresholds", *grid)
    (tiny.folder / CELL.replace("q0.9", "q0.5")).write_text("damaged")
    tiny.run("fig33", *grid, succeeds=False)
    assert {"measure_grid", "fig33"} <= set(tiny.planned("fig33", *grid))
