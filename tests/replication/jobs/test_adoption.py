"""Results that come without Snakemake's records are adopted or remade, and never just served."""

import json
import os
import shutil
import time

import pytest
from repositories import commit_all, git

CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.8.json"
NEW_BUDGET = ("--config", "budget=2")


@pytest.fixture
def copied(tiny, tmp_path):
    tiny.run("fig03", CELL)
    return tiny.copy(tmp_path / "copy", without=[".snakemake"])


def budgets(project):
    return {json.loads(path.read_text())["budget"] for path in project.cell_times()}


@pytest.mark.parametrize("flags", [[], ["fig02"], [CELL], ["--dry-run"], ["--summary"]])
def test_a_copy_is_refused_whatever_is_asked(copied, flags):
    said = copied.run(*flags, succeeds=False)
    assert "\nsnakemake stored --touch --configfile tiny.yaml\n" in said
    assert "\nsnakemake stored --forceall --configfile tiny.yaml\n" in said


@pytest.mark.parametrize("date", [1e9, time.time() + 3600], ids=["past", "future"])
def test_one_command_adopts_every_result_and_later_changes_are_noticed(copied, date):
    for path in copied.folder.glob("*/tiny/**/*"):
        os.utime(path, (date, date))
    for script in copied.folder.glob("workflow/scripts/*"):
        script.write_text(script.read_text() + "print()\n")
    before = {path: path.read_bytes() for path in copied.cell_times()}
    copied.follow_advice(copied.run(succeeds=False), "--touch")
    assert copied.planned("few", "fig03", CELL) == {}
    assert before == {path: path.read_bytes() for path in copied.cell_times()}
    assert copied.planned(CELL, *NEW_BUDGET) == {"cells": 1, "cell": 1}


def test_the_other_command_remakes_every_result(copied):
    copied.follow_advice(copied.run(*NEW_BUDGET, succeeds=False), "--forceall")
    assert budgets(copied) == {2}
    assert copied.planned("few", *NEW_BUDGET) == {}


def test_remaking_some_results_vouches_for_no_others(copied):
    copied.run(CELL, "--forceall")
    assert {"bundles", "fig02", "fig03"} <= set(copied.planned("few", "fig03"))


def test_a_clone_with_results_but_no_data_adopts_them(tiny, tmp_path):
    (tiny.folder / ".gitignore").write_text(".snakemake\ndata\n")
    commit_all(tiny.folder)
    git(tmp_path, "clone", "--quiet", str(tiny.folder), "clone")
    tiny.folder = tmp_path / "clone"
    tiny.follow_advice(tiny.run(succeeds=False), "--touch")
    assert tiny.planned() == {}


def test_a_backup_does_not_pass_for_the_results_that_it_replaces(tiny, tmp_path):
    shutil.copytree(tiny.folder / "results", tmp_path / "backup")
    tiny.run(*NEW_BUDGET)
    shutil.copytree(tmp_path / "backup", tiny.folder / "results", dirs_exist_ok=True)
    assert "stored --touch" in tiny.run(*NEW_BUDGET, succeeds=False)
    tiny.run("datasets", "--forceall", *NEW_BUDGET)
    tiny.run(*NEW_BUDGET)
    assert budgets(tiny) == {2}


def test_a_single_result_from_elsewhere_is_made_again(tiny, tmp_path):
    other = tiny.copy(tmp_path / "other")
    other.run(CELL, *NEW_BUDGET)
    shutil.copy(other.folder / CELL, tiny.folder / CELL)
    tiny.run(CELL)
    assert budgets(tiny) == {3}


def test_records_in_a_database_give_the_same_reruns(tiny):
    database = ("--persistence-backend", "db")
    expected = tiny.planned(*NEW_BUDGET)
    tiny.run("stored", "--touch", *database)
    assert tiny.planned(*database) == {}
    assert tiny.planned(*database, *NEW_BUDGET) == expected != {}


def test_a_dry_run_adopts_nothing_and_files_of_the_users_are_no_results(copied):
    copied.run("stored", "--touch", "--dry-run")
    copied.run(succeeds=False)
    for folder in ("data", "results", "figures"):
        shutil.rmtree(copied.folder / folder)
    (copied.folder / "data/tiny").mkdir(parents=True)
    (copied.folder / "data/tiny/notes.txt").touch()
    assert "prepared" in copied.planned()
