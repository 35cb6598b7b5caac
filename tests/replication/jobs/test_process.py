"""The process in which a job runs."""

import os
import signal
from functools import partial

import pytest

from gamine.replication.jobs.process import run_job


def test_a_job_that_crashes_or_is_killed_says_so(tmp_path):
    log, usage, shown = tmp_path / "job.log", tmp_path / "job.tsv", []
    run = partial(run_job, log=log, usage=usage, show=shown.append)
    assert run(partial(int, "x"), 1).startswith("ValueError")
    assert "Traceback" in log.read_text()
    assert "signal 9" in run(partial(signal.raise_signal, signal.SIGKILL), 1)
    assert run(partial(os.system, "echo $OMP_NUM_THREADS"), 3) is None
    assert (log.read_text(), shown[-1]) == ("3\n", "3")
    assert usage.read_text().startswith("s\th:m:s\tmax_rss")


@pytest.mark.parametrize("temporary", ["short", "long" * 40], ids=["short", "long"])
def test_jobs_run_beside_a_random_py_whatever_the_temporary_folder(tiny, temporary, tmp_path):
    (tiny.folder / "random.py").write_text("raise SystemExit('this is not the standard module')")
    tiny.variables["TMPDIR"] = "/tmp"
    if temporary != "short":  # It is too long for the name of a socket.
        (tmp_path / temporary).mkdir()
        tiny.variables["TMPDIR"] = str(tmp_path / temporary)
    assert len(tiny.cells_made_by("measure_grid", "--forceall")) == 2
