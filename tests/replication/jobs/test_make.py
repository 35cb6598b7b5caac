"""What `make` shows."""

import os
import pty
import re
import subprocess
import termios
from contextlib import suppress

from gamine.kernels.compile import NOTICE


def test_a_run_is_a_few_lines_of_progress(finished):
    _profile, *progress, summary, last = finished.said.replace(f"{NOTICE}\n", "").splitlines()
    assert len(progress) == 9
    assert all(" jobs done after " in line for line in progress)
    assert summary.startswith("Finished ")
    assert last == "Open results/miniature/index.html"
    assert finished.run(make=True).splitlines()[1].startswith("Nothing to be done")


def test_on_a_terminal_one_line_names_what_is_running(tiny):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 200))
    command = tiny.command(["measure_grid", "--forceall"], make=True)
    shown = b""
    with subprocess.Popen(command, cwd=tiny.folder, stdout=terminal, stderr=terminal):
        os.close(terminal)
        with suppress(OSError):  # On Linux, that is how a closed terminal ends.
            while more := os.read(screen, 4096):
                shown += more
    progress, end = shown.decode().split("Finished ")
    assert re.search(r"of 4 jobs done after \d+:\d+, running measure_grid", progress)
    assert progress.count("\n") == 2  # Those lines name the profile, and what was read.
    assert end.startswith("4 job(s)")


def test_a_failed_jobs_cause_and_log_come_last(moved):
    grid = "grid={datasets: [small], d: [5, 500], costs: [B1]}"
    said = moved.run("grid", "--config", grid, make=True, succeeds=False)
    cause, log = said.splitlines()[-2:]
    assert "d = 500 is too large" in cause
    assert cause in (moved.folder / log.removeprefix("Log: ")).read_text()


def test_failures_before_any_job_are_shown_too(project):
    said = project.run("--config", "budgett=1", make=True, succeeds=False)
    assert said.endswith("budgett: unknown key; did you mean 'budget'?\n")
    assert "No rule to produce fig99" in project.run("fig99", make=True, succeeds=False)


def test_a_job_that_succeeds_on_its_second_try_is_no_failure(tiny):
    script = tiny.folder / "workflow/scripts/grid.py"
    script.write_text(
        "import os\nos.path.exists('tried') or exit(os.mkdir('tried') or 1)\n" + script.read_text()
    )
    said = tiny.run("grid", "--retries", "1", make=True)
    assert (tiny.folder / "tried").exists()
    assert said.splitlines()[-1] == "Made results/tiny/grid.csv"
