"""No result outlives the files, settings or code that it was made from."""

import json
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from gamine.replication.jobs import digests
from gamine.replication.jobs.digests import SOURCE, method_digest

CELL = "results/miniature/cells/small/gamine/d5_alpha0.05_skewed_B2_q0.95.json"
TINY_CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.9.json"


def rewrite_with_an_old_date(path, change):
    change(pd.read_csv(path)).to_csv(path, index=False)
    os.utime(path, (1e9, 1e9))


def halve_the_costs(project):
    rewrite_with_an_old_date(project.folder / "costs.csv", lambda t: t.assign(cost=t.cost / 2))


def initial_exposures(project):
    return {path: json.loads(path.read_text())["initial_exposure"] for path in project.cell_times()}


def test_a_second_run_does_nothing_even_after_a_move_a_checkout_and_new_comments(moved):
    for file in moved.with_own_source().folder.glob("*/**/*.py"):
        text = re.sub(r'^( *)"""', r'\1"""Reworded. ', file.read_text(), count=1)
        file.write_text(f"# A new comment.\n{text}")
    said = moved.run("all", "fig02", "measure_graphs")
    assert "Nothing to be done" in said
    assert "Warning" not in said


@pytest.mark.parametrize(
    ("edited", "reruns"),
    [
        ('"""New."""\ndef f(x):\n    """Text."""\n    return (x +  1)  # why', False),
        ("def f(x):\r\n    return x + 1\r\n", False),
        ("def f(x): return x + 2", True),
        ("def f(x=0): return x + 1", True),
        ("def f(x): return x + 1 +", True),
    ],
)
def test_only_a_change_of_behaviour_in_a_helper_changes_a_digest(tmp_path, edited, reruns):
    found = set()
    for folder, text in (("before", "def f(x): return x + 1"), ("after", edited)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "helper.py").write_text(text)
        (tmp_path / folder / "method.py").write_text("from helper import f")
        found.add(method_digest(tmp_path / folder / "method.py"))
    assert (len(found) == 2) == reruns


