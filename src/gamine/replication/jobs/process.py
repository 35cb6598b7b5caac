"""Run a job of the workflow in a process of its own, with a log.

Importing the libraries takes longer than most jobs do. So on Linux, jobs are forked from a server
that has imported them once. No job sees what another did.
"""

import gc
import multiprocessing
import os
import resource
import sys
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from importlib.machinery import ModuleSpec
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from gamine.cli.messages import plain_messages
from gamine.io.atomic import write_text

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
# Elsewhere, forking after system libraries have loaded is not safe.
_PROCESSES: Any = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
# Starting a process polls the others, and an exit status can be read only once.
_POLLING = threading.Lock()


def preload_libraries() -> None:
    """Call it before the first job."""
    multiprocessing.set_forkserver_preload(["gamine.replication.jobs.libraries"])


def run_job(call: Callable[[], object], threads: int, log: Path, usage: Path) -> str | None:
    """Returns the cause if it fails. Its messages also go to the screen as they come."""
    write_text(log, "")
    # Or the new process would import the main program, Snakemake, all over again.
    main = sys.modules["__main__"]
    main.__spec__ = main.__spec__ or ModuleSpec("__main__", None)
    process = _PROCESSES.Process(target=_work, args=(call, threads, log, usage))
    with _POLLING:
        process.start()
    with log.open(errors="replace", newline="") as messages:
        ended = False
        while not ended:
            ended = bool(wait([process.sentinel], timeout=1))
            print(messages.read(), end="", file=sys.stderr, flush=True)
    with _POLLING:
        process.join()
    if (status := process.exitcode) < 0:
        with log.open("a") as file:
            print(f"\nError: killed by signal {-status}; is memory short?", file=file)
    lines = log.read_text(errors="replace").strip().splitlines()
    return (lines or [f"exit status {status}"])[-1] if status else None


def _work(call: Callable[[], object], threads: int, log: Path, usage: Path) -> None:
    began = time.perf_counter()
    with log.open("ab") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
    # The variables reach the libraries that load later, and the limit those loaded already.
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, str(threads)))
    # Libraries make a million objects as they load; collecting them is a third of a small job.
    gc.set_threshold(200_000)
    try:
        with plain_messages(), threadpool_limits(threads):
            call()
    except KeyboardInterrupt:
        sys.exit("Interrupted")
    _write_usage(usage, time.perf_counter() - began)


def _write_usage(path: Path, seconds: float) -> None:
    """In the columns and units of Snakemake's benchmarks."""
    used = resource.getrusage(resource.RUSAGE_SELF)
    row = {
        "s": f"{seconds:.2f}",
        "h:m:s": str(timedelta(seconds=round(seconds))),
        "max_rss": f"{used.ru_maxrss / (2**20 if sys.platform == 'darwin' else 2**10):.0f}",
        "cpu_time": f"{used.ru_utime + used.ru_stime:.2f}",
    }
    write_text(path, "\t".join(row) + "\n" + "\t".join(row.values()) + "\n")
