"""Snakemake's own flags do what its manual says."""

import os
import re
import signal
import subprocess
from functools import partial
from pathlib import Path

import psutil
import pytest

CELL = "results/tiny/cells/own/gamine/d5_alpha0.05_uniform_harm_q0.9.json"
# This method says that it has started, and then waits for as long as a file is there.
WAITING = """
import os, pathlib, time
def wait(task):
    pathlib.Path("pid").write_text(str(os.getpid()))
    pathlib.Path("started").touch()
    while os.path.exists("hold"):
        time.sleep(0.01)
    return []
"""


def test_forcing_the_cells_computes_them_all_again(tiny):
    before = tiny.cell_times()
    tiny.run("--forcerun", "cells")
    assert len(before) > 10 and before.items().isdisjoint(tiny.cell_times().items())
    assert tiny.planned() == {}


@pytest.mark.parametrize("flags", ["--forcerun cell", "--forceall --until cells", "cells"])
def test_a_flag_that_would_compute_no_cell_names_the_right_one(tiny, flags):
    assert "pass --forcerun cells" in tiny.run(*flags.split(), succeeds=False)


def test_a_run_names_what_it_made(tiny):
    said = tiny.run("fig02", "--force", make=True)
    assert "index.html" not in said
    assert said.splitlines()[-1].startswith("Made figures/tiny/fig02_quality_thresholds.png")


def test_a_dry_run_changes_nothing(tiny):
    def files():
        stored = (path for top in ("data", "results") for path in (tiny.folder / top).rglob("*"))
        return {path: path.stat().st_mtime_ns for path in stored}

    (tiny.folder / CELL).unlink()
    before = files()
    assert tiny.planned("few", "measure_grid", "--force")["bundles"] == 1
    assert files() == before


def test_the_summary_lists_the_cells_and_deleting_all_output_removes_them(tiny):
    listed = re.findall(r"^(results/tiny/cells/\S+)\t.*\tok\t", tiny.run("--summary"), re.MULTILINE)
    assert {tiny.folder / path for path in listed} == set(tiny.cell_times()) != set()
    tiny.run("--delete-all-output")
    assert tiny.cell_times() == {}
    assert (tiny.folder / "costs.csv").exists()


def test_a_short_target_can_be_forced_and_is_the_same_job(moved):
    measure = moved.folder / "results/miniature/measures/gadget.parquet"
    before = measure.stat().st_mtime_ns
    said = moved.run("fig02", "table10", "measure_gadget", "--force")
    assert "3 of 3 steps" in said
    assert measure.stat().st_mtime_ns > before
    # The files came out the same, so by their checksums, nothing that reads them is stale.
    assert moved.planned() == {}


def test_a_second_run_is_refused_and_after_a_kill_make_goes_on_once_the_jobs_have_ended(tiny):
    (tiny.folder / "waiting.py").write_text(WAITING)
    (tiny.folder / "hold").touch()
    grid = ("grid", "--config", "methods={waits: {file: waiting.py, function: wait}}")
    with tiny.running_until((tiny.folder / "started").exists, *grid) as snakemake:
        assert "cannot be locked" in tiny.run(*grid, make=True, succeeds=False)
        job = psutil.Process(int((tiny.folder / "pid").read_text()))
        snakemake.send_signal(signal.SIGKILL)
        snakemake.wait()
        assert "still at work" in tiny.run("--unlock", succeeds=False)
        assert "cannot be locked" in tiny.run(*grid, make=True, succeeds=False)
        (tiny.folder / "hold").unlink()
        wait_until_ended(job)
    tiny.run(*grid, make=True)
    assert ",waits," in Path(tiny.folder, "results/tiny/grid.csv").read_text()


def test_ctrl_c_as_a_job_starts_is_called_an_interruption(tiny):
    (log := tiny.folder / "results/tiny/logs/cells/own_gamine_figures_grid1.log").unlink()
    # Tests that run in the background inherit an ignored SIGINT.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    shown = {"stderr": subprocess.PIPE, "text": True, "preexec_fn": heed}
    with tiny.running_until(log.exists, "--forcerun", "cells", make=True, **shown) as run:
        os.killpg(run.pid, signal.SIGINT)
        said = run.communicate()[1]
    assert "\nInterrupted.\n" in said
    assert "memory" not in said


def wait_until_ended(process):
    """An orphan stays a zombie where nothing collects it, as in some containers."""
    for _ in range(600):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return
            process.wait(0.1)
        except psutil.NoSuchProcess:
            return
        except psutil.TimeoutExpired:
            continue
    pytest.fail("the job never ended")
