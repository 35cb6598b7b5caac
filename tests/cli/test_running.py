"""Runs that meet a full disk, a read-only installation, or an interruption."""

import errno
import json
import os
import signal
import subprocess
import sys
import warnings
from contextlib import suppress
from pathlib import Path

import pandas as pd
import pytest

import gamine

REWIRE = "rewire edges.csv --costs costs.csv --budget 3 --out out"


@pytest.mark.parametrize("failure", [gamine.ConvergenceError("too slow"), MemoryError()])
def test_a_failure_in_the_bound_keeps_the_search(example, cli, monkeypatch, failure):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr("gamine.analysis.solution.gain_bound", fail)
    assert "without a bound" in cli(REWIRE).stderr
    summary = json.loads(Path("out/summary.json").read_text())
    assert (summary["rewirings"], summary["gain_bound"]) == (3, None)


def test_an_interruption_during_the_bound_leaves_the_plan_on_disk(example, cli):
    code = """if True:
        import os, signal, time, gamine.analysis.solution, gamine.cli
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def bound(*_):
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(60)
        gamine.analysis.solution.gain_bound = bound
        gamine.cli.main()"""
    command = [sys.executable, "-c", code, *REWIRE.split(), "--robustness"]
    ended = subprocess.run(command, capture_output=True, text=True)
    assert (ended.returncode, "is in out, without a bound, the table" in ended.stderr) == (
        130,
        True,
    )
    assert len(pd.read_csv("out/rewirings.csv")) == 3
    cli("report out")
    assert "No bound was computed" in Path("out/report.html").read_text()


def test_an_interruption_does_not_wait_for_a_kernel(example):
    code = """if True:
        import os, signal, threading, numba, numpy, gamine.analysis.solution, gamine.cli
        signal.signal(signal.SIGINT, signal.default_int_handler)
        @numba.njit("void(float64[:])", nogil=True)
        def endless(values):
            while values[0] < 2:
                values[0] = numpy.sin(values[0])
        def bound(*_):
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            endless(numpy.ones(1))
        gamine.analysis.solution.gain_bound = bound
        gamine.cli.main()"""
    command = [sys.executable, "-c", code, *REWIRE.split()]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (ended.returncode, ended.stderr.count("Interrupted.")) == (130, 1)


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
@pytest.mark.parametrize("action", ["always", "error"])
def test_in_python_an_interruption_keeps_what_is_finished_and_ends_the_loop(
    example, monkeypatch, action
):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("gamine.analysis.solution.robustness_table", interrupt)
    with warnings.catch_warnings(record=True) as said, pytest.raises(KeyboardInterrupt) as stop:
        warnings.filterwarnings(action, "interrupted")
        for budget in (2, 3):
            with suppress(Exception):
                gamine.rewire("edges.csv", "costs.csv", budget, bound=True, robustness=True)
    result = stop.value.result
    assert (len(result.rewirings), result.gain_bound > 0, result.robustness) == (2, True, None)
    assert ["without the table robustness" in str(w.message) for w in said] == [True] * (
        action == "always"
    )
    assert result.report("out").exists()


def test_at_a_terminal_an_interruption_ends_a_loop_of_the_shell(example):
    Path("command.py").write_text("""if True:
        import os, signal, time, gamine.analysis.solution, gamine.cli
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def bound(*_):
            os.killpg(0, signal.SIGINT)  # as Ctrl-C does
            time.sleep(60)
        gamine.analysis.solution.gain_bound = bound
        gamine.cli.main()""")
    controller, terminal = os.openpty()
    subprocess.run(
        ["bash", "-c", f'for n in 1 2; do "$0" command.py {REWIRE}$n; done', sys.executable],
        stdin=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(controller), os.close(terminal)
    assert (Path("out1/rewirings.csv").exists(), Path("out2").exists()) == (True, False)


def test_an_unwritable_folder_is_found_before_any_input_is_read(example, cli, monkeypatch):
    def refuse(**_):  # permissions would not stop root
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    said = cli(REWIRE, status=2).stderr
    assert "cannot be written to (Permission denied); choose another place" in said
    assert "Read" not in said


def test_a_failed_write_names_its_file(example, cli, monkeypatch):
    def fill_the_disk(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("gamine.io.write.csv_text", fill_the_disk)
    assert "Error: out/rewirings.csv: No space left" in cli(REWIRE, status=2).stderr


def signalled_while_writing(number):
    """The signal comes within a finaliser, where Python prints an exception and ignores it."""
    code = f"""if True:
        import os, signal, openpyxl, gamine.cli
        signal.signal(signal.SIGINT, signal.default_int_handler)
        class Interruption:
            def __del__(self):
                os.kill(os.getpid(), {int(number)})
        openpyxl.Workbook.save = lambda _, path: (path.touch(), bool(Interruption()))
        gamine.cli.main()"""
    Path("temporary").mkdir()
    command = [sys.executable, "-c", code, *REWIRE.split(), "--format", "xlsx"]
    settings = os.environ | {"TMPDIR": "temporary"}
    return subprocess.run(command, capture_output=True, text=True, env=settings)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_nothing_behind(example, number):
    ended = signalled_while_writing(number)
    assert (ended.returncode, ended.stderr.split()[-1]) == (128 + number, "Interrupted.")
    assert "Traceback" not in ended.stderr
    assert [*Path("out").iterdir(), *Path("temporary").iterdir()] == []


def test_the_next_run_clears_what_a_kill_left(example, cli):
    signalled_while_writing(signal.SIGKILL)
    assert list(Path("out").glob(".partial-*"))
    (busy := Path(f"out/.partial-gamine-{os.getppid()}-edges.csv")).touch()
    cli(REWIRE)
    assert list(Path("out").glob(".partial-*")) == [busy]


def test_kernels_run_where_nothing_can_be_cached():
    from gamine.kernels.compile import kernel

    exec("def double(x): return 2 * x", scope := {})  # numba has no folder for code without a file
    with pytest.warns(UserWarning, match="set NUMBA_CACHE_DIR"):
        assert kernel(scope["double"])(2) == 4