def test_a_docstring_counts_in_code_that_reads_it(tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        (tmp_path / name / "method.py").write_text(f'"""{name}"""\nsetting = __doc__')
    assert method_digest(tmp_path / "a/method.py") != method_digest(tmp_path / "b/method.py")


def test_an_edit_to_a_script_reruns_its_job(tiny):
    script = tiny.folder / "workflow/scripts/grid.py"
    script.write_text(script.read_text() + "print()\n")
    assert tiny.planned() == {"grid": 1, "few": 1}


def test_a_file_with_an_older_date_reruns_all_that_follows(tiny):
    before = initial_exposures(tiny)
    halve_the_costs(tiny)
    tiny.run()
    assert initial_exposures(tiny) == pytest.approx({path: f / 2 for path, f in before.items()})


def test_an_edit_inside_an_input_folder_reruns(tiny):
    rewrite_with_an_old_date(tiny.folder / "edges/edges.csv", lambda table: table[1:])
    assert tiny.planned(TINY_CELL) == {"prepared": 1, "cell": 1}


def test_touching_keeps_results_and_later_cells_get_the_new_setting(tiny):
    tiny.run("--touch", "--config", "budget=2")
    cell = TINY_CELL.replace("q0.9", "q0.8")
    assert len(tiny.cells_made_by("few", cell, "--config", "budget=2")) == 1
    assert json.loads((tiny.folder / cell).read_text())["budget"] == 2


def test_no_cell_outlives_its_settings_whichever_rule_made_it(tiny):
    def budgets():
        return {json.loads(path.read_text())["budget"] for path in tiny.cell_times()}

    tiny.run(TINY_CELL, "--force")
    tiny.run("--config", "budget=2")
    assert budgets() == {2}
    tiny.run(TINY_CELL)
    assert json.loads((tiny.folder / TINY_CELL).read_text())["budget"] == 3
    assert tiny.planned("fig02")["bundles"] == 2


def test_a_dataset_with_new_arrays_and_the_old_record_reruns_its_cells(tiny):
    path = tiny.folder / "data/tiny/datasets/own/costs.npy"
    np.save(path, 1 - np.load(path))
    assert tiny.planned(TINY_CELL) == {"cell": 1}


def test_a_changed_setting_reruns_what_it_affects(moved):
    assert moved.planned(CELL, "--config", "discount=rank") == {"cells": 1, "cell": 1}
    assert moved.planned(CELL, "--config", "budget=100", "recheck=6") == {"cells": 1, "cell": 1}
    assert moved.planned("fig13", "--config", "seed=1")["synthetic"] == 2
    defaults, preset = moved.folder / "config.yaml", moved.folder / "miniature.yaml"
    defaults.write_text(defaults.read_text().replace("Incel: {B1: 0", "Incel: {B1: 1"))
    assert moved.planned(CELL) == {"video_costs": 1, "cell": 1}
    preset.write_text(preset.read_text().replace("factors: 8", "factors: 9"))
    assert moved.planned(CELL) == {"als": 1, "rank_videos": 1, "video_costs": 1, "cell": 1}


def test_an_edit_reruns_the_jobs_that_import_it(moved):
    def planned_after_editing(*sources):
        for source in sources:
            with (moved.folder / "src/gamine" / source).open("a") as file:
                file.write("edited=1\n")
        return set(moved.planned())

    moved.with_own_source()
    tool = ("cli/commands.py", "api/planning.py", "analysis/solution.py", "report/page.py")
    tool += ("options/commands.py", "replication/jobs/workarounds.py")
    jobs = {"verdict", "page", "all"}
    assert planned_after_editing(*tool, "replication/pages/templates/macros.md") == jobs
    jobs |= {"fig05", "fig05_own", "fig22", "fig22_own", "fig23", "fig23_own", "fig37"}
    assert planned_after_editing("replication/studies/timing/figures.py") == jobs
    jobs |= {"fig30", "fig31", "fig32"}
    jobs |= {f"measure_{name}" for name in ("findings", "by_als", "by_harm", "by_size")}
    assert planned_after_editing("replication/studies/rewirings.py") == jobs - {
        "fig30",
        "fig32",
        "measure_by_als",
        "measure_by_size",
    }
    assert planned_after_editing("replication/judging/findings.py") == jobs
    tables = planned_after_editing("replication/drawing/printed/table02.csv") - jobs
    assert {re.sub(r"\d.*", "", rule) for rule in tables} == {"table"}
    recoloured = planned_after_editing("replication/drawing/style.py") - jobs - tables
    assert {re.sub(r"\d.*|_.*", "", rule) for rule in recoloured} == {"fig", "leaderboard"}
    later = planned_after_editing("algorithms/batch.py") - jobs - tables - recoloured
    kinds = {re.sub(r"\d.*|_.*", "", rule) for rule in later}
    assert kinds == {"cells", "bundles", "measure", "leaderboard"}


@pytest.mark.parametrize(
    "module",
    ["jobs.cell", "datasets.prepared", "judging.findings", "drawing.render", "pages.index"],
)
def test_a_digest_covers_all_that_python_imports(module, tmp_path):
    """Python itself lists the modules. Then each is edited in a copy of the source."""
    source = shutil.copytree(SOURCE, tmp_path / "src", ignore=shutil.ignore_patterns("__pycache__"))
    check = f"""
import importlib, pathlib, sys
importlib.import_module(name := "gamine.replication.{module}")
files = [pathlib.Path(m.__file__) for n, m in sys.modules.items() if n.startswith("gamine.")]
from gamine.replication.jobs import digests
seen = {{digests.code_digest(name)}}
without_effect = ("__init__", "version", "workarounds")
for file in (files := [file for file in files if file.stem not in without_effect]):
    file.write_text(file.read_text() + "edited = 1")
    digests._code.cache_clear()
    digests.code_digest.cache_clear()
    seen.add(digests.code_digest(name))
print(len(files), len(seen) - 1)
"""
    edited, noticed = subprocess.check_output([sys.executable, "-c", check], cwd=source).split()
    assert int(edited) == int(noticed) > 3


def test_a_digest_notices_two_helpers_that_swap_their_contents(tmp_path):
    found = set()
    for folder, texts in (("first", ["x = 1", "x = 2"]), ("second", ["x = 2", "x = 1"])):
        (tmp_path / folder).mkdir()
        for name, text in zip(("method", "a", "b"), ["import a, b", *texts], strict=True):
            (tmp_path / folder / f"{name}.py").write_text(text)
        found.add(method_digest(tmp_path / folder / "method.py"))
    assert len(found) == 2


def test_a_kernel_is_compiled_again_when_one_that_it_calls_is_edited(tmp_path):
    shutil.copy(SOURCE / "gamine/kernels/compile.py", tmp_path)
    head = "from compile import kernel\n{}\n@kernel\ndef {}(): return {}\n"
    (tmp_path / "outer.py").write_text(head.format("from inner import inner", "outer", "inner()"))
    for value in (1, 2):
        (tmp_path / "inner.py").write_text(head.format("", "inner", value))
        command = [sys.executable, "-B", "-c", "from outer import outer; print(outer())"]
        assert int(subprocess.check_output(command, cwd=tmp_path)) == value


@pytest.mark.parametrize(
    ("library", "first"),
    [("implicit", "als"), ("sentence_transformers", "embed"), ("torch", "embed"), ("tqdm", None)],
)
def test_a_new_version_of_a_library_reruns_the_jobs_that_use_it(moved, library, first):
    (folder := moved.folder / f"installed/{library}-99.dist-info").mkdir(parents=True)
    (folder / "METADATA").write_text(f"Name: {library}\nVersion: 99\n")
    moved.with_real_python().variables["PYTHONPATH"] = str(folder.parent)
    assert set(moved.planned()) & {"als", "embed", "filter_log", "cells"} == {first} - {None}


def test_a_methods_digest_covers_the_version_of_a_package_under_another_name(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "method.py").write_text("import short_name")
    (folder := tmp_path / "long_name-0.dist-info").mkdir()
    (folder / "top_level.txt").write_text("short_name")
    seen = set()
    for number in (1, 2):
        (folder / "METADATA").write_text(f"Name: long-name\nVersion: {number}\n")
        for cached in (method_digest, digests._versions, digests._distributions):
            cached.cache_clear()
        seen.add(method_digest(tmp_path / "method.py"))
    assert len(seen) == 2


@pytest.mark.parametrize(
    ("code", "reruns"),
    [
        ("import gamine\ndef f(task): return gamine.rewire(task)", True),
        ("from gamine import rewire as f", True),
        ("import gamine\ndef f(task: gamine.Task): yield gamine.Rewiring(0, 1, 2)", False),
    ],
)
def test_a_method_that_calls_the_tool_depends_on_its_code(tmp_path, code, reruns):
    source = shutil.copytree(SOURCE, tmp_path / "src", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "method.py").write_text(code)
    check = "import pathlib, gamine.replication.jobs.digests as d\n"
    command = [sys.executable, "-c", f"{check}print(d.method_digest(pathlib.Path('../method.py')))"]
    before = subprocess.check_output(command, cwd=source)
    with (source / "gamine/commands/rewire.py").open("a") as file:
        file.write("edited = 1")
    assert (subprocess.check_output(command, cwd=source) != before) == reruns
