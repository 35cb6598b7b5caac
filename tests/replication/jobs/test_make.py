"""What `make` shows."""

import io
import os
import signal
from functools import partial

from gamine.replication.jobs.make import Display
from gamine.replication.jobs.process import run_job

MAKE = "gamine.replication.jobs.make"


def test_a_run_is_a_few_lines_of_progress(finished):
    *progress, summary, last = finished.said.splitlines()
    assert len(progress) == 9
    assert all(" jobs done after " in line for line in progress)
    assert summary.startswith("Finished ")
    assert last == "Open results/miniature/index.html"
    assert finished.run(program=MAKE).startswith("Nothing to be done")


def test_on_a_terminal_one_line_names_what_is_running():
    screen = io.StringIO()
    screen.isatty = lambda: True
    display = Display(screen)
    said = "Job stats:|total  3|localrule als:|    jobid: 1|localrule embed:|Warning: odd"
    for line in [*said.split("|"), "Finished jobid: 1 (Rule: als)", "1 of 3 steps (33%) done"]:
        display.read(line)
    display.read("Embedding:  40%|####      | 4/10")
    assert screen.getvalue().count("\n") == 1
    assert screen.getvalue().endswith("; running embed (embedding 40%)")


def test_a_failed_jobs_cause_and_log_come_last(moved):
    grid = "grid={datasets: [small], d: [5, 500], costs: [B1]}"
    said = moved.run("grid", "--config", grid, program=MAKE, succeeds=False)
    cause, log = said.splitlines()[-2:]
    assert "d = 500 is too large" in cause
    assert cause in (moved.folder / log.removeprefix("Log: ")).read_text()


def test_failures_before_any_job_are_shown_too(project):
    said = project.run("--config", "budgett=1", program=MAKE, succeeds=False)
    assert said.endswith("budgett: unknown key\n")
    assert "No rule to produce fig99" in project.run("fig99", program=MAKE, succeeds=False)


def test_a_job_that_crashes_or_is_killed_says_so(tmp_path):
    files = (tmp_path / "job.log", tmp_path / "job.tsv")
    assert run_job(partial(int, "x"), 1, *files).startswith("ValueError")
    assert "Traceback" in files[0].read_text()
    assert "signal 9" in run_job(partial(signal.raise_signal, signal.SIGKILL), 1, *files)
    assert run_job(partial(os.system, "echo $OMP_NUM_THREADS"), 3, *files) is None
    assert files[0].read_text() == "3\n"
    assert files[1].read_text().startswith("s\th:m:s\tmax_rss")
