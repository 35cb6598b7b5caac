"""The record of a run: which code made it, on what machine, and what its jobs took."""

import os
import platform
import re
from importlib.metadata import version

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from repositories import commit_all, git

import gamine
from gamine.io.records import read_record
from gamine.replication.jobs import run_record
from gamine.replication.jobs.run_record import code_state, resource_usage, write_run_record

UNKNOWN = {"commit": None, "uncommitted_changes": None}


@pytest.fixture
def clone(tmp_path):
    for name in ("src/code.py", "workflow/report/page.jinja", "config.yaml", "docs/page.md"):
        (file := tmp_path / "clone" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text("first")
    commit_all(tmp_path / "clone")
    return tmp_path / "clone"


def benchmark(folder, name, start, seconds, memory="NA"):
    (file := folder / f"{name}.tsv").parent.mkdir(parents=True, exist_ok=True)
    file.write_text(f"s\th:m:s\tmax_rss\n{seconds}\t0:00:00\t{memory}\n")
    os.utime(file, (start + seconds, start + seconds))


@pytest.mark.parametrize(
    ("edited", "is_code"),
    [
        ("src/code.py", True),
        ("src/untracked.py", True),
        ("workflow/Snakefile", True),
        ("config.yaml", True),
        ("workflow/report/page.jinja", False),
        ("docs/page.md", False),
        ("notes.txt", False),
    ],
)
def test_only_an_edit_to_the_code_is_an_uncommitted_change(clone, edited, is_code):
    (clone / edited).write_text("second")
    commit = git(clone, "rev-parse", "HEAD")
    assert code_state(clone) == {"commit": commit, "uncommitted_changes": is_code}


def test_a_copy_has_no_commit_even_inside_another_repository(clone, tmp_path, monkeypatch):
    assert code_state(tmp_path) == UNKNOWN
    assert code_state(clone / "src") == UNKNOWN
    monkeypatch.setenv("PATH", "")
    assert code_state(clone) == UNKNOWN


def test_the_commit_is_the_projects_even_in_a_hook_of_another_repository(
    clone, tmp_path, monkeypatch
):
    commit = git(clone, "rev-parse", "HEAD")
    (other := tmp_path / "other").mkdir()
    commit_all(other)
    monkeypatch.setenv("GIT_DIR", str(other / ".git"))
    assert code_state(clone) == {"commit": commit, "uncommitted_changes": False}


def test_a_record_of_edited_or_unknown_code_comes_with_a_warning(clone, tmp_path, monkeypatch):
    (clone / "src/code.py").write_text("second")
    for source, cause in ((clone / "src", "uncommitted changes"), (clone, "names no commit")):
        monkeypatch.setattr(run_record, "SOURCE", source)
        with pytest.warns(UserWarning, match=cause):
            write_run_record(tmp_path / "benchmarks", 1, tmp_path / "run.json")


def test_the_jobs_are_summed_by_stage_and_a_pause_takes_no_time(tmp_path):
    benchmark(tmp_path, "embed_articles", 1000, 100, 900.4)
    benchmark(tmp_path, "cells/news1", 1050, 70, 300)
    benchmark(tmp_path, "download/owner/name", 1060, 5)
    benchmark(tmp_path, "measure_timing", 5000, 20, "-")
    benchmark(tmp_path, "measure_grid", 5020, 3, 100)
    benchmark(tmp_path, "fig04", 5020, 2, 100)
    benchmark(tmp_path, "run_record", 6000, 1, 5000)
    stages = {"embedding": 100, "datasets": 5, "cells": 70, "speed tests": 20, "measures": 3}
    assert resource_usage(tmp_path, cores=3, timed=["timing"]) == {
        "jobs": 6,
        "job_seconds": 200,
        "job_seconds_by_stage": stages | {"outputs": 2},
        "wall_seconds": 143,
        "peak_memory_mb": 900,
    }


def test_the_time_on_the_clock_is_unknown_once_the_dates_are_lost(tmp_path):
    for number in range(5):
        benchmark(tmp_path, f"fig{number}", 1000, 60)
    assert resource_usage(tmp_path, cores=2)["wall_seconds"] is None


@given(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 20)), max_size=8))
def test_the_time_on_the_clock_counts_each_second_with_a_job_once(jobs):
    table = pd.DataFrame(jobs, columns=["end", "seconds"])
    busy = {second for end, seconds in jobs for second in range(end - seconds, end)}
    assert run_record._busy_seconds(table) == len(busy)


def test_a_run_is_recorded_without_a_path_or_a_host_and_renewed_with_its_results(moved):
    results = moved.folder / "results/miniature"
    job_count = len([*results.glob("benchmarks/**/*.tsv")])
    moved.run("run_record", "--cores", "2")
    record, text = read_record(results / "run.json"), (results / "run.json").read_text()
    assert (record["version"], record["cores"], record["jobs"]) == (
        gamine.__version__,
        2,
        job_count,
    )
    assert record["packages"]["numba"] == version("numba")
    assert all(seconds > 0 for seconds in (record["job_seconds"], record["peak_memory_mb"]))
    assert not re.search(r"/\w", text)  # A bare slash may be in a processor's name.
    assert f'"{platform.node()}"' not in text
    assert moved.planned("run_record", "--cores", "1") == {}
    assert "run_record" in moved.planned("run_record", "--forcerun", "fig04")
