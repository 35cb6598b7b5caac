"""Run a job in a process of its own, with a log and a record of its time and memory."""

import gc
import multiprocessing
import os
import resource
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from importlib.machinery import ModuleSpec
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any
from unittest.mock import patch

import psutil
from threadpoolctl import threadpool_limits

from gamine.cli.messages import plain_messages
from gamine.io.atomic import write_text

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")

_start_methods = ["spawn"]  # the last one is tried first
# Starting a process collects the exit status of any that has ended. If another thread were joining
# that one at the same moment, it would find no status and report a failure.
_START_OR_JOIN = threading.Lock()


def fork_from_a_server() -> None:
    """Load the libraries once for all jobs, since that takes longer than most jobs do."""
    if sys.platform == "linux":  # Elsewhere, forking after system libraries load is not safe.
        multiprocessing.set_forkserver_preload(["gamine.replication.jobs.libraries"])
        _start_methods.append("forkserver")


def run_job(
    call: Callable[[], object], threads: int, log: Path, usage: Path, show: Callable[[str], object]
) -> str | None:
    """Returns the cause if the job fails. Each line of its log goes to `show` as it comes."""
    write_text(log, "")
    with _START_OR_JOIN:
        process = _start(call, threads, log, usage)
    with log.open(errors="replace") as messages:
        ended = False
        while not ended:
            ended = bool(wait([process.sentinel], timeout=1))
            for line in filter(str.strip, messages.read().splitlines()):
                show(line)
    with _START_OR_JOIN:
        process.join()
    if (status := process.exitcode) < 0:
        with log.open("a") as file:
            print(f"\nError: killed by signal {-status}; is memory short?", file=file)
    lines = log.read_text(errors="replace").strip().splitlines()
    return (lines or [f"exit status {status}"])[-1] if status else None


def _start(*arguments: object) -> Any:
    # Without a spec, each new process would import the main program, Snakemake, all over again.
    main = sys.modules["__main__"]
    main.__spec__ = main.__spec__ or ModuleSpec("__main__", None)
    context: Any = multiprocessing.get_context(_start_methods[-1])
    process = context.Process(target=_work, args=arguments)
    # A file such as random.py in the working directory must not hide Python's own module. A new
    # process looks there first as it starts, and later wherever this one looks.
    sys.path.sort(key=lambda folder: Path(folder).resolve() == Path.cwd())
    try:
        with patch.dict(os.environ, PYTHONSAFEPATH="1"):
            process.start()
    except (OSError, EOFError):  # The server's socket needs a short TMPDIR, for one.
        if _start_methods == ["spawn"]:
            raise
        _start_methods.pop()
        return _start(*arguments)
    return process


def _work(call: Callable[[], object], threads: int, log: Path, usage: Path) -> None:
    began = time.perf_counter()
    threading.Thread(target=_end_with_snakemake, daemon=True).start()
    with log.open("ab") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
    # An own method's process pool is to start as it would in any other program.
    multiprocessing.set_start_method(None, force=True)
    # The variables reach the libraries that load later, and `threadpool_limits` the others.
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, str(threads)))
    # Libraries make a million objects as they load; collecting them is a third of a small job.
    gc.set_threshold(200_000)
    try:
        with plain_messages(), threadpool_limits(threads):
            call()
    except KeyboardInterrupt:
        sys.exit("Interrupted")
    _write_usage(usage, time.perf_counter() - began)


def _end_with_snakemake() -> None:
    """A job that outlived a killed run would write over the results of the next one."""
    parent: Any = multiprocessing.parent_process()
    parent.join()
    for process in (*psutil.Process().children(recursive=True), psutil.Process()):
        with suppress(psutil.NoSuchProcess):
            process.kill()


def _write_usage(path: Path, seconds: float) -> None:
    """Snakemake's `benchmark` would measure its own process, so this writes the same columns."""
    used = resource.getrusage(resource.RUSAGE_SELF)
    row = {
        "s": f"{seconds:.2f}",
        "h:m:s": str(timedelta(seconds=round(seconds))),
        "max_rss": f"{used.ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):.0f}",
        "cpu_time": f"{used.ru_utime + used.ru_stime:.2f}",
    }
    write_text(path, "\t".join(row) + "\n" + "\t".join(row.values()) + "\n")
